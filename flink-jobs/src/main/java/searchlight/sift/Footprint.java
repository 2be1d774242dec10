package searchlight.sift;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import searchlight.domain.Band;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.waterfall.Waterfall.Mask;

/**
 * A pulse and the samples that it fills. Any track that crosses them picks up some of its power, and that is where a
 * bright pulse's satellites come from.
 *
 * @param beforeS how much further it reaches before its boxcar than a plain pulse would
 * @param afterS the same after its boxcar, with its tail and its later parts
 */
public record Footprint(Pulse pulse, double topMhz, double bottomMhz, double beforeS, double afterS) {
    /** A satellite may be this many times brighter than predicted, since neither spectra nor profiles are flat... */
    private static final double ALLOWANCE = 2;
    /** ...and it is the highest of many noisy trials. */
    private static final double NOISE_SNR = 5;
    /** Two measurements of one pulse differ by less than this factor. */
    private static final double SAME_SNR = 1.25;
    /** A plain pulse reaches this many widths to either side of its centre. */
    private static final double REACH_WIDTHS = 1.25;
    /** Where less S/N than this is left of a tail or a spectrum, it has ended. */
    private static final double LEFT_SNR = 2;

    private static final int PROBES = 16;
    private static final int MOST_PIECES = 16;

    public Footprint(Pulse pulse, double topMhz, double bottomMhz) {
        this(pulse, topMhz, bottomMhz, 0, 0);
    }

    /** Of a pulse that is known by its boxcar. Its spectrum may go on for half of its part of the band on each side. */
    static Footprint of(Pulse pulse, Band band) {
        PulseShape shape = pulse.shapeIn(band);
        double marginMhz = (shape.highMhz() - shape.lowMhz()) / 2;
        return new Footprint(
                pulse,
                Math.min(band.highEdgeMhz(), shape.highMhz() + marginMhz),
                Math.max(band.lowEdgeMhz(), shape.lowMhz() - marginMhz));
    }

