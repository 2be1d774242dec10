package searchlight.release;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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

    /** Gives the folder, which then holds what a kept one held. */
    public Path unpack(String name, Path folder) throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(file(name + ".zip"))) {
            copy(zip.getPath("/"), folder);
        }
        return folder;
    }

    public void pack(Path folder, String name) throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(file(name + ".zip"), Map.of("create", "true"))) {
            copy(folder, zip.getPath("/"));
        }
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

    private static void copy(Path from, Path to) throws IOException {
        Files.createDirectories(to);
        try (Stream<Path> files = Files.list(from)) {
            for (Path file : files.toList()) {
                Path copy = to.resolve(file.getFileName().toString());
                if (Files.isDirectory(file)) {
                    copy(file, copy);
                } else {
                    Files.copy(file, copy);
                }
            }
        }
    }
}
