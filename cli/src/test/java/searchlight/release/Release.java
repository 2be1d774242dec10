package searchlight.release;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import searchlight.testing.Needs;

/** A release, and the folder of what is kept from it. Every folder that is there is tested, and none ever changes. */
public record Release(String version) {
    private static final Path FOLDER = Needs.project().resolve("cli/src/test/releases");

    public static List<Release> all() throws IOException {
        try (Stream<Path> folders = Files.list(FOLDER)) {
            return folders.filter(Files::isDirectory)
                    .sorted()
                    .map(folder -> new Release(folder.getFileName().toString()))
                    .toList();
        }
    }

    public Path file(String name) {
        return FOLDER.resolve(version).resolve(name);
    }

    /** What one part of its surface promised, a promise to a line. */
    public List<String> promises(String part) {
        try {
            return Files.readAllLines(file("surface/" + part + ".txt"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether a class was public in it. */
    public boolean published(String className) {
        return promises("java").contains(JavaSurface.shorten(className) + ": public");
    }

    @Override
    public String toString() {
        return version;
    }
}
