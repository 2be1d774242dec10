package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static searchlight.cli.Invocation.number;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import searchlight.testing.Needs;

/** The {@code search} command, on real bursts and on simulated ones. */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class SearchIT {
    @TempDir
    Path folder;

    @Test
    void theAskapBurstIsOneTriggerAndIsTheSameThroughKafka() throws IOException {
        Path file = Needs.realData("bursts/askap-beam28.fil");
        List<Map<String, String>> triggers = search("files", file);
        assertThat(triggers).singleElement().satisfies(trigger -> {
            assertThat(number(trigger, "dm")).isCloseTo(475, within(2.5));
            assertThat(number(trigger, "time_s")).isCloseTo(2.029, within(0.01));
            assertThat(number(trigger, "snr")).isGreaterThanOrEqualTo(14);
        });
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        assertThat(search("kafka", file, "--kafka embedded")).isEqualTo(triggers);
        assertThat(Thread.getAllStackTraces().keySet())
                .as("a client that outlived the broker would complain of it")
                .noneMatch(
                        thread -> !before.contains(thread) && thread.getName().startsWith("kafka-admin-client"));
    }

    @Test
    void threeAskapBeamsGiveOneTriggerInTheBrightest() throws IOException {
        Object[] files = Stream.of(28, 29, 34)
                .map(beam -> Needs.realData("bursts/askap-beam" + beam + ".fil"))
                .toArray();
        assertThat(search("out", files)).singleElement().satisfies(trigger -> {
            assertThat(trigger).containsEntry("beam", "1").containsEntry("beams", "3");
            assertThat(trigger.get("beam_name")).endsWith("askap-beam29.fil");
        });
    }

    @Test
    void aVeryBrightBurstWhoseSweepRunsOffTheEndIsOneTrigger() throws IOException {
        assertThat(search("out", Needs.realData("bursts/simulated-band3.fil")))
                .singleElement()
                .satisfies(trigger -> assertThat(number(trigger, "dm")).isCloseTo(1000, within(2.0)));
    }

    /** The files are of the Crab pulsar, whose DM is 56.8. One of its pulses is bright in the lowest eighth of the band. */
    @Test
    void theParkesInterferenceGivesNoTrigger() throws IOException {
        Path first = Needs.realData("formats/parkes_8bit_1.fil");
        assertThat(search("out", first, Needs.realData("formats/parkes_8bit_2.fil"), "--classifier none"))
                .allSatisfy(trigger -> {
                    assertThat(number(trigger, "dm")).isCloseTo(56.8, within(0.6));
                    assertThat(number(trigger, "time_s")).isCloseTo(1.793, within(0.005));
                });
    }

    @Test
    void parallelismChangesNoCandidate() throws IOException {
        Path sky = folder.resolve("sky");
        Invocation.of("simulate --channels 256 --beams 5 --seconds 12 --bursts 3 --out", sky)
                .succeeds();
        assertThat(search("one", sky, "--dm-max 600 --parallelism 1"))
                .isNotEmpty()
                .isEqualTo(search("three", sky, "--dm-max 600 --parallelism 3"));
        assertThat(folder.resolve("one/candidates.csv"))
                .hasSameTextualContentAs(folder.resolve("three/candidates.csv"));
    }

    @Test
    void badInputGetsOneMessageAndLeavesNoResults() throws IOException {
        Path out = folder.resolve("out");
        Path empty = Files.createFile(folder.resolve("empty.fil"));
        Path foreign = Files.writeString(folder.resolve("notes.fil"), "Cloudy, with a chance of bursts.\n".repeat(99));
        Invocation.of("search --out", out, folder.resolve("absent.fil")).isRefusedWith("absent.fil");
        Invocation.of("search --out", out, empty).isRefusedWith("empty.fil");
        Invocation.of("search --out", out, foreign).isRefusedWith("notes.fil");
        Invocation.of("search --snr-mim 9 --out", out, empty).isRefusedWith("Did you mean --snr-min?");
        Invocation.of("search --dm-max much --out", out, empty).isRefusedWith("dm-max");
        Invocation.of("triggers --kafka nowhere").isRefusedWith("expected HOST:PORT");
        try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Invocation.of("set snr-min=9 --kafka 127.0.0.1:" + mute.getLocalPort())
                    .isRefusedWith("no Kafka broker answered");
        }
        assertThat(out).doesNotExist();
    }

    /** The triggers of a search that says nothing on standard error but its own warnings about the data. */
    private List<Map<String, String>> search(String out, Object... words) throws IOException {
        Invocation search = Invocation.of("search --trigger-files none --out", folder.resolve(out), words)
                .succeeds();
        assertThat(search.err().lines())
                .allMatch(line -> line.matches("(warning: scan|Note:|Running on|Searching:) .*"));
        return Invocation.rows(folder.resolve(out).resolve("triggers.csv"));
    }
}
