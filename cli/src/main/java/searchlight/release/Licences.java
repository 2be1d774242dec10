package searchlight.release;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Holds the table of licences to the jars that are bundled, and takes out the notices that those carry. */
final class Licences {
    private static final Pattern NAME = Pattern.compile("`([^`]+)`");
    private static final Pattern NOTICE = Pattern.compile("(?i)(licen[sc]e|notice)[^/]*(?<!\\.class)$");

    private Licences() {}

    /** @param folder has the table in its README.md, and gets the notices */
    static void complete(Path folder, List<Path> jars) throws IOException {
        List<Path> libraries = jars.stream()
                .filter(jar -> !jar.getFileName().toString().startsWith("searchlight-"))
                .toList();
        check(
                Files.readAllLines(folder.resolve("README.md")),
                libraries.stream().map(jar -> jar.getFileName().toString()).toList());
        for (Path jar : libraries) {
            extractNotices(
                    jar,
                    folder.resolve("notices/" + jar.getFileName().toString().replaceAll("\\.jar$", "")));
        }
    }

    /** A row's first cell names its jars without their versions; * stands for any letters. */
    static void check(List<String> table, List<String> jars) {
        List<String> names = table.stream()
                .filter(line -> line.startsWith("| `"))
                .flatMap(row -> NAME.matcher(row.split("\\|", -1)[1]).results())
                .map(name -> name.group(1))
                .toList();
        List<String> unlisted = jars.stream()
                .filter(jar -> names.stream().noneMatch(name -> covers(name, jar)))
                .toList();
        List<String> absent = names.stream()
                .filter(name -> jars.stream().noneMatch(jar -> covers(name, jar)))
                .toList();
        if (!unlisted.isEmpty() || !absent.isEmpty()) {
            throw new IllegalStateException(
                    "[ERROR] licenses/README.md must list the bundled jars: add " + unlisted + ", remove " + absent);
        }
    }

    private static boolean covers(String name, String jar) {
        return jar.matches(name.replace(".", "\\.").replace("*", ".*") + "-\\d.*");
    }

    private static void extractNotices(Path jar, Path folder) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : zip.stream()
                    .filter(candidate -> NOTICE.matcher(candidate.getName()).find())
                    .toList()) {
                try (InputStream text = zip.getInputStream(entry)) {
                    Files.copy(
                            text,
                            Files.createDirectories(folder)
                                    .resolve(entry.getName().replace('/', '-')));
                }
            }
        }
    }
}
