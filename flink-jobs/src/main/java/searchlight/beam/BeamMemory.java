package searchlight.beam;

import java.util.Locale;
import searchlight.clean.RfiCleaner;
import searchlight.dedisperse.History;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Scan;
import searchlight.plan.DmPlan;
import searchlight.search.PulseSearch;
import searchlight.settings.Settings;
import searchlight.sift.Sifter;

/** How much memory the search of one beam takes, and what to change if that is too much. */
final class BeamMemory {
    /** The tails of each DM's series, in the whole band and in sub-bands. */
    private static final int BYTES_PER_TRIAL = 400;
    /** The cleaner's five planes of 128 rows of four bytes, and its series. */
    private static final int BYTES_PER_SAMPLE = 2900;

    private static final int MOST_DOWNSAMPLE = 1 << 12;

    private BeamMemory() {}

    /** The stretches kept beyond the longest sweep: a pulse is held for a while, and its noise is measured before it. */
    static int spareStretches(Band band) {
        double stretchS = RfiCleaner.stretchSamples(band) * band.sampleS();
        return 2 + (int) Math.ceil(Sifter.LONGEST_HOLD_S / stretchS);
    }

    static long bytes(Band band, int bits, Settings settings) {
        DmPlan plan = PulseSearch.plan(band, settings);
        int samples = RfiCleaner.stretchSamples(band);
        long raw = (long) samples * band.channels() * (bits > Byte.SIZE ? Float.BYTES + 1 : 1);
        return History.bytes(plan, samples, spareStretches(band))
                + raw
                + (long) BYTES_PER_TRIAL * plan.trials()
                + (long) BYTES_PER_SAMPLE * samples;
    }

    static void check(Scan scan, Settings settings, long availableBytes) {
        Band band = scan.band();
        if (fits(band, scan.bits(), settings, availableBytes)) {
            return;
        }
        double fitting = 0;
        double tooHigh = settings.get(DmPlan.DM_MAX);
        while (tooHigh - fitting > Math.max(1, 0.02 * fitting)) {
            double dm = Math.floor((fitting + tooHigh + 1) / 2);
            if (dm < tooHigh
                    && fits(
                            band,
                            scan.bits(),
                            settings.with(DmPlan.DM_MAX, Long.toString((long) dm)),
                            availableBytes)) {
                fitting = dm;
            } else {
                tooHigh = Math.min(dm, tooHigh - 1);
            }
        }
        int downsample = 2;
        while (downsample <= MOST_DOWNSAMPLE && !fits(slower(band, downsample), Float.SIZE, settings, availableBytes)) {
            downsample *= 2;
        }
        throw new BadInputException(String.format(
                Locale.ROOT,
                "searching %s to DM %s does not fit in the %.1f GB that a beam can have here (the sweep is %.0f s of"
                        + " %d channels); %s%sgive Java more memory with JAVA_OPTS=-Xmx...",
                scan.id(),
                settings.text(DmPlan.DM_MAX),
                availableBytes / 1e9,
                band.sweepS(settings.get(DmPlan.DM_MAX)),
                band.channels(),
                fitting >= 1 ? "use --dm-max " + (long) fitting + ", or " : "",
                downsample <= MOST_DOWNSAMPLE ? "use --downsample " + downsample + ", or " : ""));
    }

    private static boolean fits(Band band, int bits, Settings settings, long availableBytes) {
        // The sweep alone may rule it out, before a plan of millions of trials is made.
        double sweepBytes = band.sweepS(settings.get(DmPlan.DM_MAX)) / band.sampleS() * band.channels();
        if (settings.get(DmPlan.PLAN).isEmpty() && sweepBytes > availableBytes) {
            return false;
        }
        return bytes(band, bits, settings) + PulseSearch.sharedBytes(PulseSearch.plan(band, settings), settings)
                <= availableBytes;
    }

    private static Band slower(Band band, int downsample) {
        return new Band(
                band.channels(), band.topMhz(), band.channelMhz(), band.sampleS() * downsample, band.tableMhz());
    }
}
