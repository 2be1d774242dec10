package searchlight.operators;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides when a beam has stopped for good. That takes a broker which answers and holds nothing unread for it, so neither
 * a backlog nor an outage ends a scan.
 */
final class Silence implements AutoCloseable {
    private final Archive.Arrivals arrivals;
    private final Patience patience;
    private final Map<Integer, Long> heardAtMs = new HashMap<>();

    private long outageEndMs;

    /** The broker's last answer: the end of each lane that was overdue. */
    private Map<Integer, Long> ends = Map.of();

    private long askedAtMs;

    Silence(Archive.Arrivals arrivals, Patience patience) {
        this.arrivals = arrivals;
        this.patience = patience;
    }

    /** Notes a record, and says when the lane times out if no other comes. */
    long heard(int lane, long nowMs) {
        heardAtMs.put(lane, nowMs);
        return timeoutAtMs(lane);
    }

    long timeoutAtMs(int lane) {
        return silentSinceMs(lane) + patience.scanTimeoutMs();
    }

    long forgetAtMs(int lane, long nowMs) {
        heardAtMs.putIfAbsent(lane, nowMs);
        return timeoutAtMs(lane) + Patience.LINGER_MS;
    }

    boolean hasTimedOut(int lane, long lastOffset, long nowMs) {
        heardAtMs.putIfAbsent(lane, nowMs); // after a restart the wait starts again
        if (nowMs < timeoutAtMs(lane)) {
            return false;
        }
        if (!ends.containsKey(lane) || askedAtMs < timeoutAtMs(lane) || nowMs >= askedAtMs + Patience.RECHECK_MS) {
            // Beams fall silent together, so one question serves thousands.
            List<Integer> overdue = heardAtMs.keySet().stream()
                    .filter(other -> nowMs >= timeoutAtMs(other))
                    .toList();
            var answer = arrivals.offsetsAt(overdue, Long.MAX_VALUE);
            if (answer.isEmpty()) {
                outageEndMs = nowMs + Patience.ASKING_MS;
                return false;
            }
            ends = answer.get();
            askedAtMs = nowMs;
        }
        return ends.getOrDefault(lane, 0L) <= lastOffset + 1 || nowMs >= silentSinceMs(lane) + patience.lastResortMs();
    }

    @Override
    public void close() {
        arrivals.close();
    }

    private long silentSinceMs(int lane) {
        return Math.max(outageEndMs, heardAtMs.getOrDefault(lane, 0L));
    }
}
