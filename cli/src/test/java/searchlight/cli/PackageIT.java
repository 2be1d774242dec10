package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static searchlight.cli.Invocation.number;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.testing.Needs;

/** The package, unpacked in a folder with a space in its name and run through a link. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class PackageIT {
    private static final String NAME = "searchlight-" + System.getProperty("searchlight.version");

    @TempDir
    static Path folder;

    private static Path home;

    @BeforeAll
    static void unpack() throws Exception {
        Path parent = Files.createDirectory(folder.resolve("my tools"));
        Path archive = Needs.project().resolve("cli/target/" + NAME + ".tar.gz");
        new Child(folder, new ProcessBuilder(Invocation.arguments("tar -xzf", archive, "-C", parent))).succeeds();
        home = parent.resolve(NAME);
        Files.createSymbolicLink(folder.resolve("link"), folder.relativize(home.resolve("bin/searchlight")));
    }

    @Test
    void itFindsTheAskapBurstAndWritesNothingIntoItsOwnFolder() throws Exception {
        Path file = Needs.realData("bursts/askap-beam28.fil");
        // Without the counts of blocks, which change as the file system writes the files out.
        String listing = "ls -lR \"$0\" | grep -v '^total'";
        String before = shell(listing);

        assertThat(launch(Path.of(System.getProperty("java.home")), "search", file, "--out results")
                        .succeeds())
                .containsPattern("^Preparing for faster starts .* done\\.\\n");

        assertThat(Invocation.rows(folder.resolve("results/triggers.csv")))
                .singleElement()
                .satisfies(trigger -> assertThat(number(trigger, "dm")).isCloseTo(475, within(2.5)));
        assertThat(launch(Path.of(System.getProperty("java.home")), "search", file, "--out results")
                        .endsWith(2))
                .hasLineCount(1)
                .contains("--overwrite");
        assertThat(folder.resolve("cache/searchlight")).isDirectoryContaining("glob:**/classes-*.jsa");
        assertThat(shell(listing)).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"'', cannot find", "1.8.0_402-b06, is Java 8.", "11.0.22+7, is Java 11."})
    void aMissingOrOlderJavaIsNamed(String version, String message, @TempDir Path javaHome) throws Exception {
        if (!version.isEmpty()) {
            Path java = Files.createDirectory(javaHome.resolve("bin")).resolve("java");
            Files.writeString(java, "#!/bin/sh\necho 'openjdk full version \"" + version + "\"' >&2\n");
            Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));
        }
        assertThat(launch(javaHome, "--version").endsWith(1))
                .hasLineCount(1)
                .contains(message, "Install Java 17 or later");
    }

    @Test
    void bashCompletesACommandsFlag() throws Exception {
        assertThat(shell(". \"$0/completion/searchlight.bash\"; COMP_WORDS=(searchlight search --dm-ma); COMP_CWORD=2;"
                        + " COMP_LINE=${COMP_WORDS[*]}; compopt() { :; }; "
                        + " _complete_searchlight; echo \"${COMPREPLY[@]}\""))
                .isEqualTo("--dm-max\n");
    }

    @Test
    void itHoldsTheJobTheManualAndTheLicences() {
        for (String name : new String[] {
            "searchlight-job.jar",
            "README.md",
            "docs/images/askap-burst.png",
            "LICENSE.md",
            "licenses/MIT.txt",
            "kafka-schemas/src/main/avro/Trigger.avsc"
        }) {
            assertThat(home.resolve(name)).isNotEmptyFile();
        }
        assertThat(home.resolve("licenses/notices"))
                .isDirectoryRecursivelyContaining("glob:**/onnxruntime*/ThirdPartyNotices.txt")
                .isDirectoryRecursivelyContaining("glob:**/flink-runtime-*/META-INF-NOTICE");
    }

    private static Child launch(Path javaHome, Object... words) throws IOException {
        ProcessBuilder command =
                new ProcessBuilder(Invocation.arguments(folder.resolve("link"), words)).directory(folder.toFile());
        command.environment().put("JAVA_HOME", javaHome.toString());
        command.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
        command.environment().remove("SEARCHLIGHT_CACHE");
        return new Child(folder, command);
    }

    /** In the script, $0 is the package's folder. */
    private static String shell(String script) throws IOException, InterruptedException {
        return new Child(folder, new ProcessBuilder("bash", "-c", script, home.toString())).succeeds();
    }
}
