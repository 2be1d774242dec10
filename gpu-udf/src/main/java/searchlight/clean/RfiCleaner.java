package searchlight.clean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import searchlight.domain.Band;
import searchlight.domain.ByteSpectra;
import searchlight.domain.CleanStretch;
import searchlight.domain.CleanStretch.Gap;
import searchlight.domain.FloatSpectra;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.domain.StretchEditor;
import searchlight.kernels.Backend;
import searchlight.kernels.Kernels;
import searchlight.kernels.Transpose;
import searchlight.plan.DmPlan;
import searchlight.settings.Setting;
import searchlight.settings.Settings;

/**
 * Cleans one stretch: flags channels by their statistics, removes what all channels share, blanks blocks of time and
 * frequency, and requantises. Each step first asks whether what it sees is dispersed, and leaves it if so. It keeps
 * buffers between calls but no knowledge, and serves one thread.
 */
public final class RfiCleaner {
    public static final Setting<Boolean> CLEAN = Setting.toggle(
            "clean", true, "Remove interference. When off, channels are only normalised and --zap applied.");
    public static final List<Setting<?>> SETTINGS = List.of(CLEAN, ChannelMask.SETTING);

    private static final double MIN_STRETCH_S = 1;
    private static final int MIN_STRETCH_SAMPLES = 256;
    private static final int MAX_STRETCH_SAMPLES = 1 << 16;
    private static final int MAX_STRETCH_VALUES = 1 << 26;

    /** Rounding with dither adds a variance of 1/6, so the noise itself is scaled to a little less than SIGMA. */
    private static final float LEVELS = (float) Math.sqrt(CleanStretch.SIGMA * CleanStretch.SIGMA - 1.0 / 6);

    private static final int DITHER_OFFSETS = 2048;

    private final Kernels kernels;
    private final int channels;
    private final int samples;
    private final boolean flagging;
    private final FloatQuantiser quantiser = new FloatQuantiser();
    private final ChannelLevels levels;
    private final GroupPlane plane;
    private final CommonMode commonMode;
    private final BlockFlagger blockFlagger;
    /** Without it, channels with few levels would round their mean the same way and add up to a false signal. */
    private final float[] dither;

    private final float[] gain;

    public RfiCleaner(Scan scan, Settings settings) {
        Band band = scan.band();
        double dmMax = DmPlan.highestDm(settings);
        kernels = settings.get(Backend.SETTING).kernels();
        channels = band.channels();
        samples = stretchSamples(band);
        flagging = settings.get(CLEAN);
        levels = new ChannelLevels(
                band, samples, dmMax, settings.get(ChannelMask.SETTING).channels(scan), flagging, kernels);
        plane = new GroupPlane(band, samples, kernels);
        commonMode = new CommonMode(plane, band);
        blockFlagger = new BlockFlagger(plane, band, dmMax);
        gain = new float[samples];
        dither = new float[samples + DITHER_OFFSETS];
        Random random = new Random(1);
        for (int i = 0; i < dither.length; i++) {
            dither[i] = 0.9999f * (random.nextFloat() - 0.5f);
        }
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

        Transpose.bytes(spectra, samples, channels, rows);
        levels.measure(spectra, rows, missing, into.live());
        plane.reset(into.live(), missing);
        if (flagging && !into.live().isEmpty()) {
            plane.fill(rows, levels);
            blockFlagger.flag(commonMode.remove());
        }
        long kept = 0;
        for (int group = 0; group < plane.groups(); group++) {
            List<Gap> blanks = gapsOf(plane.blanked(group));
            Collections.fill(into.blanks().subList(plane.firstChannel(group), plane.firstChannel(group + 1)), blanks);
            kept += requantise(group, rows, into.live());
        }
        return 1 - (double) kept / ((long) present * channels);
    }

    /** Returns how many of the group's samples are kept. */
    private long requantise(int group, byte[] rows, BitSet live) {
        BitSet blanked = plane.blanked(group);
        int unblanked = samples - blanked.cardinality();
        if (unblanked == 0) {
            live.clear(plane.firstChannel(group), plane.firstChannel(group + 1));
        }
        Arrays.fill(gain, LEVELS / plane.remainingNoise(group, rows, levels));
        Series.zero(gain, blanked);
        long kept = 0;
        for (int c = plane.firstChannel(group); c < plane.firstChannel(group + 1); c++) {
            if (live.get(c)) {
                // The offsets follow no line through the channels, so no DM can add the dither up.
                int ditherAt = ((c * c * 0x9E3779B1) >>> 16) % DITHER_OFFSETS;
                kernels.requantise(
                        rows,
                        c * samples,
                        levels.scale(c),
                        levels.offset(c),
                        plane.model(group),
                        gain,
                        dither,
                        ditherAt);
                kept += unblanked;
            } else {
                Arrays.fill(rows, c * samples, (c + 1) * samples, (byte) 0);
            }
        }
        return kept;
    }

    private static List<Gap> gapsOf(BitSet mask) {
        List<Gap> gaps = new ArrayList<>();
        Runs.forEach(mask, (from, to) -> gaps.add(new Gap(from, to)));
        return gaps;
    }
}
