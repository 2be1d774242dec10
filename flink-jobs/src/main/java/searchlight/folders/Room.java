package searchlight.folders;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import searchlight.results.Trigger;
import searchlight.results.TriggerFolders;
import searchlight.settings.Setting;
import searchlight.settings.Settings;

/**
 * What the triggers' folders may still take. Known sources and injections stop at half of the limit, so that a bright
 * pulsar leaves room for a discovery. An unknown source loses only its filterbank, and only at the whole limit.
 */
final class Room {
    static final Setting<Double> MAX_GB = Setting.number(
            "files-max-gb",
            50,
            0,
            1e9,
            "Once the triggers' folders hold this much, they get no more filterbanks. At half of it, known sources"
                    + " and injections get no more folders.");

    /** Left free for the tables of results, and for a broker and checkpoints that share the disk. */
    private static final long RESERVED_BYTES = 1L << 28;

    /** Files may be moved away, or written by other tasks, so they are counted again this often. */
    private static final long RECOUNT_NANOS = 20_000_000_000L;

    /** With very many folders they are counted less often, so that counting takes at most a hundredth of the time. */
    private static final int REST_PER_COUNT = 100;

    private final TriggerFolders folders;
    private final double limitBytes;
    private long usedBytes;
    private long recountAtNanos = System.nanoTime();

    Room(TriggerFolders folders, Settings settings) {
        this.folders = folders;
        this.limitBytes = 1e9 * settings.get(MAX_GB);
    }

    /** Refuses a trigger that may have no folder. Otherwise counts what the classifier has put there. */
    void admit(Trigger trigger) throws IOException {
        long startNanos = System.nanoTime();
        boolean recount = startNanos - recountAtNanos >= 0;
        if (recount) {
            usedBytes = count();
            recountAtNanos = startNanos + Math.max(RECOUNT_NANOS, REST_PER_COUNT * (System.nanoTime() - startNanos));
        }
        requireFree(0);
        if (!trigger.isUnknown()) {
            requireWithinLimit(0, trigger);
        }
        add(recount ? 0 : bytesIn(folders.folderOf(trigger.event().id())));
    }

    /** Refuses a filterbank that would not fit. */
    void requireForFilterbank(long bytes, Trigger trigger) throws IOException {
        requireFree(bytes);
        requireWithinLimit(bytes, trigger);
    }

    /** Counts a file that was written. */
    void add(long bytes) {
        usedBytes += bytes;
    }

    private void requireFree(long bytes) throws IOException {
        if (Files.getFileStore(Files.createDirectories(folders.out())).getUsableSpace() < bytes + RESERVED_BYTES) {
            throw new IOException("the disk of " + folders.out() + " is nearly full");
        }
    }

    private void requireWithinLimit(long bytes, Trigger trigger) throws IOException {
        if (usedBytes + bytes >= (trigger.isUnknown() ? limitBytes : limitBytes / 2)) {
            throw new IOException("the triggers' folders have reached "
                    + (trigger.isUnknown() ? "" : "the known sources' half of ")
                    + "--files-max-gb; move some away, or raise it");
        }
    }

    private long count() throws IOException {
        if (!Files.isDirectory(folders.root())) {
            return 0;
        }
        try (Stream<Path> each = Files.list(folders.root())) {
            return each.mapToLong(Room::bytesIn).sum();
        }
    }

    /** What vanishes meanwhile counts as nothing. */
    private static long bytesIn(Path folder) {
        File[] files = folder.toFile().listFiles();
        return files == null ? 0 : Arrays.stream(files).mapToLong(File::length).sum();
    }
}
