package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static searchlight.cli.SecureBroker.PASSWORD;
import static searchlight.cli.SecureBroker.STORE_PASSWORD;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import searchlight.results.Notice;

/** The job jar on a standalone cluster, and the commands, against a broker that demands TLS and SASL. */
@Timeout(value = 30, unit = TimeUnit.MINUTES)
class ClusterIT {
    @TempDir
    static Path folder;

    private static SecureBroker broker;

    @BeforeAll
    static void startBroker() throws Exception {
        broker = new SecureBroker(folder);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void theJobSurvivesKillsAndAChangeOfParallelismAndKeepsItsSecrets() throws Exception {
        Object[] arguments = {broker.flags(PASSWORD), Night.FLAGS, "--beams 3"};
        try (StandaloneFlink flink = new StandaloneFlink(folder.resolve("flink"), 2)) {
            flink.run(2, arguments).succeeds();
            try (Night night = new Night(broker.access())) {
                for (int kill = 0; kill < Night.KILLS; kill++) {
                    night.awaitMoment();
                    flink.replaceTaskManager();
                    night.awaitMoment();
                    broker.kill();
                    broker.start();
                }
                night.awaitMoment();
                assertThat(pages(flink.web())).contains("Search each beam").doesNotContain(PASSWORD, STORE_PASSWORD);
                flink.runThroughRest(1, flink.stopWithSavepoint(), arguments, "--out", folder.resolve("out"));
                assertThat(night.await(Notice.Kind.FILED, Notice.Kind.FILE_FAULT))
                        .as("a TaskManager can draw and write a trigger's files")
                        .matches(notice -> notice.is(Notice.Kind.FILED));
                night.assertNothingIsLostOrDoubled();
            }
            Invocation.of("set snr-min=12", broker.flags(PASSWORD)).succeeds();
            assertThat(Invocation.of("triggers --from-start --idle-exit 0", broker.flags(PASSWORD))
                            .succeeds()
                            .out()
                            .lines())
                    .isNotEmpty()
                    .as("ONNX Runtime's native library has loaded in each TaskManager, and for each job")
                    .allMatch(trigger -> trigger.matches(".*\"probability\": \\d.*"));
            assertThat(flink.logs()).contains("SASL_SSL").doesNotContain(PASSWORD, STORE_PASSWORD);
        }
    }

    @Test
    void aWrongPasswordIsNamedAsTheCauseAndNotShown() throws IOException {
        Object[] wrong = broker.flags("not-the-password");
        Object[] simulate = {"simulate --channels 16 --seconds 1"};
        Object[] run = {"run --ui-port 0 --metrics-port 0 --state", folder.resolve("state")};
        for (Object command : List.of("triggers", "set snr-min=12", simulate, run)) {
            Invocation refused = Invocation.of(command, wrong);
            assertThat(refused.exitCode()).isEqualTo(2);
            assertThat(refused.err()).contains("refused the login").doesNotContain("not-the-password");
        }
        assertThat(Invocation.of("triggers --verbose", wrong).err())
                .contains("SASL_SSL")
                .doesNotContain("not-the-password", STORE_PASSWORD);
    }

    private static String pages(Web web) throws IOException, InterruptedException {
        String job = web.job();
        StringBuilder pages = new StringBuilder(web.text("/jobmanager/config") + web.text("/jobmanager/environment"));
        for (String page : List.of("", "/config", "/plan", "/exceptions", "/checkpoints", "/jobmanager/config")) {
            pages.append(web.text(job + page));
        }
        return pages.toString();
    }
}
