package searchlight.beam;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import searchlight.clean.RecleanedBeam;
import searchlight.clean.RfiCleaner;
import searchlight.cuda.Gpus;
import searchlight.dedisperse.History;
import searchlight.dedisperse.Method;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.Candidate;
import searchlight.domain.CleanBeam;
import searchlight.domain.CleanStretch;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.domain.StretchEditor;
import searchlight.kernels.Backend;
import searchlight.plan.DmPlan;
import searchlight.search.Detections;
import searchlight.search.PulseSearch;
import searchlight.settings.Setting;
import searchlight.settings.Settings;
import searchlight.sift.Sifter;
import searchlight.sift.Thresholds;

/** Cleans, searches and sifts one beam, a stretch at a time, in order. For one thread. */
public final class BeamSearch implements AutoCloseable {
    public static final List<Setting<?>> SETTINGS = Stream.of(
                    RfiCleaner.SETTINGS,
                    DmPlan.SETTINGS,
                    List.<Setting<?>>of(Method.SETTING, Backend.SETTING, Gpus.SETTING),
                    Thresholds.SETTINGS,
                    List.<Setting<?>>of(Sifter.BAND_SHARE_MIN, Sifter.SKIP_VETOES))
            .flatMap(List::stream)
            .toList();

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private final Scan scan;
    private final int stretchSamples;
    private final int sweepStretches;
    private final RfiCleaner cleaner;
    private final History history;
    private final PulseSearch search;
    private final Sifter sifter;
    private long firstStretch;

    public BeamSearch(Scan scan, Beam beam, Settings settings) {
        this.scan = scan;
        DmPlan plan = PulseSearch.plan(scan.band(), settings);
        stretchSamples = RfiCleaner.stretchSamples(scan.band());
        sweepStretches = History.stretchesOfSweep(plan, plan.highDm(), stretchSamples);
        cleaner = new RfiCleaner(scan, settings);
        history = new History(
                plan,
                stretchSamples,
                BeamMemory.spareStretches(scan.band()),
                settings.get(Backend.SETTING).kernels());
        sifter = new Sifter(beam.index(), history, plan.highDm(), settings);
        search = new PulseSearch(plan, settings);
    }

    /** The memory that each beam of a scan takes while it is searched. */
    public static long memoryBytes(Scan scan, Settings settings) {
        return BeamMemory.bytes(scan.band(), scan.bits(), settings);
    }

    /** Refuses settings that do not suit a scan, or a search of one beam that would not fit in so much memory. */
    public static void check(Scan scan, Settings settings, long memoryBytes) {
        RfiCleaner.check(scan, settings);
        BeamMemory.check(scan, settings, memoryBytes);
        PulseSearch.check(settings);
    }

    /** A beam's cleaned data, made again for one cut-out. A {@link CleanCache} spares that where it can. */
    public static CleanBeam cleaned(Scan scan, int beam, Settings settings, RawBeam raw, StretchEditor editor) {
        return new RecleanedBeam(scan, settings, raw, editor);
    }

    /** Searches one whole beam by itself, with fixed thresholds. */
    public static List<Candidate> searchAll(BeamSource source, Settings settings, StretchEditor editor)
            throws IOException {
        Thresholds thresholds = Thresholds.of(settings);
        List<Candidate> candidates = new ArrayList<>();
        try (RawBeam raw = source.open();
                BeamSearch search = new BeamSearch(source.scan(), source.beam(), settings)) {
            Spectra stretch = source.scan().newSpectra(search.stretchSamples);
            for (long first = 0; first < source.samples(); first += search.stretchSamples) {
                raw.read(first, stretch);
                candidates.addAll(
                        search.search(stretch, editor, timeS -> thresholds).candidates());
            }
            candidates.addAll(search.finish(timeS -> thresholds).candidates());
        }
        return candidates;
    }

    public int stretchSamples() {
        return stretchSamples;
    }

