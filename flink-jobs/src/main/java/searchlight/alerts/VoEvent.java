package searchlight.alerts;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import searchlight.domain.Band;
import searchlight.domain.ChannelRange;
import searchlight.domain.Pulse;
import searchlight.results.Result;
import searchlight.results.Row;
import searchlight.results.Trigger;
import searchlight.sky.ErrorEllipse;
import searchlight.sky.Localisation;
import searchlight.text.Numbers;

/** One detection in VOEvent 2.0, with the groups and parameters of the FRB standard (Petroff et al. 2017). */
final class VoEvent {
    private static final String NAMESPACE = "http://www.ivoa.net/xml/VOEvent/v2.0";

    /** Times are as the telescope's clock gave them, so the frame is not the geocentric one of the standard's template. */
    private static final String FRAME = "UTC-FK5-TOPO";

    private static final DateTimeFormatter MICROSECONDS = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSSSSS", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private final Trigger trigger;
    private final Row row;
    private final String stream;
    private final String role;
    private final String contact;

    VoEvent(Trigger trigger, String stream, String role, String contact) {
        this.trigger = trigger;
        this.row = Result.of(trigger).row();
        this.stream = stream;
        this.role = role;
        this.contact = contact;
    }

    static String ivorn(String stream, Trigger trigger) {
        return stream + "#" + trigger.event().id();
    }

    /** At the top of the band. */
    static String arrival(Trigger trigger) {
        return MICROSECONDS.format(
                Instant.EPOCH.plusNanos(trigger.scan().nanosAt(trigger.pulse().timeS())));
    }

    String write(Instant now) {
        Element root = new Element(
                "voe:VOEvent", "xmlns:voe", NAMESPACE, "version", "2.0", "role", role, "ivorn", ivorn(stream, trigger));
        Element who = root.add("Who");
        who.add("AuthorIVORN").text(stream);
        who.add("Date").text(MICROSECONDS.format(now));
        if (!contact.isEmpty()) {
            who.add("Author")
                    .add(contact.matches("\\S+@\\S+") ? "contactEmail" : "contactName")
                    .text(contact);
        }
        Element what = root.add("What");
        observatory(what.add("Group", "name", "observatory parameters"));
        if (!trigger.scan().source().isEmpty()) {
            text(
                    what.add("Group", "name", "observation parameters"),
                    "target_name",
                    trigger.scan().source());
        }
        event(what.add("Group", "name", "event parameters"));
        advanced(what.add("Group", "name", "advanced parameters"));
        whereWhen(root.add("WhereWhen"));
        root.add("How")
                .add("Description")
                .text("A single-pulse search by Searchlight, scan "
                        + trigger.scan().id());
        why(root.add("Why", "importance", row.text("probability")));
        return root.document();
    }

    private void observatory(Element group) {
        Band band = trigger.scan().band();
        double fwhmDeg = trigger.place().announced().beam().fwhmDeg();
        if (fwhmDeg > 0) {
            String ucd = "instr.beam;pos.errorEllipse;phys.angSize.";
            real(group, "beam_semi-major_axis", Numbers.plain(30 * fwhmDeg), "arcmin", ucd + "smajAxis");
            real(group, "beam_semi-minor_axis", Numbers.plain(30 * fwhmDeg), "arcmin", ucd + "sminAxis");
        }
        real(group, "sampling_time", Numbers.plain(1e3 * band.sampleS()), "ms", "time.resolution");
        real(group, "bandwidth", Numbers.plain(band.bandwidthMhz()), "MHz", "instr.bandwidth");
        whole(group, "nchan", band.channels());
        real(group, "centre_frequency", Numbers.plain(band.centreMhz()), "MHz", "em.freq;instr");
        whole(group, "bits_per_sample", trigger.scan().bits());
        text(group, "backend", "Searchlight");
        whole(group, "beam", trigger.event().candidate().beam());
    }

    private void event(Element group) {
        real(group, "dm", row.text("dm"), "pc/cm^3", "phys.dispMeasure");
        real(
                group,
                "dm_error",
                String.format(Locale.ROOT, "%.3f", dmError()),
                "pc/cm^3",
                "stat.error;phys.dispMeasure");
        real(group, "width", row.text("width_ms"), "ms", "time.duration;src.var.pulse");
        real(group, "snr", row.text("snr"), "", "stat.snr");
        real(group, "flux", row.text("flux_jy"), "Jy", "phot.flux");
        real(group, "gl", row.text("gl_deg"), "deg", "pos.galactic.lon");
        real(group, "gb", row.text("gb_deg"), "deg", "pos.galactic.lat");
    }

