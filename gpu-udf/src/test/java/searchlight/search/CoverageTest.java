package searchlight.search;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import searchlight.dedisperse.Dedisperser;
import searchlight.dedisperse.History;
import searchlight.dedisperse.Method;
import searchlight.domain.Band;
import searchlight.domain.CleanStretch;
import searchlight.kernels.Backend;
import searchlight.plan.DmPlan;
import searchlight.settings.Settings;

class CoverageTest {
    private static final Band LOW = Band.between(10, 30, 256, 1e-3);
    private static final int SAMPLES = 1024;
    private static final int STRETCHES = 4;

    /** At DM 40 the sweep is 370 times as long as the data, and at DM 160 it is 1400 times. */
    @Test
    void workGrowsWithTheDataAndNotWithTheSweep() {
        long work = seriesSamplesMade(40);

        assertThat(work).isPositive();
        assertThat(seriesSamplesMade(160)).isBetween(work * 9 / 10, work * 11 / 10);
    }

    private static long seriesSamplesMade(int dmMax) {
        DmPlan plan = PulseSearch.plan(LOW, Settings.DEFAULTS.with(DmPlan.DM_MAX, Integer.toString(dmMax)));
        CompiledPlan compiled = new CompiledPlan(plan, SAMPLES, Method.FAST);
        int sweep = History.stretchesOfSweep(plan, plan.highDm(), SAMPLES);
        History history = new History(plan, SAMPLES, 0, Backend.AUTO.kernels());
        Coverage coverage = new Coverage(LOW, SAMPLES, sweep);
        long made = 0;
        for (int s = 0; s < STRETCHES + sweep; s++) {
            if (s < STRETCHES) {
                CleanStretch stretch = history.vacate();
                stretch.live().set(0, LOW.channels());
                history.add(stretch);
            } else {
                history.addEmpty();
            }
            coverage.update(history);
            for (Dedisperser.Batch batch : compiled.dedisperser().batches()) {
                if (compiled.reaches(batch, coverage)) {
                    made += (long) compiled.trialsOf(batch).size() * SAMPLES / batch.downsample();
                }
            }
        }
        return made;
    }
}
