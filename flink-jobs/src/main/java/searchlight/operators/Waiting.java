package searchlight.operators;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What the cross-beam stage has been kept waiting for in one scan. The list is changed in place.
 *
 * @param firstArrivalMs when the broker took the first record that has been heard of the scan
 * @param leads each sky time that some beam has reached and the watermark has not, in order
 * @param movedAtMs when, by the wall clock, the watermark last rose
 * @param unfinished whether a beam has timed out, so that the scan may yet go on
 */
public record Waiting(long firstArrivalMs, List<Lead> leads, long movedAtMs, boolean unfinished) {
    /** The leading beam reached {@code skyS} with data to {@code receivedS}, which the broker took at {@code arrivalMs}. */
    public record Lead(double skyS, double receivedS, long arrivalMs) {}

    static Waiting start(long arrivalMs, long nowMs) {
        return new Waiting(arrivalMs, new ArrayList<>(), nowMs, false);
    }

    Waiting copy() {
        return new Waiting(firstArrivalMs, new ArrayList<>(leads), movedAtMs, unfinished);
    }

    Waiting after(Progress progress) {
        // A beam that ends early says nothing of when the others should end.
        double skyS = Math.min(progress.completeS(), progress.receivedS());
        if (leads.isEmpty() || skyS > leads.get(leads.size() - 1).skyS()) {
            leads.add(new Lead(skyS, progress.receivedS(), progress.arrivalMs()));
        }
        return new Waiting(
                Math.min(firstArrivalMs, progress.arrivalMs()), leads, movedAtMs, unfinished || progress.timedOut());
    }

    Waiting movedAt(long nowMs) {
        return new Waiting(firstArrivalMs, leads, nowMs, unfinished);
    }

    /** The earliest lead that the watermark has not reached; those before it are forgotten. */
    Optional<Lead> oldestAbove(double watermarkS) {
        while (!leads.isEmpty() && leads.get(0).skyS() <= watermarkS) {
            leads.remove(0);
        }
        return leads.stream().findFirst();
    }
}
