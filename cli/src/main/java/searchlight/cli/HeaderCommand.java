package searchlight.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.formats.DescribedFile;
import searchlight.formats.ReadOptions;
import searchlight.rings.RingSource;
import searchlight.stream.Announcement;
import searchlight.text.Faults;
import searchlight.text.Numbers;

/** The header comes first and alone, so that it is there to look at when the file is then refused. */
@Command(name = "header", header = "Prints a file's header, and how a search would read the file.")
final class HeaderCommand implements Runnable {

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "A SIGPROC, PSRFITS, DADA or SPOTLIGHT raw file; - is standard input. Or " + RingFlags.SOURCES
                    + ".")
    List<Path> files = List.of();

    @Mixin
    ReadFlags flags = new ReadFlags();

    @Mixin
    RingFlags rings = new RingFlags();

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec spec;

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        ReadOptions options = flags.options(spec.commandLine().getErr());
        Optional<RingSource> ring = rings.source(files, false);
        if (ring.isPresent()) {
            describe(ring.get(), options, out);
            return;
        }
        String between = "";
        for (Path path : files) {
            DescribedFile file = DescribedFile.of(path);
            out.println(between + Faults.printable(path.toString()) + ": " + file.format());
            file.fields().forEach(this::line);
            for (BeamSource beam : file.beams(options)) {
                if (beam.beam().index() == 0) {
                    out.println("\nRead as:");
                    describe(beam.scan());
                }
                line("beam " + beam.beam().index(), describe(beam));
            }
            between = "\n";
        }
    }

    private void describe(RingSource ring, ReadOptions options, PrintWriter out) {
        rings.refuse(List.of("--wait", "--scans"), "is for search and replay");
        List<Announcement> beams = ring.describe(options, this::line);
        out.println("\nRead as:");
        describe(beams.get(0).scan());
        line("beams", beams.size() + " of " + beams.get(0).scan().beams());
        beams.forEach(beam -> line("beam " + beam.beam().index(), describe(beam.beam())));
    }

    private void describe(Scan scan) {
        Band band = scan.band();
        line("scan", scan.id());
        line(
                "start",
                Instant.EPOCH.plusNanos(scan.startNanos()) + ", MJD "
                        + scan.mjdAt(0).toPlainString());
        line(
                "channels",
                band.channels() + " of " + Numbers.plain(band.channelMhz()) + " MHz, "
                        + (scan.rising() ? "rising" : "falling")
                        + (band.tableMhz().isEmpty() ? "" : ", unevenly spaced"));
        line("channel centres", Numbers.plain(band.bottomMhz()) + " to " + Numbers.plain(band.topMhz()) + " MHz");
        line("sampling", Numbers.plain(band.sampleS() * 1e3) + " ms");
        line("total intensity", scan.bits() == Float.SIZE ? "floats" : scan.bits() + "-bit");
    }

    private static String describe(BeamSource source) {
        return source.samples() + " spectra, "
                + Numbers.plain(source.samples() * source.scan().band().sampleS()) + " s, "
                + describe(source.beam());
    }

    private static String describe(Beam beam) {
        SkyPosition position = beam.position();
        return (position == null
                        ? "no position"
                        : String.format(
                                Locale.ROOT, "RA %.5f, Dec %+.5f deg (J2000)", position.raDeg(), position.decDeg()))
                + (beam.incoherent() ? ", incoherent" : "");
    }

    private void line(String key, String value) {
        spec.commandLine()
                .getOut()
                .println(
                        Faults.printable(String.format("  %-16s %s", key, value).stripTrailing()));
    }
}
