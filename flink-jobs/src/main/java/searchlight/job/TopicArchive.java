package searchlight.job;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import searchlight.domain.RawBeam;
import searchlight.kafka.Broker;
import searchlight.kafka.ControlTopic;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.TopicBeam;
import searchlight.operators.Archive;
import searchlight.stream.BeamPlace;
import searchlight.stream.Losses;
import searchlight.stream.Order;

/** The topics as the job's memory. */
record TopicArchive(KafkaAccess access) implements Archive {
    /** A broker that takes longer than this to answer was probably down when it was asked. */
    private static final long SLOW_ANSWER_MS = 3000;

    @Override
    public RawBeam open(BeamPlace place) {
        return new TopicBeam(access, place);
    }

    @Override
    public RawBeam open(BeamPlace place, Losses losses) {
        return new TopicBeam(access, place, losses);
    }

    @Override
    public List<Order> orders() {
        return ControlTopic.readAll(access);
    }

    @Override
    public Optional<Arrivals> arrivals() {
        return Optional.of(new Arrivals() {
            /** Connected on first use, which on a good night never comes. */
            private @Nullable Broker broker;

            private boolean closed;

            @Override
            public Optional<Map<Integer, Long>> offsetsAt(Collection<Integer> lanes, long timeMs) {
                try {
                    long askedMs = System.currentTimeMillis();
                    Map<Integer, Long> offsets = connected().offsetsAt(lanes, timeMs);
                    return System.currentTimeMillis() - askedMs < SLOW_ANSWER_MS
                            ? Optional.of(offsets)
                            : Optional.empty();
                } catch (RetriableException outage) {
                    return Optional.empty();
                }
            }

            @Override
            public synchronized void close() {
                closed = true;
                if (broker != null) {
                    broker.close();
                }
            }

            private synchronized Broker connected() {
                if (closed) {
                    throw new IllegalStateException("the stage has ended");
                } else if (broker == null) {
                    broker = new Broker(access);
                }
                return broker;
            }
        });
    }
}