    /** How many stretches before the next one {@link #resume} reads. */
    public int historyStretches() {
        return sweepStretches + BeamMemory.spareStretches(scan.band());
    }

    /** Searches the next stretch. The thresholds are asked for by a pulse's time. */
    public BeamReport search(Spectra raw, StretchEditor editor, DoubleFunction<Thresholds> thresholds) {
        long started = THREADS.getCurrentThreadCpuTime();
        double flaggedShare = clean(raw, editor);
        long cleaned = THREADS.getCurrentThreadCpuTime();
        Detections detections = search.search(history);
        double searchedS = history.next() * stretchSamples * scan.band().sampleS();
        return sift(detections, searchedS, thresholds, flaggedShare, cleaned - started, cleaned);
    }

    /** Searches the sweeps that run off the end of the data, and settles every candidate. */
    public BeamReport finish(DoubleFunction<Thresholds> thresholds) {
        long started = THREADS.getCurrentThreadCpuTime();
        Detections detections = Detections.NONE;
        for (int i = 0; i < sweepStretches && history.next() > firstStretch; i++) {
            history.addEmpty();
            detections = detections.and(search.search(history));
        }
        return sift(detections, Double.POSITIVE_INFINITY, thresholds, 0, 0, started);
    }

    /** Finishes what there is, and goes on at a later stretch with no history. */
    public BeamReport skipTo(long stretch, DoubleFunction<Thresholds> thresholds) {
        BeamReport report = finish(thresholds);
        firstStretch = stretch;
        history.restartAt(stretch);
        search.forget();
        return report.completeTo(stretch * stretchSamples * scan.band().sampleS());
    }

    public BeamState state() {
        return new BeamState(firstStretch, history.next(), sifter.held(), sifter.footprints());
    }

    /** Goes on from a state, exactly as the search that gave it would have. */
    public void resume(BeamState state, RawBeam raw, StretchEditor editor) throws IOException {
        firstStretch = state.firstStretch();
        history.restartAt(Math.max(firstStretch, state.nextStretch() - historyStretches()));
        // The widest boxcar reaches back into this many stretches, so their series are needed again too.
        double searchedAgain = Math.ceil(
                1.1 * PulseSearch.WIDEST_S / (stretchSamples * scan.band().sampleS()));
        Spectra stretch = scan.newSpectra(stretchSamples);
        while (history.next() < state.nextStretch()) {
            raw.read(history.next() * stretchSamples, stretch);
            clean(stretch, editor);
            if (state.nextStretch() - history.next() < searchedAgain) {
                search.search(history);
            }
        }
        sifter.restore(state.held(), state.footprints());
    }

    @Override
    public void close() {
        search.close();
    }

    History history() {
        return history;
    }

    private double clean(Spectra raw, StretchEditor editor) {
        CleanStretch stretch = history.vacate();
        double flaggedShare = cleaner.clean(history.next() * stretchSamples, raw, editor, stretch);
        history.add(stretch);
        return flaggedShare;
    }

    private BeamReport sift(
            Detections detections,
            double searchedS,
            DoubleFunction<Thresholds> thresholds,
            double flaggedShare,
            long cleaningNanos,
            long searchStarted) {
        long searched = THREADS.getCurrentThreadCpuTime();
        List<Candidate> candidates = sifter.sift(detections.pulses(), searchedS, thresholds);
        double completeS =
                Double.isFinite(searchedS) ? sifter.completeS(searchedS, thresholds.apply(searchedS)) : searchedS;
        // The two take turns thousands of times, too often to ask for CPU time, so it is shared out by the clock.
        long dedispersionNanos = Math.round((searched - searchStarted) * detections.dedispersionShare());
        return new BeamReport(
                completeS,
                candidates,
                flaggedShare,
                detections.found(),
                detections.pulses().size(),
                detections.overflow(),
                cleaningNanos,
                dedispersionNanos,
                searched - searchStarted - dedispersionNanos,
                THREADS.getCurrentThreadCpuTime() - searched);
    }
}
