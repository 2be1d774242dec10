package searchlight.report;

import java.util.Locale;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.formats.Telescopes;
import searchlight.text.Numbers;

/**
 * The {@code .inf} file that PRESTO's tools look for beside a list. Its C reader goes by the order of the lines, and its
 * Python reader by their labels.
 */
final class PrestoInf {
    static final String SUFFIX = ".inf";

    /** The C reader refuses a longer telescope, and a longer value of any other kind. */
    private static final int TELESCOPE_LENGTH = 39;

    private static final int VALUE_LENGTH = 99;

    private final StringBuilder text = new StringBuilder();

    private PrestoInf() {}

    /** @param dm the format has room for only one */
    static String of(String name, BeamSource source, double dm) {
        Scan scan = source.scan();
        Band band = scan.band();
        Beam beam = source.beam();
        SkyPosition position = beam.position() == null ? new SkyPosition(0, 0) : beam.position();
        String telescope = Telescopes.name(scan, beam);
        return new PrestoInf()
                .line("Data file name without suffix", name)
                .line("Telescope used", telescope.substring(0, Math.min(TELESCOPE_LENGTH, telescope.length())))
                .line("Instrument used", "")
                .line("Object being observed", scan.source())
                .line("J2000 Right Ascension (hh:mm:ss.ssss)", sexagesimal(position.raDeg() / 15, 24))
                .line("J2000 Declination     (dd:mm:ss.ssss)", sexagesimal(position.decDeg(), 360))
                .line("Data observed by", "")
                .line("Epoch of observation (MJD)", scan.mjdAt(0).toPlainString())
                .line("Barycentered?           (1 yes, 0 no)", "0")
                .line("Number of bins in the time series", Long.toString(source.samples()))
                .line("Width of each time series bin (sec)", Double.toString(band.sampleS()))
                .line("Any breaks in the data? (1 yes, 0 no)", "0")
                .line("Type of observation (EM band)", "Radio")
                .line("Beam diameter (arcsec)", Numbers.plain(beam.fwhmDeg() * 3600))
                .line("Dispersion measure (cm-3 pc)", Numbers.plain(dm))
                .line("Central freq of low channel (MHz)", Double.toString(band.bottomMhz()))
                .line("Total bandwidth (MHz)", Double.toString(band.bandwidthMhz()))
                .line("Number of channels", Integer.toString(band.channels()))
                .line("Channel bandwidth (MHz)", Double.toString(band.channelMhz()))
                .line("Data analyzed by", "Searchlight")
                .text
                .append(
                        " Any additional notes:\n    The list holds every DM. The one above is its brightest candidate's.\n")
                .toString();
    }

    /** The Python reader takes what follows the last equals sign, and the C reader counts bytes. */
    private PrestoInf line(String label, String value) {
        String plain = value.isBlank() ? "Unknown" : value.replaceAll("[^ -~]|=", "_");
        text.append(String.format(Locale.ROOT, " %-39s=  %." + VALUE_LENGTH + "s\n", label, plain));
        return this;
    }

    /** Rounded first, so that 59.99999 seconds carry over. */
    private static String sexagesimal(double value, int turn) {
        long ticks = Math.round(Math.abs(value) * 3600e4);
        long seconds = ticks / 10_000;
        return String.format(
                Locale.ROOT,
                "%s%02d:%02d:%02d.%04d",
                value < 0 ? "-" : "",
                seconds / 3600 % turn,
                seconds / 60 % 60,
                seconds % 60,
                ticks % 10_000);
    }
}
