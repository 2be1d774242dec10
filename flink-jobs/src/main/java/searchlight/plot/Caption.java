package searchlight.plot;

import java.util.Locale;
import searchlight.domain.Band;
import searchlight.domain.ChannelRange;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.results.Trigger;
import searchlight.sky.ErrorEllipse;
import searchlight.sky.Galactic;
import searchlight.sky.Localisation;
import searchlight.text.Faults;

/** The lines above a trigger's plot. */
record Caption(Trigger trigger) {
    private static final String GAP = "      ";
    private static final int LONGEST_NAME = 40;

    String title() {
        String known = trigger.appraisal().knownSource();
        return trigger.event().id()
                + (known == null ? "" : GAP + brief(known))
                + (trigger.isInjected() ? GAP + "injected" : "");
    }

    String measurements() {
        Pulse pulse = trigger.pulse();
        Double fluenceJyMs = trigger.fluenceJyMs();
        Double probability = trigger.probability();
        return format("DM %.2f pc cm\u207b\u00b3", pulse.dm())
                + format(GAP + "S/N %.1f", pulse.snr())
                + format(GAP + "width %.2f ms", pulse.widthMs())
                + (fluenceJyMs == null ? "" : format(GAP + "fluence %.2f Jy ms", fluenceJyMs))
                + (probability == null ? "" : format(GAP + "probability %.3f", probability))
                + GAP + "MJD " + trigger.scan().mjdAt(pulse.timeS()).toPlainString()
                + format(" at %.1f MHz", trigger.scan().band().topMhz());
    }

    String shape() {
        Band band = trigger.scan().band();
        PulseShape shape = trigger.pulse().shapeIn(band);
        boolean fillsBand = ChannelRange.of(trigger.pulse(), band).count() == band.channels();
        return format("matched S/N %.1f", shape.snrMatched())
                + GAP
                + (fillsBand
                        ? "in the whole band"
                        : format("in %.1f", shape.lowMhz()) + format(" to %.1f MHz", shape.highMhz()))
                + (shape.scatteringMs() > 0
                        ? format(GAP + "tail %.1f ms", shape.scatteringMs()) + format(" at %.0f MHz", band.centreMhz())
                        : "")
                + (shape.parts() > 1 ? GAP + shape.parts() + " parts" : "");
    }

    String place() {
        Scan scan = trigger.scan();
        String beam = "beam " + trigger.event().candidate().beam()
                + format(", %.3f s into the scan", trigger.pulse().timeS())
                + (scan.source().isEmpty() ? "" : " of " + brief(scan.source()));
        Localisation where = trigger.appraisal().where();
        if (where == null) {
            return beam;
        }
        SkyPosition position = where.position();
        Galactic galactic = Galactic.of(position);
        ErrorEllipse error = where.error();
        return "RA " + sexagesimal(position.raDeg() / 15, 2)
                + "  Dec " + (position.decDeg() < 0 ? "\u2212" : "+") + sexagesimal(Math.abs(position.decDeg()), 1)
                + (error == null ? " (beam centre)" : " \u00b1 " + angle(error.majorDeg()))
                + GAP + format("l %.3f\u00b0", galactic.longitudeDeg())
                + format("  b %+.3f\u00b0", galactic.latitudeDeg())
                + GAP + beam;
    }

    private static String angle(double deg) {
        return deg < 1.0 / 60 ? format("%.1f\u2033", 3600 * deg) : format("%.1f\u2032", 60 * deg);
    }

    private static String sexagesimal(double value, int decimals) {
        long perSecond = (long) Math.pow(10, decimals);
        long units = Math.round(value * 3600 * perSecond);
        long seconds = units / perSecond;
        return String.format(
                Locale.ROOT,
                "%02d:%02d:%02d.%0" + decimals + "d",
                seconds / 3600,
                seconds / 60 % 60,
                seconds % 60,
                units % perSecond);
    }

    private static String brief(String name) {
        return Faults.printable(name.length() > LONGEST_NAME ? name.substring(0, LONGEST_NAME) + "\u2026" : name);
    }

    private static String format(String form, double value) {
        return String.format(Locale.ROOT, form, value);
    }
}
