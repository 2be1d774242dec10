package searchlight.formats;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.Scan;
import searchlight.formats.FileBeam.Part;
import searchlight.text.Faults;
import searchlight.text.Numbers;

/**
 * Sorts files into scans and beams. Files that follow on are one beam. Beams of one pointing that overlap in time are one
 * scan, numbered from 0 in the order given; it starts with the earliest, and a later one's first samples are missing.
 */
public final class Observation {
    private Observation() {}

    /**
     * The beams of all the files, scan after scan in order of time. Every file is checked now, and none is left open.
     *
     * @param filesOrFolders {@code -} stands for standard input
     */
    public static List<BeamSource> open(List<Path> filesOrFolders, ReadOptions options) {
        return of(InputFiles.recordings(filesOrFolders, options), options);
    }

    static List<BeamSource> of(List<Recording> recordings, ReadOptions options) {
        int factor = options.downsample();
        return asRecorded(recordings, options).stream()
                .<BeamSource>map(beam -> factor == 1 ? beam : new Downsampling.Source(beam, factor))
                .toList();
    }

    static List<FileBeam> asRecorded(List<Recording> recordings, ReadOptions options) {
        List<List<Chain>> scans = Scans.of(Continuations.join(recordings, options), options);
        OptionalInt incoherent = options.incoherentBeam();
        int most = scans.stream().mapToInt(List::size).max().orElse(0);
        if (incoherent.isPresent() && incoherent.getAsInt() >= most) {
            throw new BadInputException("--incoherent-beam: there is no beam " + incoherent.getAsInt()
                    + "; the files' beams are numbered from 0 to " + (most - 1));
        }
        List<FileBeam> beams = new ArrayList<>();
        for (List<Chain> chains : scans) {
            beams.addAll(aligned(chains, options));
        }
        return beams;
    }

    static Beam beam(int index, Pointing pointing, @Nullable Double fromS, @Nullable Double toS, ReadOptions options) {
        return new Beam(
                index,
                pointing.incoherent() || options.incoherentBeam().equals(OptionalInt.of(index)),
                pointing.position(),
                options.beamFwhmDeg() > 0 ? options.beamFwhmDeg() : pointing.fwhmDeg(),
                pointing.instrument(),
                fromS,
                toS);
    }

    static Scan scan(ScanId id, Recording first, int bits, int beams) {
        return new Scan(
                id.startingAt(first.startNanos()),
                first.pointing().source(),
                first.pointing().telescope(),
                first.startNanos(),
                first.band(),
                bits,
                first.packing().rising(),
                beams);
    }

    private static List<FileBeam> aligned(List<Chain> chains, ReadOptions options) {
        Recording origin = Scans.origin(chains);
        Scan scan = scan(chains, origin);
        double sampleS = scan.band().sampleS();
        List<List<Part>> placed =
                chains.stream().map(chain -> chain.partsAfter(origin)).toList();
        long scanEnd = placed.stream().mapToLong(Observation::endSample).max().orElse(0);
        List<FileBeam> beams = new ArrayList<>();
        for (List<Part> parts : placed) {
            Part first = parts.get(0);
            Double fromS = first.firstSample() > 0 ? first.firstSample() * sampleS : null;
            Double toS = endSample(parts) < scanEnd ? endSample(parts) * sampleS : null;
            beams.add(new FileBeam(scan, beam(beams.size(), first.recording().pointing(), fromS, toS, options), parts));
        }
        List<Part> late = placed.stream()
                .map(parts -> parts.get(0))
                .filter(first -> first.firstSample() > 0)
                .toList();
        if (!late.isEmpty()) {
            options.note(late.get(0).recording().name() + " starts "
                    + Numbers.plain(late.get(0).firstSample() * sampleS)
                    + " s after " + origin.name()
                    + (late.size() > 1 ? ", and " + (late.size() - 1) + " more of the beams start late" : "")
                    + "; they are one scan, whose times count from the earliest start");
        }
        return beams;
    }

    private static long endSample(List<Part> parts) {
        return parts.get(parts.size() - 1).endSample();
    }

    private static Scan scan(List<Chain> chains, Recording origin) {
        ScanId id = new ScanId();
        int bits = 1;
        for (Chain chain : chains) {
            Recording first = chain.first();
            bits = Math.max(bits, first.bits());
            try (OpenFile file = new OpenFile(first.path())) {
                id.add(first, file.readUpTo(first.rows().firstByte(), ScanId.SAMPLE_BYTES));
            } catch (IOException e) {
                throw Faults.unreadable(first.path(), e);
            }
        }
        return scan(id, origin, bits, chains.size());
    }
}
