package searchlight.search;

import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import searchlight.clean.RfiCleaner;
import searchlight.dedisperse.Dedisperser;
import searchlight.dedisperse.Method;
import searchlight.plan.DmPlan;

/** The tables that follow from a plan. The searches that use one share it, and it goes with the last of them. */
record CompiledPlan(Dedisperser dedisperser, Trials trials) {
    private record Key(DmPlan plan, Method method) {}

    private static final Map<Key, WeakReference<CompiledPlan>> IN_USE = new HashMap<>();

    CompiledPlan(DmPlan plan, int stretchSamples, Method method) {
        this(new Dedisperser(plan, stretchSamples, method), new Trials(plan, PulseSearch.WIDEST_S));
    }

    static synchronized CompiledPlan of(DmPlan plan, Method method) {
        IN_USE.values().removeIf(reference -> reference.refersTo(null));
        Key key = new Key(plan, method);
        WeakReference<CompiledPlan> known = IN_USE.get(key);
        CompiledPlan compiled = known == null ? null : known.get();
        if (compiled == null) {
            compiled = new CompiledPlan(plan, RfiCleaner.stretchSamples(plan.band()), method);
            IN_USE.put(key, new WeakReference<>(compiled));
        }
        return compiled;
    }

    /** Whether any of a batch's tracks meets enough data. The others are passed over, however long their sweeps. */
    boolean reaches(Dedisperser.Batch batch, Coverage coverage) {
        // The whole band's trials come first, one for each DM. Most batches fail as a whole.
        SubBand whole = trials.get(0).band();
        double least = trials.get(batch.firstTrial()).sweep();
        return coverage.reaches(whole, least, trials.get(batch.endTrial() - 1).sweep())
                && IntStream.range(batch.firstTrial(), batch.endTrial())
                        .mapToDouble(dm -> trials.get(dm).sweep())
                        .anyMatch(sweep -> coverage.reaches(whole, sweep, sweep));
    }

    List<Trial> trialsOf(Dedisperser.Batch batch) {
        return trials.ofDms(batch.firstTrial(), batch.endTrial());
    }
}
