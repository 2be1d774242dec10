package searchlight.search;

import java.util.ArrayDeque;
import java.util.Deque;
import searchlight.dedisperse.Method;
import searchlight.domain.Band;
import searchlight.settings.Settings;

/** Keeps the tables of its owner's last few plans, which would otherwise go between one scan and the next. */
public final class RecentPlans {
    private static final int KEPT = 3;

    private final Deque<CompiledPlan> kept = new ArrayDeque<>();

    /** Builds the tables for a band unless some search has them, and holds on to them. */
    @SuppressWarnings("ReferenceEquality") // there is one of each
    public synchronized void keep(Band band, Settings settings) {
        CompiledPlan plan = CompiledPlan.of(PulseSearch.plan(band, settings), settings.get(Method.SETTING));
        kept.removeIf(known -> known == plan);
        kept.addFirst(plan);
        if (kept.size() > KEPT) {
            kept.removeLast();
        }
    }

    public synchronized void clear() {
        kept.clear();
    }
}
