package searchlight.release;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import picocli.AutoComplete;
import searchlight.cli.Searchlight;

/** Lays the package out in {@code cli/target/package}, from where a checkout runs it, and packs that folder. */
final class Packager {
    /** Where a file of the checkout goes. */
    private static final Map<String, String> PLACES = Map.of(
            "cli/src/main/sh/searchlight", "bin/searchlight",
            "cli/src/main/sh/launch.sh", "lib/launch.sh",
            "cli/src/main/jvm.args", "lib/jvm.args",
            "cli/target/searchlight-cli.jar", "lib/searchlight-cli.jar",
            "flink-jobs/target/searchlight-job.jar", "searchlight-job.jar");

    /** These keep their places, so that the manual's links and its examples find them. */
    private static final List<String> MANUAL =
            List.of("README.md", "LICENSE.md", "licenses", "docs", "helm", "kafka-schemas/src/main/avro");

    private final Path checkout;
    private final Path folder;

    private Packager(Path checkout) {
        this.checkout = checkout;
        this.folder = checkout.resolve("cli/target/package");
    }

    /** Takes the checkout, the version and when the build began. The libraries are those on the class path. */
    public static void main(String[] args) throws IOException {
        Packager packager = new Packager(Path.of(args[0]).normalize());
        packager.layOut(Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> entry.endsWith(".jar"))
                .map(Path::of)
                .toList());
        String name = "searchlight-" + args[1];
        Tarball.write(packager.folder, name, packager.folder.resolveSibling(name + ".tar.gz"));
        // A source that was edited during the build is newer than this, so the launcher builds again.
        Path stamp = Files.createFile(packager.folder.resolve(".built"));
        Files.setLastModifiedTime(stamp, FileTime.from(Instant.parse(args[2])));
    }

    private void layOut(List<Path> jars) throws IOException {
        if (Files.exists(folder)) {
            PathUtils.deleteDirectory(folder);
        }
        for (var place : PLACES.entrySet()) {
            copy(checkout.resolve(place.getKey()), place.getValue());
        }
        Files.setPosixFilePermissions(folder.resolve("bin/searchlight"), PosixFilePermissions.fromString("rwxr-xr-x"));
        for (Path jar : jars) {
            copy(jar, "lib/" + jar.getFileName());
        }
        for (String part : MANUAL) {
            copyAll(part, Integer.MAX_VALUE);
        }
        copyAll("notebooks", 1);
        Licences.complete(folder.resolve("licenses"), jars);
        Files.writeString(
                Files.createDirectory(folder.resolve("completion")).resolve("searchlight.bash"),
                AutoComplete.bash("searchlight", Searchlight.everyCommand()));
    }

    private void copyAll(String part, int depth) throws IOException {
        try (Stream<Path> all = Files.walk(checkout.resolve(part), depth)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                String place = checkout.relativize(file).toString();
                if (!place.contains("/.") && !place.contains("/__pycache__/")) {
                    copy(file, place);
                }
            }
        }
    }

    private void copy(Path file, String place) throws IOException {
        PathUtils.createParentDirectories(folder.resolve(place));
        Files.copy(file, folder.resolve(place));
    }
}
