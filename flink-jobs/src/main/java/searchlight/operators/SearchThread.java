package searchlight.operators;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import searchlight.stream.BeamMessage;
import searchlight.stream.LaneReader;
import searchlight.stream.Order;

/** Reads and searches a subtask's lanes on a thread of its own, and hands back each step. Another thread calls it. */
final class SearchThread implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);

    /** With this many steps not yet taken, the search waits for the stages after it. */
    private static final int MOST_STEPS = 256;

    private record Taken(int lane, LaneStore.Saved saved) {}

    private final Surroundings around;
    private final SearchMetrics metrics;
    private final Supplier<LaneReader> readers;
    private final Runnable onStep;
    private final Thread thread;

    private final Queue<Taken> newLanes = new ConcurrentLinkedQueue<>();
    private final Queue<Order> newOrders = new ConcurrentLinkedQueue<>();
    private final BlockingQueue<LaneStep> steps = new ArrayBlockingQueue<>(MOST_STEPS);
    private final Map<Integer, Long> lookAtMs = new HashMap<>();
    private long nextLookMs = LaneStep.NEVER;
    private volatile boolean closed;
    private volatile @Nullable Throwable failure;

    /** @param onStep is called, on the search's thread, when there is something for {@link #nextStep} */
    SearchThread(
            String name, Surroundings around, SearchMetrics metrics, Supplier<LaneReader> readers, Runnable onStep) {
        this.around = around;
        this.metrics = metrics;
        this.readers = readers;
        this.onStep = onStep;
        thread = new Thread(this::run, name);
        thread.setDaemon(true);
    }

    void start() {
        thread.start();
    }

    /** Goes on with a lane after the last record that its state has seen. */
    void follow(int lane, LaneStore.Saved saved) {
        newLanes.add(new Taken(lane, saved));
    }

    void obey(Order order) {
        newOrders.add(order);
    }

    /** Null if there is none yet. Throws what ended the search. */
    @Nullable
    LaneStep nextStep() throws IOException {
        Throwable fault = failure;
        if (fault instanceof Error error) {
            throw error;
        } else if (fault != null) {
            throw new IOException("the search of the beams failed", fault);
        }
        return steps.poll();
    }

    /** Returns once the beams have given up their memory, which a restart needs, however often Flink interrupts it. */
    @Override
    public void close() {
        closed = true;
        boolean interrupted = false;
        while (thread.isAlive()) {
            thread.interrupt();
            try {
                thread.join(POLL.toMillis());
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try (Lanes lanes = new Lanes(around, metrics);
                LaneReader reader = readers.get()) {
            while (!closed) {
                takeNewLanes(lanes, reader);
                for (BeamMessage message : reader.poll(POLL)) {
                    takeNewOrders();
                    Optional<LaneStep> step = lanes.take(message, System.currentTimeMillis());
                    if (step.isPresent()) {
                        handBack(step.get());
                    }
                }
                takeNewOrders();
                lookForSilence(lanes);
            }
        } catch (Throwable fault) {
            if (!closed) {
                failure = fault;
                onStep.run();
            }
        }
    }

    private void takeNewLanes(Lanes lanes, LaneReader reader) {
        for (Taken taken = newLanes.poll(); taken != null; taken = newLanes.poll()) {
            LaneMark mark = taken.saved().mark();
            lanes.restore(taken.lane(), taken.saved());
            reader.follow(taken.lane(), mark == null ? 0 : mark.offset() + 1);
            if (!taken.saved().scans().isEmpty()) {
                lookAt(taken.lane(), 0);
            }
        }
    }

    private void takeNewOrders() {
        for (Order order = newOrders.poll(); order != null; order = newOrders.poll()) {
            around.orders().add(order);
            around.orders().prune(System.currentTimeMillis());
        }
    }

    private void lookForSilence(Lanes lanes) throws IOException, InterruptedException {
        long nowMs = System.currentTimeMillis();
        if (nowMs < nextLookMs) {
            return;
        }
        for (var lane : List.copyOf(lookAtMs.entrySet())) {
            if (lane.getValue() <= nowMs) {
                handBack(lanes.look(lane.getKey(), nowMs));
            }
        }
        nextLookMs = lookAtMs.values().stream().reduce(LaneStep.NEVER, Math::min);
    }

    private void handBack(LaneStep step) throws InterruptedException {
        lookAt(step.lane(), step.lookAtMs());
        steps.put(step);
        onStep.run();
    }

    private void lookAt(int lane, long timeMs) {
        lookAtMs.put(lane, timeMs);
        nextLookMs = Math.min(nextLookMs, timeMs);
    }
}
