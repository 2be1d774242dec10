package searchlight.embedded;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.flink.configuration.Configuration;
import searchlight.cuda.Gpus;
import searchlight.cuda.SelfCheck;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.job.FileEnds;
import searchlight.kernels.Backend;
import searchlight.operators.MemoryBudget;
import searchlight.results.Result;
import searchlight.search.PulseSearch;
import searchlight.settings.Settings;

/** Runs the job on files or a simulation, with no broker and no checkpoints. */
public final class FileSearch {
    /**
     * The samples, of channels and of trials, that the scalar kernels search in the time that it takes to compile the vector
     * ones. It is about 8 s of the reference workload.
     */
    private static final double BRIEF_SAMPLES = 5e7;

    private final List<BeamSource> beams;
    private final Settings settings;
    private final int parallelism;
    private final int beamsAtOnce;

    /**
     * Refuses a search that does not fit in memory.
     *
     * @param beams grouped by scan
     * @param threads the most beams to search at the same moment
     */
    public FileSearch(List<BeamSource> beams, Settings settings, int threads) {
        this.beams = beams;
        int fitting = beams.stream()
                .map(BeamSource::scan)
                .distinct()
                .mapToInt(scan -> MemoryBudget.beamsThatFit(scan, settings))
                .min()
                .orElse(1);
        this.settings = suited(settings, beams);
        this.parallelism = Math.max(1, Math.min(threads, Math.min(fitting, beams.size())));
        this.beamsAtOnce = fitting / parallelism * parallelism;
    }

    /**
     * Returns when all is searched, or throws what made a stage fail.
     *
     * @param listener is called by one thread
     * @param stop ends the search early, with a {@link CancellationException} once the triggers so far have their files
     */
    public void run(Consumer<Result> listener, CompletableFuture<?> stop) throws Exception {
        try (Scratch scratch = Scratch.create();
                FileEnds ends = new FileEnds(beams, parallelism, beamsAtOnce, listener);
                LocalFlink flink = new LocalFlink(ends, settings, parallelism, scratch.folder(), new Configuration())) {
            CompletableFuture.anyOf(flink.ended(), stop).get();
            boolean early = !flink.ended().isDone();
            ends.giveUp();
            flink.ended().get();
            flink.check();
            if (early) {
                throw new CancellationException();
            }
        }
    }

    /** The settings, with the scalar back end for a search too brief to repay a faster one. The results are the same. */
    static Settings suited(Settings settings, List<BeamSource> beams) {
        double samples = 0;
        for (int i = 0; i < beams.size() && samples < BRIEF_SAMPLES; i++) {
            Band band = beams.get(i).scan().band();
            samples += (double) beams.get(i).samples()
                    * (band.channels() + PulseSearch.plan(band, settings).trials());
        }
        boolean scalar = samples < BRIEF_SAMPLES
                && settings.get(Backend.SETTING) == Backend.AUTO
                && Gpus.usable(settings, SelfCheck.NONE).isEmpty();
        return scalar ? settings.with(Backend.SETTING, "scalar") : settings;
    }
}
