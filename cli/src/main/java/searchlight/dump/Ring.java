package searchlight.dump;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import searchlight.dada.DadaHeader;
import searchlight.domain.BadInputException;
import searchlight.text.Faults;

/** A folder of DADA segments that a recorder keeps overwriting. Their names do not matter. */
public final class Ring {
    private static final Logger LOG = LoggerFactory.getLogger(Ring.class);

    /** A file that is overwritten in place is full-sized throughout, so only stillness shows that it is finished. */
    private static final long SETTLE_MS = 2000;

    private final Path folder;
    private final String name;
    private Set<Path> refused = Set.of();

    /** @throws BadInputException if there is no such folder */
    public Ring(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(
                    "--ring: " + folder + " is not a folder. Name the one that the recorder writes");
        }
        this.folder = folder;
        this.name = String.valueOf(folder.toAbsolutePath().normalize().getFileName())
                .replaceAll("[^\\w+-]", "_");
    }

    /** That of its folder, which names its files in a dump. */
    String name() {
        return name;
    }

    /**
     * In order of time, as far as their data can be trusted. The folder changes while it is read, so it is read twice: all
     * that came before the newest segment of the first reading is whole in the second.
     */
    List<Segment> segments() throws IOException {
        long newestNanos = read().stream().mapToLong(Segment::startNanos).max().orElse(Long.MIN_VALUE);
        List<Segment> all = read().stream()
                .sorted(Comparator.comparingLong(Segment::startNanos))
                .toList();
        return IntStream.range(0, all.size())
                .mapToObj(i -> all.get(i).endingBefore(i + 1 < all.size() ? all.get(i + 1) : null))
                .filter(segment -> segment.startNanos() < newestNanos
                        || (segment.startNanos() == newestNanos && isTrusted(segment)))
                .toList();
    }

    /** A file that is not DADA is warned of once. */
    private List<Segment> read() throws IOException {
        List<Segment> found = new ArrayList<>();
        Set<Path> unusable = new HashSet<>();
        for (Path file : files()) {
            try {
                Segment.read(file).ifPresent(found::add);
            } catch (BadInputException | IOException e) {
                if (unusable.add(file) && !refused.contains(file)) {
                    LOG.warn(
                            "{} is passed over: {}",
                            Faults.printable(file.toString()),
                            e instanceof IOException ? e : e.getMessage());
                }
            }
        }
        refused = unusable;
        return found;
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(file -> file.toString().endsWith(DadaHeader.SUFFIX))
                    .toList();
        } catch (NoSuchFileException betweenObservations) {
            return List.of();
        }
    }

    private static boolean isTrusted(Segment last) {
        return last.endOffset() - last.offset() < last.header().fullBytes()
                || Math.abs(System.currentTimeMillis() - last.file().toFile().lastModified()) > SETTLE_MS;
    }
}
