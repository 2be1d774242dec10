package searchlight.clean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import searchlight.domain.Band;
import searchlight.domain.ByteSpectra;
import searchlight.domain.CleanStretch;
import searchlight.domain.CleanStretch.Gap;
import searchlight.domain.FloatSpectra;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.domain.StretchEditor;
import searchlight.kernels.Backend;
import searchlight.plan.DmPlan;
import searchlight.settings.Setting;
import searchlight.settings.Settings;

/**
 * Cleans one stretch in two passes over its samples. The first measures the channels and sums them into groups, in which
 * {@link Triage} decides what to spare, subtract and blank; the second writes the result. It keeps buffers between calls
 * but no knowledge, and serves one thread.
 */
public final class RfiCleaner {
    public static final Setting<Boolean> CLEAN = Setting.toggle(
            "clean", true, "Remove interference. When off, channels are only normalised and --zap applied.");
    public static final List<Setting<?>> SETTINGS = List.of(CLEAN, ChannelMask.SETTING);

    private static final double MIN_STRETCH_S = 1;
    private static final int MIN_STRETCH_SAMPLES = 256;
    private static final int MAX_STRETCH_SAMPLES = 1 << 16;
    private static final int MAX_STRETCH_VALUES = 1 << 26;

    private final RowKernels kernels;
    private final int channels;
    private final int samples;
    private final boolean removing;
    private final Set<Step> steps;
    private final BitSet zapped;
    private final FloatQuantiser quantiser = new FloatQuantiser();
    private final ChannelLevels levels;
    private final GroupPlane plane;
    private final Triage triage;
    private final Requantiser requantiser;

    public RfiCleaner(Scan scan, Settings settings) {
        this(scan, settings, EnumSet.allOf(Step.class));
    }

    RfiCleaner(Scan scan, Settings settings, Set<Step> steps) {
        Band band = scan.band();
        Backend backend = settings.get(Backend.SETTING);
        this.steps = steps;
        kernels = RowKernels.of(backend);
        channels = band.channels();
        samples = stretchSamples(band);
        removing = settings.get(CLEAN);
        zapped = settings.get(ChannelMask.SETTING).channels(scan);
        levels = new ChannelLevels(channels, samples, kernels);
        plane = new GroupPlane(band, samples, backend.kernels(), kernels);
        triage = new Triage(plane, kernels, DmPlan.highestDm(settings), steps);
        requantiser = new Requantiser(plane, levels, kernels);
    }

    /** Refuses a mask that does not suit a scan. */
    public static void check(Scan scan, Settings settings) {
        var unused = settings.get(ChannelMask.SETTING).channels(scan);
    }

    /** The channels that {@code --zap} leaves out, top frequency first. */
    public static BitSet masked(Scan scan, Settings settings) {
        return settings.get(ChannelMask.SETTING).channels(scan);
    }

    /** The samples in a stretch: the first power of two that lasts a second, unless that would be very large. */
    public static int stretchSamples(Band band) {
        int samples = MIN_STRETCH_SAMPLES;
        while (samples * band.sampleS() < MIN_STRETCH_S
                && samples < MAX_STRETCH_SAMPLES
                && 2L * samples * band.channels() <= MAX_STRETCH_VALUES) {
            samples *= 2;
        }
        return samples;
    }

    /** As {@link #clean(Spectra, CleanStretch)}, with an editor's changes before and after. */
    public double clean(long firstSample, Spectra raw, StretchEditor editor, CleanStretch into) {
        editor.beforeCleaning(firstSample, raw);
        double flagged = clean(raw, into);
        editor.afterCleaning(firstSample, into);
        return flagged;
    }

    /** Cleans a whole stretch of raw spectra, which it does not change, and returns the share that it flagged. */
    double clean(Spectra raw, CleanStretch into) {
        BitSet missing = Padding.of(raw);
        byte[] spectra =
                raw instanceof FloatSpectra floats ? quantiser.quantise(floats, missing) : ((ByteSpectra) raw).data();
        into.gaps().clear();
        into.gaps().addAll(gapsOf(missing));
        into.live().clear();
        int present = samples - missing.cardinality();
        byte[] rows = into.data();
        if (present == 0) {
            Arrays.fill(rows, (byte) 0);
            return 0;
        }

        fillPlane(spectra, rows, missing, into.live());
        triage.run();
        long kept = 0;
        for (int group = 0; group < plane.groups(); group++) {
            requantiser.write(group, rows, into.live(), removing);
            int first = plane.firstChannel(group);
            int end = plane.firstChannel(group + 1);
            BitSet blanked = removing ? plane.blanked(group) : missing;
            Collections.fill(into.blanks().subList(first, end), gapsOf(blanked));
            kept += (long) into.live().get(first, end).cardinality() * (samples - blanked.cardinality());
        }
        return 1 - (double) kept / ((long) present * channels);
    }

    /**
     * Turns, measures and sums each group's channels while they are in the cache. Which of them are unfit is known only
     * once all are measured, so the few groups that hold a suspect are summed again.
     */
    private void fillPlane(byte[] spectra, byte[] rows, BitSet missing, BitSet live) {
        plane.reset(missing);
        int[] present = Runs.outside(missing, samples);
        int turned = 0;
        for (int group = 0; group < plane.groups(); group++) {
            for (int c = plane.firstChannel(group); c < plane.firstChannel(group + 1); c++) {
                turned = c < turned ? turned : kernels.turn(spectra, samples, channels, turned, rows);
                live.set(c, !zapped.get(c) && levels.describe(c, rows, present));
            }
            plane.fill(group, rows, levels, live);
        }
        if (steps.contains(Step.CHANNELS)) {
            BitSet fit = removing ? live : (BitSet) live.clone();
            BitSet suspects = levels.flag(rows, missing, fit);
            for (int group = 0; group < plane.groups(); group++) {
                if (!suspects.get(plane.firstChannel(group), plane.firstChannel(group + 1))
                        .isEmpty()) {
                    plane.fill(group, rows, levels, fit);
                }
            }
        }
    }

    private static List<Gap> gapsOf(BitSet mask) {
        List<Gap> gaps = new ArrayList<>();
        Runs.forEach(mask, (from, to) -> gaps.add(new Gap(from, to)));
        return gaps;
    }
}