    private void advanced(Element group) {
        real(group, "fluence", row.text("fluence_jy_ms"), "Jy ms", "phot.fluence");
        real(group, "snr_matched", row.text("snr_matched"), "", "stat.snr");
        real(group, "freq_low", row.text("freq_low_mhz"), "MHz", "em.freq;stat.min");
        real(group, "freq_high", row.text("freq_high_mhz"), "MHz", "em.freq;stat.max");
        real(group, "scattering_time", row.text("scattering_ms"), "ms", "time.duration");
        whole(group, "parts", (int) row.number("parts"));
        real(group, "mjd", row.text("mjd"), "d", "time.epoch");
        real(group, "reference_frequency", row.text("ref_freq_mhz"), "MHz", "em.freq");
        real(
                group,
                "error_semi-major_axis",
                row.text("error_major_arcsec"),
                "arcsec",
                "pos.errorEllipse;phys.angSize.smajAxis");
        real(
                group,
                "error_semi-minor_axis",
                row.text("error_minor_arcsec"),
                "arcsec",
                "pos.errorEllipse;phys.angSize.sminAxis");
        real(group, "error_position_angle", row.text("error_angle_deg"), "deg", "pos.errorEllipse;pos.posAng");
        whole(group, "beams", trigger.event().sightings().size());
        text(group, "known_source", row.text("known_source"));
        text(group, "injection", row.text("injection"));
    }

    private void whereWhen(Element whereWhen) {
        Element location = whereWhen.add("ObsDataLocation");
        String telescope = trigger.scan().telescope();
        location.add("ObservatoryLocation", "id", telescope.isEmpty() ? "GEOSURFACE" : telescope);
        Element observation = location.add("ObservationLocation");
        observation.add("AstroCoordSystem", "id", FRAME);
        Element coordinates = observation.add("AstroCoords", "coord_system_id", FRAME);
        coordinates.add("Time", "unit", "s").add("TimeInstant").add("ISOTime").text(arrival(trigger));
        Localisation where = trigger.appraisal().where();
        if (where != null) {
            Element position = coordinates.add("Position2D", "unit", "deg");
            position.add("Name1").text("RA");
            position.add("Name2").text("Dec");
            Element value = position.add("Value2");
            value.add("C1").text(row.text("ra_deg"));
            value.add("C2").text(row.text("dec_deg"));
            ErrorEllipse error = where.error();
            position.add("Error2Radius")
                    .text(error == null ? "NaN" : String.format(Locale.ROOT, "%.7f", error.majorDeg()));
        }
        whereWhen
                .add("Description")
                .text("The time is that of the pulse's centre at reference_frequency. The radius is"
                        + " the semi-major axis of the 90% region, or NaN where the beam's width is unknown.");
    }

    private void why(Element why) {
        why.add("Concept")
                .text(
                        trigger.isInjected()
                                ? "injected test burst"
                                : trigger.isUnknown() ? "fast radio burst candidate" : "pulse of a known source");
        why.add("Description").text("The importance, where given, is the classifier's probability of a burst.");
        why.add("Name").text(trigger.event().id());
    }

    /** The slope of a line through arrival times spread evenly over its own sweep, each good to about width / (S/N). */
    private double dmError() {
        Band band = trigger.scan().band();
        Pulse pulse = trigger.pulse();
        double unitSweepS = ChannelRange.of(pulse, band).unitSweepS(band);
        return Math.sqrt(12) * Math.hypot(pulse.widthS(), band.sampleS()) / (pulse.snr() * unitSweepS);
    }

    private static void real(Element group, String name, String value, String unit, String ucd) {
        if (!value.isEmpty()) {
            group.add("Param", "name", name, "value", value, "dataType", "float", "unit", unit, "ucd", ucd);
        }
    }

    private static void whole(Element group, String name, int value) {
        group.add("Param", "name", name, "value", Integer.toString(value), "dataType", "int");
    }

    private static void text(Element group, String name, String value) {
        if (!value.isEmpty()) {
            group.add("Param", "name", name, "value", value, "dataType", "string");
        }
    }
}
