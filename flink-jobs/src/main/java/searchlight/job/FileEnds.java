package searchlight.job;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BeamSource;
import searchlight.domain.RawBeam;
import searchlight.operators.Archive;
import searchlight.operators.LaneKeys;
import searchlight.results.Result;
import searchlight.stream.BeamMessage;
import searchlight.stream.BeamPlace;
import searchlight.stream.Order;

/**
 * Feeds the job from files or a simulation, and hands its results to a listener in the same process. Only tickets pass
 * through Flink: the search reads the samples itself, straight into its own buffer.
 */
public final class FileEnds implements JobEnds, AutoCloseable {
    private final List<BeamSource> beams;
    private final int parallelism;
    private final int beamsAtOnce;
    private final Caller caller;
    private @Nullable DataStream<Long> start;

    /**
     * @param beams grouped by scan
     * @param beamsAtOnce how many beams of a scan may be open together
     */
    public FileEnds(List<BeamSource> beams, int parallelism, int beamsAtOnce, Consumer<Result> listener) {
        this.beams = List.copyOf(beams);
        this.parallelism = parallelism;
        this.beamsAtOnce = beamsAtOnce;
        this.caller = Caller.of(listener);
    }

    /** Ends the search where it is. The events that it has found are still judged and filed, and then the job ends. */
    public void giveUp() {
        caller.giveUp();
    }

    @Override
    public DataStream<BeamMessage> beams(StreamExecutionEnvironment env) {
        return start(env)
                .flatMap(new Tickets(beams, beamsAtOnce, caller))
                .setParallelism(1)
                .name("Beams");
    }

    @Override
    public DataStream<Order> orders(StreamExecutionEnvironment env) {
        return start(env)
                .<Order>flatMap((once, none) -> {}, TypeInformation.of(Order.class))
                .setParallelism(1)
                .name("No orders");
    }

    @Override
    public Archive archive() {
        return new Files(beams, caller);
    }

    @Override
    public Sink<Result> sink() {
        return new ListenerSink(caller);
    }

    @Override
    public LaneKeys laneKeys() {
        return new LaneKeys(parallelism);
    }

    @Override
    public boolean isLive() {
        return false;
    }

    @Override
    public void close() {
        caller.release();
    }

    private DataStream<Long> start(StreamExecutionEnvironment env) {
        if (start == null) {
            start = env.fromSequence(0, 0).setParallelism(1).name("Files");
        }
        return start;
    }

    private record Files(List<BeamSource> beams, Caller caller) implements Archive {
        @Override
        public boolean isGivenUp() {
            return caller.hasGivenUp();
        }

        @Override
        public RawBeam open(BeamPlace place) throws IOException {
            return beams.get(place.lane()).open();
        }

        @Override
        public List<Order> orders() {
            return List.of();
        }

        @Override
        public Optional<Arrivals> arrivals() {
            return Optional.empty();
        }
    }
}
