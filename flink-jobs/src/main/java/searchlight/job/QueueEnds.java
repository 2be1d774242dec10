package searchlight.job;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import searchlight.domain.RawBeam;
import searchlight.operators.Archive;
import searchlight.operators.LaneKeys;
import searchlight.results.Result;
import searchlight.stream.BeamMessage;
import searchlight.stream.BeamPlace;
import searchlight.stream.Losses;
import searchlight.stream.Order;

/** Feeds the job with blocks as a program in the same process gets them, and hands it the results. Nothing is saved. */
public final class QueueEnds implements JobEnds, AutoCloseable {
    /** The program's side. It is called by the job's threads. */
    public interface Feeder {
        /** Waits for the next message; empty after the last. */
        Optional<BeamMessage> next() throws InterruptedException;

        /** What is still kept of a beam. */
        RawBeam open(BeamPlace place, Losses losses) throws IOException;
    }

    private static final Map<Caller, Feeder> FEEDERS = new ConcurrentHashMap<>();

    private final Caller caller;
    private final int parallelism;

    public QueueEnds(Feeder feeder, int parallelism, Consumer<Result> listener) {
        this.caller = Caller.of(listener);
        this.parallelism = parallelism;
        FEEDERS.put(caller, feeder);
    }

    @Override
    public DataStream<BeamMessage> beams(StreamExecutionEnvironment env) {
        Fed fed = new Fed(caller);
        return once(env, "Ring")
                .<BeamMessage>flatMap((start, out) -> fed.pour(out), TypeInformation.of(BeamMessage.class))
                .setParallelism(1)
                .name("Beams");
    }

    @Override
    public DataStream<Order> orders(StreamExecutionEnvironment env) {
        return once(env, "No orders")
                .<Order>flatMap((start, none) -> {}, TypeInformation.of(Order.class))
                .setParallelism(1);
    }

    @Override
    public Archive archive() {
        return new Fed(caller);
    }

    @Override
    public Sink<Result> sink() {
        return new ListenerSink(caller);
    }

    @Override
    public LaneKeys laneKeys() {
        return new LaneKeys(parallelism);
    }

    /** Nothing can be late, and the input ends when the program says. */
    @Override
    public boolean isLive() {
        return false;
    }

    @Override
    public void close() {
        FEEDERS.remove(caller);
        caller.release();
    }

    private static DataStream<Long> once(StreamExecutionEnvironment env, String name) {
        return env.fromSequence(0, 0).setParallelism(1).name(name);
    }

    private record Fed(Caller caller) implements Archive {
        void pour(Collector<BeamMessage> out) throws InterruptedException {
            for (var next = feeder().next(); next.isPresent(); next = feeder().next()) {
                out.collect(next.get());
            }
        }

        @Override
        public RawBeam open(BeamPlace place) throws IOException {
            return open(place, Losses.UNHEARD);
        }

        @Override
        public RawBeam open(BeamPlace place, Losses losses) throws IOException {
            return feeder().open(place, losses);
        }

        @Override
        public List<Order> orders() {
            return List.of();
        }

        @Override
        public Optional<Arrivals> arrivals() {
            return Optional.empty();
        }

        private Feeder feeder() {
            return Objects.requireNonNull(FEEDERS.get(caller), "the job runs in another process");
        }
    }
}