    /**
     * One for a dispersed template. A straight one is cut into pieces that each pass for dispersed. It has the fit's S/N
     * against the noise that the cleaner promises, as peaks do, or {@code leastSnr} if that is more.
     */
    static List<Footprint> of(Fit fit, double leastSnr) {
        Template template = fit.template();
        Band band = template.band();
        double snr = Math.max(leastSnr, Math.sqrt(fit.power()));
        Slices.Run run = extent(fit, snr);
        double topMhz = fit.cut().slices().highMhz(run);
        double bottomMhz = fit.cut().slices().lowMhz(run);
        double widthS =
                template.parts().stream().mapToDouble(template::boxcarS).min().orElseThrow();
        double beforeS = Double.NEGATIVE_INFINITY;
        double afterS = Double.NEGATIVE_INFINITY;
        for (Part part : template.parts()) {
            double laterS = template.topTimeS(part) - template.topTimeS(template.first());
            double furtherS = REACH_WIDTHS * (template.unscatteredS(part) - widthS);
            beforeS = Math.max(beforeS, furtherS - laterS);
            afterS = Math.max(afterS, furtherS + laterS);
        }
        afterS += template.tailS(bottomMhz) * Math.max(1, Math.log(snr / LEFT_SNR));
        Pulse chord = chord(template, topMhz, bottomMhz, snr, widthS);
        double middleMhz = (topMhz + bottomMhz) / 2;
        double bowS = Math.abs(
                chord.timeS() + band.delayS(chord.dm(), middleMhz) - template.arrivalS(template.first(), middleMhz));
        int count = (int) Math.min(MOST_PIECES, 1 + 3 * Math.sqrt(bowS / widthS));
        List<Footprint> pieces = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double highMhz = topMhz - (topMhz - bottomMhz) * i / count;
            double lowMhz = topMhz - (topMhz - bottomMhz) * (i + 1) / count;
            double bentS = bowS / (count * count);
            pieces.add(new Footprint(
                    chord(template, highMhz, lowMhz, snr, widthS), highMhz, lowMhz, beforeS + bentS, afterS + bentS));
        }
        return pieces;
    }

    /** The same, run on to the bottom of the band, for a pulse whose rest has yet to arrive. */
    Footprint stillArriving(Band band) {
        return new Footprint(pulse, topMhz, band.lowEdgeMhz(), beforeS, afterS);
    }

    Mask mask(Band band) {
        return new Mask(centreS(), pulse.dm(), reachS(band), topMhz, bottomMhz);
    }

    /**
     * Whether it is to be left out when another pulse is measured. One that lies on top of it, and is too sharp to be its
     * doing, has it as a baseline instead.
     */
    boolean masks(Pulse other, Band band) {
        return other.snr() <= SAME_SNR * pulse.snr() && (explains(other, band) || !covers(other, band));
    }

    /** Whether another pulse's boxcar touches it. */
    boolean meets(Pulse other, Band band) {
        PulseShape shape = other.shapeIn(band);
        double highMhz = Math.min(topMhz, shape.highMhz());
        double lowMhz = Math.max(bottomMhz, shape.lowMhz());
        if (highMhz <= lowMhz) {
            return false;
        }
        double atTopS = apartS(other, highMhz, band);
        double atBottomS = apartS(other, lowMhz, band);
        double nearS = reachS(band) + other.widthS() / 2;
        return Math.min(atTopS, atBottomS) < nearS && Math.max(atTopS, atBottomS) > -nearS;
    }

    /** Whether most of another pulse's boxcar lies within it. */
    boolean covers(Pulse other, Band band) {
        if (!meets(other, band)) {
            return false;
        }
        PulseShape shape = other.shapeIn(band);
        double reachS = reachS(band);
        double coveredS = 0;
        for (int i = 0; i < PROBES; i++) {
            double mhz = shape.lowMhz() + (shape.highMhz() - shape.lowMhz()) * (i + 0.5) / PROBES;
            double startS = apartS(other, mhz, band) - other.widthS() / 2;
            if (mhz <= topMhz && mhz >= bottomMhz) {
                coveredS += Math.max(0, Math.min(reachS, startS + other.widthS()) - Math.max(-reachS, startS));
            }
        }
        return coveredS > PROBES * other.widthS() / 2;
    }

    /** Whether another pulse meets it, and is no brighter than the samples that they can share would make it. */
    boolean explains(Pulse other, Band band) {
        if (!meets(other, band)) {
            return false;
        }
        PulseShape shape = other.shapeIn(band);
        double highMhz = Math.min(topMhz, shape.highMhz());
        double lowMhz = Math.max(bottomMhz, shape.lowMhz());
        // Its tail or its other parts may be just where a wider boxcar, or one at another DM, gathers them.
        double spreadS = Math.max(0, beforeS + afterS);
        double widthS = Math.max(pulse.widthS(), Math.min(other.widthS(), pulse.widthS() + spreadS));
        double turnS = Math.abs(apartS(other, highMhz, band) - apartS(other, lowMhz, band)) - spreadS;
        double shared =
                (highMhz - lowMhz) * widthS * other.widthS() / Math.max(Math.max(widthS, other.widthS()), turnS);
        double areas = (topMhz - bottomMhz) * widthS * (shape.highMhz() - shape.lowMhz()) * other.widthS();
        double predicted = pulse.snr() * shared / Math.sqrt(areas);
        return other.snr() <= Math.min(SAME_SNR * pulse.snr(), ALLOWANCE * predicted + NOISE_SNR);
    }

    private double centreS() {
        return pulse.timeS() + (afterS - beforeS) / 2;
    }

    private double reachS(Band band) {
        return REACH_WIDTHS * pulse.widthS()
                + Math.abs(band.smearS(pulse.dm(), bottomMhz)) / 2
                + (beforeS + afterS) / 2;
    }

    private double apartS(Pulse other, double mhz, Band band) {
        return other.timeS() - centreS() + band.delayS(other.dm() - pulse.dm(), mhz);
    }

    private static Slices.Run extent(Fit fit, double snr) {
        double[] spectrum = fit.spectrumOf(fit.template().parts());
        double height =
                fit.template().parts().stream().mapToDouble(Part::fluence).max().orElseThrow();
        var lit = IntStream.range(0, spectrum.length)
                .filter(s -> spectrum[s] * Math.max(snr, 2 * LEFT_SNR) >= height * LEFT_SNR)
                .summaryStatistics();
        // A transmission at the edge of a slice spills into the next.
        return lit.getCount() == 0
                ? new Slices.Run(0, spectrum.length)
                : new Slices.Run(Math.max(0, lit.getMin() - 1), Math.min(spectrum.length, lit.getMax() + 2));
    }

    /** The dispersed track that meets that of a template's first part at two frequencies. */
    private static Pulse chord(Template template, double highMhz, double lowMhz, double snr, double widthS) {
        Band band = template.band();
        double highS = template.arrivalS(template.first(), highMhz);
        double dm = (template.arrivalS(template.first(), lowMhz) - highS)
                / (band.delayS(1, lowMhz) - band.delayS(1, highMhz));
        return new Pulse(highS - band.delayS(dm, highMhz), dm, snr, widthS * 1e3);
    }
}
