package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import searchlight.testing.Needs;

/** Takes the commands from README.md, and has a shell run them through the checkout's launcher. */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class ReadmeIT {
    /** It runs this test, so this test cannot run it. */
    private static final String TESTING = "mvn verify";

    private static final Pattern BLOCK = Pattern.compile("(?ms)^```\\w*\\n(.*?)^```");

    private static final Pattern INLINE = Pattern.compile("`([^`\\n]+)`");

    /** Code within a sentence is a command if it starts with a script, or with a word that has others after it. */
    private static final String COMMAND = "(\\./|\\.ci/|bin/|\\w\\S* ).*";

    @TempDir
    Path folder;

    @Test
    void everyCommandWorks() throws Exception {
        Files.createSymbolicLink(folder.resolve("searchlight"), Needs.project().resolve("searchlight"));
        Invocation.of("simulate --channels 128 --seconds 8 --time 2 --dm 300 --out", folder.resolve("sky"))
                .succeeds();
        Files.move(folder.resolve("sky/beam-0000.fil"), folder.resolve("my-beam.fil"));

        StringBuilder printed = new StringBuilder();
        for (String command : commands()) {
            if (!command.equals(TESTING)) {
                ProcessBuilder shell = new ProcessBuilder("bash", "-c", command).directory(folder.toFile());
                shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
                shell.environment().put("SEARCHLIGHT_CACHE", "");
                try (Child process = new Child(folder, shell)) {
                    printed.append(process.succeeds());
                }
            }
        }

        assertThat(printed)
                .contains("Found 5 of 5 bursts, with 0 false triggers")
                .containsPattern("interference at .*: refused \\(coincidence")
                .containsPattern("(?s)boxcars +\\d+.*clustering +\\d+.*coincidence +\\d+.*classifier +5\\n")
                .contains("1 trigger among");
        assertThat(folder.resolve("results/report.html")).exists();
    }

    private static List<String> commands() throws IOException {
        String readme = Files.readString(Needs.project().resolve("README.md"));
        Stream<String> inBlocks = BLOCK.matcher(readme)
                .results()
                .flatMap(block -> block.group(1).lines())
                .map(line -> line.replaceFirst("(^| +)#.*", ""));
        Stream<String> inText = INLINE.matcher(BLOCK.matcher(readme).replaceAll(""))
                .results()
                .map(code -> code.group(1))
                .filter(code -> code.matches(COMMAND));
        return Stream.concat(inBlocks, inText).filter(line -> !line.isBlank()).toList();
    }
}
