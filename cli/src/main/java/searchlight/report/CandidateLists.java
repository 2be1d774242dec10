package searchlight.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.Pulse;
import searchlight.results.Row;
import searchlight.results.Sheet;
import searchlight.search.PulseSearch;

/** Every candidate, whatever its verdict, in a file for each beam and format. */
final class CandidateLists {
    private static final String OUR_NAMES = ".+-beam\\d{4,}\\.(cand|singlepulse|inf)";

    private record Entry(Pulse pulse, int members) {}

    private final Run run;
    private final Path folder;
    private final Set<ListFormat> formats;
    private final Map<String, List<Entry>> byBeam = new HashMap<>();

    CandidateLists(Run run, Set<ListFormat> formats) {
        this.run = run;
        this.folder = run.folder().resolve("lists");
        this.formats = formats;
    }

    void clear() throws IOException {
        if (Files.isDirectory(folder)) {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    if (file.getFileName().toString().matches(OUR_NAMES)) {
                        Files.delete(file);
                    }
                }
            }
        }
    }

    void add(Row row) {
        if (!formats.isEmpty() && row.sheet() == Sheet.CANDIDATES) {
            Pulse pulse = new Pulse(row.number("time_s"), row.number("dm"), row.number("snr"), row.number("width_ms"));
            byBeam.computeIfAbsent(name(row.text("scan"), (int) row.number("beam")), name -> new ArrayList<>())
                    .add(new Entry(pulse, (int) row.number("members")));
        }
    }

    void write() throws IOException {
        Map<Band, double[]> trials = new HashMap<>();
        for (ListFormat format : formats) {
            Files.createDirectories(folder);
            for (BeamSource beam : run.beams()) {
                Band band = beam.scan().band();
                double[] dms = trials.computeIfAbsent(
                        band, unused -> PulseSearch.plan(band, run.settings()).dms());
                String name = name(beam.scan().id(), beam.beam().index());
                String lines = byBeam.getOrDefault(name, List.of()).stream()
                        .sorted(Comparator.comparingDouble(
                                entry -> entry.pulse().timeS()))
                        .map(entry -> format.line(entry.pulse(), entry.members(), band.sampleS(), dms))
                        .collect(Collectors.joining("", format.header, ""));
                Files.writeString(folder.resolve(name + format.suffix), lines);
                if (format == ListFormat.PRESTO) {
                    Files.writeString(
                            folder.resolve(name + PrestoInf.SUFFIX), PrestoInf.of(name, beam, brightestDm(name)));
                }
            }
        }
    }

    private double brightestDm(String name) {
        return byBeam.getOrDefault(name, List.of()).stream()
                .map(Entry::pulse)
                .max(Comparator.comparingDouble(Pulse::snr))
                .map(Pulse::dm)
                .orElse(0.0);
    }

    private static String name(String scan, int beam) {
        return String.format(Locale.ROOT, "%s-beam%04d", scan.replaceAll("[^\\w+-]", "_"), beam);
    }
}
