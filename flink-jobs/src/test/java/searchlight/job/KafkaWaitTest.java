package searchlight.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.domain.BadInputException;
import searchlight.kafka.KafkaAccess;
import searchlight.settings.Settings;

@Timeout(120)
class KafkaWaitTest {
    private final List<String> said = new ArrayList<>();

    @Test
    void eachReasonToWaitIsSaidOnceAndThenTheJobGoesOn() throws InterruptedException {
        Supplier<String> attempt = failing(
                new TimeoutException("silent"),
                new TimeoutException("silent"),
                new InvalidReplicationFactorException("one broker of three"));

        assertThat(KafkaWait.until(attempt, Settings.DEFAULTS, said::add)).isEqualTo("ready");
        assertThat(said)
                .map(line -> line.replaceAll("\\d+", "N"))
                .containsExactly(
                        "Waiting for Kafka: silent",
                        "Waiting for Kafka: one broker of three",
                        "Kafka is ready, after N s");
    }

    /** On Kubernetes a broker has no name until its operator has made the service. This one is no host's, nor looked up. */
    @Test
    void aBrokerWhoseNameDoesNotResolveIsAwaitedUntilTheTimeIsUp() {
        Settings settings = Settings.DEFAULTS.with(KafkaWait.LIMIT_S, "2");
        KafkaAccess access = KafkaAccess.of("[::1::]:9092");

        assertThatThrownBy(() -> KafkaWait.until(() -> KafkaEnds.prepare(access, settings), settings, said::add))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("cannot find");
        assertThat(said).singleElement().asString().startsWith("Waiting for Kafka for up to 2 s: --kafka: cannot find");
    }

    @Test
    void whatTimeCannotMendIsThrownAtOnce() {
        var refused = new SaslAuthenticationException("wrong password");
        assertThatThrownBy(() -> KafkaWait.until(failing(refused), Settings.DEFAULTS, said::add))
                .isSameAs(refused);
        assertThatThrownBy(() -> SearchJob.main(new String[] {"--kafka", "127.0.0.1:99999"}))
                .hasMessageContaining("Check the host and the port");
        assertThat(said).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1", "soon", "1.5", "99999999"})
    void aLimitThatIsNoTimeIsRefused(String limit) {
        assertThatThrownBy(() -> SearchJob.main(new String[] {"--kafka", "127.0.0.1:99999", "--kafka-wait-s", limit}))
                .hasMessageContainingAll("kafka-wait-s", "forever", limit);
    }

    private static Supplier<String> failing(RuntimeException... faults) {
        Iterator<RuntimeException> left = List.of(faults).iterator();
        return () -> {
            if (left.hasNext()) {
                throw left.next();
            }
            return "ready";
        };
    }
}
