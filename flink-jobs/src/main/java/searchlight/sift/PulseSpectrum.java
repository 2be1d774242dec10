package searchlight.sift;

import java.util.Arrays;
import searchlight.domain.CleanStretch;
import searchlight.domain.Pulse;
import searchlight.waterfall.Waterfall.Profile;

/** How the power in a pulse's boxcar lies across the band, in equal slices. */
final class PulseSpectrum {
    /** The narrowest allowed share of the band is this many slices. */
    private static final int NARROW_SLICES = 3;

    private static final int MIN_SLICES = 32;
    /** A pulse is narrow if less than this share of it lies outside its brightest slices. */
    private static final double OUTSIDE_SHARE = 0.3;

    /** Of the many tracks that cross a bright spot, the best gathers this much noise from the rest of the band. */
    private static final double CHANCE_SNR = 5;
    /** Where a scan's edge leaves only a sliver of the band, a pulse that fills it must be this bright to be believed. */
    private static final double SLIVER_SNR = 15;
    /** Slices that are all filled, though not alike, count as this share of their number. */
    private static final double UNEVEN = 0.9;

    private final SubBand whole;
    private final double bandShareMin;
    private final double[] sums;
    private final double[] counts;
    /** How many slices make the narrowest allowed share of the band. */
    private final int narrowest;
    /** The run of slices that gives the highest S/N. */
    private int from;

    private int to;
    private double snrWithin;

    PulseSpectrum(Pulse pulse, SubBand whole, double bandShareMin) {
        this.whole = whole;
        this.bandShareMin = bandShareMin;
        double wanted = bandShareMin == 0 ? MIN_SLICES : Math.max(MIN_SLICES, NARROW_SLICES / bandShareMin);
        sums = new double[(int) Math.min(whole.to(), wanted)];
        counts = new double[sums.length];
        narrowest = (int) (bandShareMin * sums.length + 1e-9);
        Boxcar box = Boxcar.of(pulse, whole.band());
        for (int s = 0; s < sums.length; s++) {
            Profile profile = slices(s, s + 1).profile(pulse.dm(), box.first(), box.width());
            sums[s] = Arrays.stream(profile.sums()).asLongStream().sum();
            counts[s] = Arrays.stream(profile.channels()).asLongStream().sum();
        }
        findExtent();
    }

    /** Another pulse's, in the same slices. */
    PulseSpectrum alike(Pulse pulse, SubBand otherWhole) {
        return new PulseSpectrum(pulse, otherWhole, bandShareMin);
    }

    SubBand whole() {
        return whole;
    }

    /** The part of the band that gives the highest S/N. */
    SubBand extent() {
        return slices(from, to);
    }

    /** The S/N in that part. */
    double snrWithin() {
        return snrWithin;
    }

    /** The S/N in the whole band. */
    double snr() {
        return snr(Arrays.stream(sums).sum(), Arrays.stream(counts).sum());
    }

    /** The S/N that the whole band would have if every slice were like the median one. */
    double snrOfMedian() {
        double median = Arrays.stream(sums).sorted().toArray()[(sums.length - 1) / 2];
        return snr(median * sums.length, Arrays.stream(counts).sum());
    }

    /** Whether nearly all its power is in a few slices, side by side or not. */
    boolean isNarrow(double snr) {
        long present = Arrays.stream(counts).filter(count -> count > 0).count();
        long brightest = snr < SLIVER_SNR ? narrowest : Math.min(narrowest, (present + 2) / 3);
        double total = Arrays.stream(sums).sum();
        double beyondOne = sumWithoutBrightest(Math.min(1, brightest));
        double noise = CleanStretch.SIGMA * Math.sqrt(Arrays.stream(counts).sum());
        return sumWithoutBrightest(brightest) < OUTSIDE_SHARE * total
                || beyondOne < Math.min(total / 2, CHANCE_SNR * noise);
    }

    /**
     * Whether its power is spread over its extent, which is not too narrow. The square of the sum over the sum of the
     * squares counts the slices that a flat spectrum fills, and one for a bright spot, whatever noise lies beside it.
     */
    boolean fillsExtent() {
        double sum = Arrays.stream(sums, from, to).sum();
        double squares = Arrays.stream(sums, from, to).map(part -> part * part).sum();
        return sum * sum >= Math.max(UNEVEN * narrowest, (to - from) / 2.0) * squares;
    }

    private double sumWithoutBrightest(long slices) {
        return Arrays.stream(sums).sorted().limit(sums.length - slices).sum();
    }

    private void findExtent() {
        to = sums.length;
        for (int first = 0; first < sums.length; first++) {
            double sum = 0;
            double count = 0;
            for (int last = first; last < sums.length; last++) {
                sum += sums[last];
                count += counts[last];
                if (snr(sum, count) > snrWithin) {
                    snrWithin = snr(sum, count);
                    from = first;
                    to = last + 1;
                }
            }
        }
    }

    private SubBand slices(int first, int end) {
        long channels = whole.to();
        return new SubBand(whole.band(), whole.waterfall(), (int) (channels * first / sums.length), (int)
                (channels * end / sums.length));
    }

    private static double snr(double sum, double count) {
        return sum / (CleanStretch.SIGMA * Math.sqrt(Math.max(1, count)));
    }
}
