package searchlight.job;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.RetriableException;
import searchlight.domain.BadInputException;
import searchlight.settings.Setting;
import searchlight.settings.Settings;
import searchlight.text.Faults;

/** Lets a job start before its Kafka: before the broker has a name, answers, has its peers, or has the topics. */
public final class KafkaWait {
    private static final String FOREVER = "forever";
    private static final int LONGEST_S = 31_536_000;

    /** In seconds. */
    public static final Setting<Long> LIMIT_S = Setting.of(
            "kafka-wait-s",
            "N|" + FOREVER,
            FOREVER,
            "How long to go on trying a broker or a topic that is not there yet.",
            KafkaWait::parse);

    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final Duration REMINDER = Duration.ofMinutes(1);

    private KafkaWait() {}

    /**
     * Repeats an attempt until it succeeds. A fault that time cannot mend, such as a refused login, is thrown at once,
     * and any other when the time is up.
     *
     * @param say is told what is awaited, whenever that changes and every minute
     */
    public static <T> T until(Supplier<T> attempt, Settings settings, Consumer<String> say)
            throws InterruptedException {
        long limitS = settings.get(LIMIT_S);
        long startNanos = System.nanoTime();
        long saidNanos = startNanos;
        String said = "";
        while (true) {
            try {
                T ready = attempt.get();
                if (!said.isEmpty()) {
                    say.accept("Kafka is ready, after " + since(startNanos).toSeconds() + " s");
                }
                return ready;
            } catch (RuntimeException fault) {
                if (!mayPass(fault) || since(startNanos).toSeconds() >= limitS) {
                    throw fault;
                }
                String reason = Faults.printable(String.valueOf(fault.getMessage()));
                if (!reason.equals(said) || since(saidNanos).compareTo(REMINDER) >= 0) {
                    say.accept("Waiting for Kafka" + (limitS > LONGEST_S ? "" : " for up to " + limitS + " s") + ": "
                            + reason);
                    said = reason;
                    saidNanos = System.nanoTime();
                }
            }
            Thread.sleep(PAUSE.toMillis());
        }
    }

    /** Kafka refuses a topic for good while it has fewer brokers than the topic needs copies, but brokers start one by one. */
    private static boolean mayPass(Throwable fault) {
        return fault instanceof RetriableException
                || fault instanceof InvalidReplicationFactorException
                || (fault.getCause() != null && mayPass(fault.getCause()));
    }

    private static Duration since(long nanos) {
        return Duration.ofNanos(System.nanoTime() - nanos);
    }

    private static long parse(String text) {
        if (text.equalsIgnoreCase(FOREVER)) {
            return Long.MAX_VALUE;
        }
        if (!text.matches("[0-9]{1,8}") || Long.parseLong(text) > LONGEST_S) {
            throw new BadInputException("expected whole seconds from 0 to " + LONGEST_S + ", or " + FOREVER + ", not "
                    + Faults.quote(text));
        }
        return Long.parseLong(text);
    }
}
