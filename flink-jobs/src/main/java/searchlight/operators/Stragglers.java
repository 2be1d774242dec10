package searchlight.operators;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;

/**
 * Decides when to go on without a beam. It is late if it has not kept up with the leading beam although the job has read
 * all that it had sent by the deadline. A backlog in the job therefore makes no beam late, and nor does an outage of the
 * broker or of the job, after which the wait starts again. The broker is asked on another thread, so no call waits for it.
 */
final class Stragglers implements AutoCloseable {
    /** How soon to look again for an answer that is on its way. */
    private static final long ANSWER_MS = 20;

    private enum Answer {
        ALL_READ,
        SOME_UNREAD,
        OUTAGE
    }

    private record Question(Set<Integer> behind, long deadlineMs, CompletableFuture<Answer> answer) {}

    private final Archive.Arrivals arrivals;
    private final Patience patience;
    private final ExecutorService asker;

    /** By scan. */
    private final Map<String, Question> asked = new HashMap<>();

    private long heardAtMs = Long.MIN_VALUE;
    private long outageEndMs;
    private long answeredAtMs;

    /** @param asker has one thread, and is shut down on closing */
    Stragglers(Archive.Arrivals arrivals, Patience patience, ExecutorService asker) {
        this.arrivals = arrivals;
        this.patience = patience;
        this.asker = asker;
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

    /** When {@link #areLate} is next worth calling; no sooner than a time, unless an answer is on its way. */
    long askAtMs(String scan, Waiting.Lead lead, long earliestMs, long nowMs) {
        Question open = asked.get(scan);
        if (open != null && open.deadlineMs() == deadlineMs(lead)) {
            return nowMs + ANSWER_MS;
        }
        return Math.max(earliestMs, Math.max(deadlineMs(lead), answeredAtMs + Patience.RECHECK_MS));
    }

    /**
     * Whether every one of the beams that have not reached a lead is known to be late.
     *
     * @param nextOffsets the next record that the job will read of each beam that it has heard of in this scan
     */
    boolean areLate(
            String scan,
            List<Integer> behind,
            Map<Integer, Long> nextOffsets,
            Waiting.Lead lead,
            Waiting waiting,
            long nowMs) {
        long deadlineMs = deadlineMs(lead);
        Question question = asked.get(scan);
        if (question != null && question.answer().isDone()) {
            asked.remove(scan);
            if (question.deadlineMs() != deadlineMs || !question.behind().containsAll(behind)) {
                noteOutage(question, nowMs);
                return areLate(scan, behind, nextOffsets, lead, waiting, nowMs);
            }
        } else if (question == null && nowMs >= deadlineMs) {
            long startMs = waiting.firstArrivalMs();
            question = new Question(
                    Set.copyOf(behind),
                    deadlineMs,
                    CompletableFuture.supplyAsync(() -> ask(behind, nextOffsets, startMs, deadlineMs), asker));
        }
        if (question == null) {
            return false;
        } else if (!question.answer().isDone()) {
            asked.put(scan, question);
            return false;
        }
        answeredAtMs = nowMs;
        return !noteOutage(question, nowMs)
                && (question.answer().join() == Answer.ALL_READ
                        || nowMs >= Math.max(waiting.movedAtMs(), outageEndMs) + patience.lastResortMs());
    }

    /** For a scan that waits for no beam. */
    void dropQuestion(String scan) {
        asked.remove(scan);
    }

    @Override
    public void close() {
        asker.shutdownNow();
        arrivals.close();
    }

    private long deadlineMs(Waiting.Lead lead) {
        return Math.max(lead.arrivalMs(), outageEndMs) + patience.beamWaitMs();
    }

    private boolean noteOutage(Question answered, long nowMs) {
        boolean outage = answered.answer().join() == Answer.OUTAGE;
        if (outage) {
            outageEndMs = nowMs + Patience.ASKING_MS;
        }
        return outage;
    }

    /** In a backlog any one beam mostly settles it, and spares the broker a question about thousands. */
    private Answer ask(List<Integer> behind, Map<Integer, Long> nextOffsets, long startMs, long deadlineMs) {
        Answer first =
                behind.size() <= 1 ? Answer.ALL_READ : askOf(behind.subList(0, 1), nextOffsets, startMs, deadlineMs);
        return first == Answer.ALL_READ ? askOf(behind, nextOffsets, startMs, deadlineMs) : first;
    }

    private Answer askOf(List<Integer> beams, Map<Integer, Long> nextOffsets, long startMs, long deadlineMs) {
        Optional<Map<Integer, Long>> atStart = arrivals.offsetsAt(beams, startMs);
        Optional<Map<Integer, Long>> atDeadline = atStart.flatMap(unused -> arrivals.offsetsAt(beams, deadlineMs));
        if (atStart.isEmpty() || atDeadline.isEmpty()) {
            return Answer.OUTAGE;
        }
        boolean allRead = beams.stream().allMatch(beam -> {
            long nextOffset = nextOffsets.getOrDefault(beam, atStart.get().getOrDefault(beam, 0L));
            return nextOffset >= atDeadline.get().getOrDefault(beam, 0L);
        });
        return allRead ? Answer.ALL_READ : Answer.SOME_UNREAD;
    }
}
