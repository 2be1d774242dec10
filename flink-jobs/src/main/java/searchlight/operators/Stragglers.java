package searchlight.operators;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Decides when to go on without a beam. It is late if it has not kept up with the leading beam although the job has read
 * all that it had sent by the deadline. A backlog in the job therefore makes no beam late, and nor does an outage of the
 * broker or of the job, after which the wait starts again.
 */
final class Stragglers implements AutoCloseable {
    private final Archive.Arrivals arrivals;
    private final Patience patience;

    private long heardAtMs = Long.MIN_VALUE;
    private long outageEndMs;
    private long askedAtMs;

    Stragglers(Archive.Arrivals arrivals, Patience patience) {
        this.arrivals = arrivals;
        this.patience = patience;
    }

    /** Takes a timer that comes before the operator's first record as the end of an outage. */
    void wake(long nowMs) {
        if (heardAtMs == Long.MIN_VALUE) {
            heard(nowMs);
        }
    }

    /** And likewise a record that ends a silence of all beams: the broker may have gone down between two of their blocks. */
    void heard(long nowMs) {
        if (heardAtMs < nowMs - patience.beamWaitMs()) {
            outageEndMs = Math.max(outageEndMs, nowMs);
        }
        heardAtMs = nowMs;
    }

    /** When {@link #areLate} is next worth asking. */
    long askAtMs(Waiting.Lead lead) {
        return Math.max(deadlineMs(lead), askedAtMs + Patience.RECHECK_MS);
    }

    /**
     * Whether every one of the beams that have not reached a lead is late.
     *
     * @param nextOffsets the next record that the job will read of each beam that it has heard of in this scan
     */
    boolean areLate(
            List<Integer> behind, Map<Integer, Long> nextOffsets, Waiting.Lead lead, Waiting waiting, long nowMs) {
        if (nowMs < deadlineMs(lead)) {
            return false;
        }
        askedAtMs = nowMs;
        // In a backlog any one beam mostly settles it, and spares the broker a question about thousands.
        return (behind.size() <= 1 || haveNothingUnread(behind.subList(0, 1), nextOffsets, lead, waiting, nowMs))
                && haveNothingUnread(behind, nextOffsets, lead, waiting, nowMs);
    }

    private long deadlineMs(Waiting.Lead lead) {
        return Math.max(lead.arrivalMs(), outageEndMs) + patience.beamWaitMs();
    }

    private boolean haveNothingUnread(
            List<Integer> behind, Map<Integer, Long> nextOffsets, Waiting.Lead lead, Waiting waiting, long nowMs) {
        Optional<Map<Integer, Long>> atStart = arrivals.offsetsAt(behind, waiting.firstArrivalMs());
        Optional<Map<Integer, Long>> atDeadline =
                atStart.flatMap(unused -> arrivals.offsetsAt(behind, deadlineMs(lead)));
        if (atStart.isEmpty() || atDeadline.isEmpty()) {
            outageEndMs = nowMs + Patience.ASKING_MS;
            return false;
        }
        if (nowMs >= Math.max(waiting.movedAtMs(), outageEndMs) + patience.lastResortMs()) {
            return true;
        }
        return behind.stream().allMatch(beam -> {
            long nextOffset = nextOffsets.getOrDefault(beam, atStart.get().getOrDefault(beam, 0L));
            return nextOffset >= atDeadline.get().getOrDefault(beam, 0L);
        });
    }

    @Override
    public void close() {
        arrivals.close();
    }
}
