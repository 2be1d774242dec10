package searchlight.job;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import searchlight.results.Result;

/** The program in this process that runs a search of files. Flink copies operators, so the copies find it by a number. */
record Caller(long number) implements Serializable {
    private record Line(Consumer<Result> listener, AtomicBoolean givenUp) {}

    private static final AtomicLong NUMBERS = new AtomicLong();
    private static final Map<Long, Line> LINES = new ConcurrentHashMap<>();

    /** It is to be {@linkplain #release released}. */
    static Caller of(Consumer<Result> listener) {
        Caller caller = new Caller(NUMBERS.incrementAndGet());
        LINES.put(caller.number, new Line(listener, new AtomicBoolean()));
        return caller;
    }

    Consumer<Result> listener() {
        return line().listener();
    }

    void giveUp() {
        line().givenUp().set(true);
    }

    boolean hasGivenUp() {
        return line().givenUp().get();
    }

    void release() {
        LINES.remove(number);
    }

    private Line line() {
        return Objects.requireNonNull(LINES.get(number), "the job runs in another process");
    }
}
