package searchlight.rings;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.stream.Outlet;

/** Takes a ring's scans to an outlet that may break. Meanwhile blocks are dropped, and another thread makes a new outlet. */
final class Delivery implements Ring.Sink, AutoCloseable {
    private static final long RETRY_MS = 500;

    /** Of the scans that end during one outage, so many are still accounted for. */
    private static final int MOST_UNENDED = 100;

    private interface Call {
        void on(Outlet outlet) throws IOException, InterruptedException;
    }

    private final Supplier<Outlet> outlets;
    private final Consumer<String> notes;
    private final Deque<Call> unended = new ArrayDeque<>();

    private @Nullable Outlet outlet;
    private @Nullable CompletableFuture<Outlet> coming;
    private @Nullable ScanFeed feed;
    private boolean complained;
    private int begun;
    private int ended;

    /** @param outlets throws a {@link BadInputException} while the broker does not answer */
    Delivery(Supplier<Outlet> outlets, Consumer<String> notes) {
        this.outlets = outlets;
        this.notes = notes;
    }

    /** Makes the first outlet. If that fails, it either throws or counts as an outage. */
    void connect(boolean patient) {
        try {
            outlet = outlets.get();
        } catch (BadInputException e) {
            if (!patient) {
                throw e;
            }
            lose(e);
        }
    }

    boolean isConnected() {
        return outlet != null;
    }

    /** How many scans have begun, and how many have ended with all accounted for. */
    int begun() {
        return begun;
    }

    int ended() {
        return ended;
    }

    /** Notices an outage, or its end. Says whether one has just ended. */
    boolean tend() throws InterruptedException {
        if (outlet != null) {
            attempt(Outlet::check);
            return false;
        } else if (coming == null) {
            coming = CompletableFuture.supplyAsync(
                    outlets,
                    CompletableFuture.delayedExecutor(RETRY_MS, TimeUnit.MILLISECONDS, Delivery::inBackground));
        }
        if (!coming.isDone()) {
            return false;
        }
        try {
            outlet = coming.join();
        } catch (CompletionException e) {
            if (!(e.getCause() instanceof BadInputException)) {
                throw e;
            }
        }
        coming = null;
        while (!unended.isEmpty() && attempt(unended.getFirst())) {
            unended.removeFirst();
            ended++;
        }
        ScanFeed current = feed;
        if (current != null) {
            attempt(to -> current.join(to, true));
        }
        if (outlet != null) {
            notes.accept("The broker answers again");
            complained = false;
        }
        return outlet != null;
    }

    @Override
    public void begin(RingScan scan) throws InterruptedException {
        ScanFeed next = new ScanFeed(scan, notes);
        attempt(to -> next.join(to, false));
        feed = next;
        begun++;
    }

    @Override
    public boolean knowsThePast() {
        return feed().knowsThePast();
    }

    @Override
    public long sampleAt(long nanos) {
        return feed().sampleAt(nanos);
    }

    @Override
    public boolean wants(int beam, long endSample) {
        return outlet != null && feed().wants(beam, endSample);
    }

    @Override
    public void write(int beam, long firstSample, byte[] spectra, int count) throws InterruptedException {
        attempt(to -> feed().write(to, beam, firstSample, spectra, count));
    }

    @Override
    public void reached(long sample) {
        feed().reached(sample);
    }

    @Override
    public void end(String why) throws InterruptedException {
        ScanFeed last = feed;
        feed = null;
        if (last == null) {
            return;
        }
        if (attempt(to -> last.end(to, why))) {
            ended++;
        } else if (unended.size() < MOST_UNENDED) {
            unended.add(to -> {
                last.join(to, true);
                last.end(to, why);
            });
        }
    }

    void flush() throws InterruptedException {
        attempt(Outlet::flush);
    }

    @Override
    public void close() {
        if (outlet != null) {
            outlet.close();
        }
        if (coming != null) {
            var unused = coming.thenAccept(Outlet::close);
        }
    }

    /** Says whether there was an outlet, and it held. */
    private boolean attempt(Call call) throws InterruptedException {
        Outlet to = outlet;
        try {
            if (to != null) {
                call.on(to);
            }
        } catch (IOException e) {
            outlet = null;
            Objects.requireNonNull(to).close();
            lose(e);
        }
        return outlet != null;
    }

    private void lose(Exception why) {
        if (!complained) {
            notes.accept("Waiting for the broker, and losing what the ring cannot hold: " + why.getMessage());
        }
        complained = true;
    }

    private ScanFeed feed() {
        return Objects.requireNonNull(feed, "no scan has begun");
    }

    private static void inBackground(Runnable task) {
        Thread thread = new Thread(task, "reaching the broker");
        thread.setDaemon(true);
        thread.start();
    }
}
