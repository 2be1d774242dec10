package searchlight.embedded;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.Reader;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.util.FileUtils;
import org.apache.flink.util.IOUtils;
import searchlight.domain.BadInputException;
import searchlight.text.Faults;

/** The folder that {@code run --state} names: checkpoints, the embedded broker's data, and a lock on them. */
public final class StateFolder implements AutoCloseable {
    private static final String FORMAT = "1";
    private static final String IDENTITY = "state.properties";
    private static final String METADATA = "_metadata";
    private static final List<String> PARTS = List.of("checkpoints", "savepoints", "kafka", "scratch", "logs");

    private final Path folder;
    private final FileChannel lock;
    private final Properties identity = new Properties();

    /** @throws BadInputException if another run has it, or it is of a format that we do not know */
    public StateFolder(Path given) {
        this.folder = given.toAbsolutePath().normalize();
        if (folder.toString().matches(".*[,:].*")) {
            throw new BadInputException("--state: Kafka and Flink cannot use a path with ',' or ':' in it: " + folder);
        }
        try {
            Files.createDirectories(folder);
            this.lock = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new BadInputException("--state: cannot use " + given + " as a folder (" + Faults.reason(e) + ")", e);
        }
        try {
            takeOver();
        } catch (IOException | RuntimeException e) {
            close();
            throw e instanceof BadInputException bad
                    ? bad
                    : new BadInputException("--state: " + given + ": " + Faults.reason(e), e);
        }
    }

    public Path logs() {
        return folder.resolve("logs");
    }

    Path kafka() {
        return folder.resolve("kafka");
    }

    Path checkpoints() {
        return folder.resolve("checkpoints");
    }

    Path savepoints() {
        return folder.resolve("savepoints");
    }

    Path scratch() {
        return folder.resolve("scratch");
    }

    /** Offsets mean nothing on other topics, so a folder that holds any stays with the topics that it began on. */
    void belongTo(String clusterId, String prefix) throws IOException {
        String topics = clusterId + "/" + prefix;
        if (newest().isPresent() && !topics.equals(identity.getProperty("topics", topics))) {
            throw new BadInputException("--state: " + folder + " was made for another Kafka cluster or --topic-prefix ("
                    + identity.getProperty("topics") + "). Go back to those, or choose another folder");
        }
        write("format=" + FORMAT + "\ntopics=" + topics + "\n");
    }

    /** The newest checkpoint or savepoint. All the others are removed. */
    Optional<Path> resumePoint() throws IOException {
        Optional<Path> newest = newest();
        for (Path snapshot : snapshots()) {
            if (!newest.equals(Optional.of(snapshot))) {
                FileUtils.deleteDirectory(snapshot.toFile());
            }
        }
        return newest;
    }

    @Override
    public void close() {
        IOUtils.closeQuietly(lock);
    }

    private void takeOver() throws IOException {
        if (!tryLock()) {
            throw new BadInputException(
                    "--state: another run is using " + folder + ". Stop it first, or choose another folder");
        }
        if (Files.exists(folder.resolve(IDENTITY))) {
            try (Reader text = Files.newBufferedReader(folder.resolve(IDENTITY))) {
                identity.load(text);
            }
            if (!FORMAT.equals(identity.getProperty("format"))) {
                throw new BadInputException("--state: " + folder + " has format " + identity.getProperty("format")
                        + ", and this version reads format " + FORMAT + ". Use the version that wrote it");
            }
        } else if (PARTS.stream().anyMatch(part -> Files.exists(folder.resolve(part)))) {
            throw new BadInputException(
                    "--state: " + folder + " is not a state folder, and holds names that one needs ("
                            + String.join(", ", PARTS) + "). Choose an empty folder");
        } else {
            write("format=" + FORMAT + "\n");
        }
        FileUtils.deleteDirectory(scratch().toFile());
        for (String part : PARTS) {
            Files.createDirectories(folder.resolve(part));
        }
    }

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException heldByThisProcess) {
            return false;
        }
    }

    private void write(String text) throws IOException {
        Path next = Files.writeString(folder.resolve(IDENTITY + ".next"), text);
        Files.move(next, folder.resolve(IDENTITY), StandardCopyOption.ATOMIC_MOVE);
    }

    /** A snapshot is whole once it has its metadata, which Flink moves into place last. */
    private Optional<Path> newest() throws IOException {
        TreeMap<Long, Path> byNumber = new TreeMap<>();
        for (Path snapshot : snapshots()) {
            if (Files.exists(snapshot.resolve(METADATA))) {
                try (var in = new DataInputStream(Files.newInputStream(snapshot.resolve(METADATA)))) {
                    var metadata = Checkpoints.loadCheckpointMetadata(
                            in, getClass().getClassLoader(), LocalFlink.location(snapshot));
                    byNumber.put(metadata.getCheckpointId(), snapshot);
                } catch (IOException | RuntimeException e) {
                    throw new BadInputException(
                            "--state: " + snapshot + " is damaged (" + Faults.reason(e)
                                    + "). Remove it to go on without it",
                            e);
                }
            }
        }
        return Optional.ofNullable(byNumber.lastEntry()).map(Map.Entry::getValue);
    }

    private List<Path> snapshots() throws IOException {
        try (Stream<Path> checkpoints = Files.list(checkpoints());
                Stream<Path> savepoints = Files.list(savepoints())) {
            return Stream.concat(checkpoints, savepoints)
                    .filter(path -> path.getFileName().toString().matches("(chk|savepoint)-.*"))
                    .toList();
        }
    }
}
