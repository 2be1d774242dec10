package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Kills {@code run}, and with it its broker. {@link ClusterIT} kills a TaskManager, and a broker by itself. */
@Timeout(value = 30, unit = TimeUnit.MINUTES)
class FaultIT {
    @TempDir
    Path folder;

    @Test
    void killingTheWholeProcessLosesNoTriggerAndDoublesNone() throws Exception {
        String flags = Night.FLAGS + " --trigger-files none --beams 3 --kafka-port " + Child.freePort();
        RunProcess run = RunProcess.start(folder, flags);
        try (Night night = new Night(run.access())) {
            for (int kill = 1; kill <= Night.KILLS; kill++) {
                night.awaitMoment();
                run.process().kill();
                if (kill % 2 == 0) {
                    killWhileItRecovers(night, flags, kill % 4 == 0 ? "Starting" : "Ready");
                }
                run = RunProcess.start(folder, flags);
                assertThat(run.process().output()).contains("Resumed");
            }
            night.assertNothingIsLostOrDoubled();
            assertABrokerThatCannotWriteSaysSoAsItHalts(run);
        } finally {
            run.close();
        }
    }

    private void assertABrokerThatCannotWriteSaysSoAsItHalts(RunProcess run) throws Exception {
        Path topics = folder.resolve("state/kafka");
        Files.move(topics, folder.resolve("taken away"));
        Files.createFile(topics);
        Admin admin = Admin.create(Map.of("bootstrap.servers", run.kafka()));
        try {
            var unused = admin.createTopics(List.of(new NewTopic("one-more", 1, (short) 1)));
            assertThat(run.process().endsWith(1)).contains("the embedded broker cannot write to " + topics);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private void killWhileItRecovers(Night night, String flags, String afterWord) throws Exception {
        try (Child recovering = RunProcess.launch(folder, flags)) {
            recovering.await(afterWord);
            night.pauseUpTo(afterWord.equals("Ready") ? 2 : 10);
        }
    }
}
