package searchlight.sift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Band;
import searchlight.sift.BoxSums.Box;

/**
 * Looks for a train of parts, each later and lower in the band than the last. A single part fits such a train as one
 * broad ridge at too high a DM, and no small change leads from there to the truth. So for each DM and size of box, the
 * best chain of boxes is found by dynamic programming.
 */
final class TrainSearch {
    /** What a box must add to the power of a chain. */
    private static final double LINK_POWER = 8;

    private static final double[] BAND_SHARES = {0.1, 0.16, 0.25};
    private static final double[] RIDGE_SHARES = {1, 0.67, 0.45, 0.3};
    /** From one DM to the next, a box is sheared by this share of its width. */
    private static final double SHEAR_STEP = 0.8;
    /** From one part to the next, in their own widths in time and in frequency. */
    private static final double LONGEST_STEP = 7;

    private static final double LEAST_DROP = 0.5;
    private static final double MOST_DROP = 1.7;

    private record Chain(Box last, @Nullable Chain before, int length, double power) {}

    private final DynamicSpectrum cut;
    private final Band band;
    private final Template ridge;
    private final BoxSums sums;

    private @Nullable Template best;
    private double bestPower;

    private TrainSearch(Fit single, double leastPower) {
        cut = single.cut();
        band = cut.band();
        ridge = single.template();
        sums = new BoxSums(cut, cut::sums);
        bestPower = leastPower;
    }

    /** The best train about a fit of one part, if its boxes have more than some power. */
    static Optional<Template> about(Fit single, double leastPower) {
        TrainSearch search = new TrainSearch(single, leastPower);
        double ridgeBins = single.template().boxcarS(single.template().first())
                / single.cut().binS();
        Arrays.stream(RIDGE_SHARES)
                .mapToInt(share -> (int) Math.max(1, Math.round(share * ridgeBins)))
                .distinct()
                .forEach(width -> search.tryWidth(width, ridgeBins));
        return Optional.ofNullable(search.best);
    }

    /** Whether the parts of a fitted train still step down the band. */
    static boolean drifts(Template train) {
        for (int i = 1; i < train.parts().size(); i++) {
            Part earlier = train.parts().get(i - 1);
            if (earlier.mhz() - train.parts().get(i).mhz()
                    < earlier.spreadMhz(train.band().bandwidthMhz())) {
                return false;
            }
        }
        return true;
    }

    private void tryWidth(int width, double ridgeBins) {
        Slices slices = cut.slices();
        double pivotMhz = ridge.first().mhz();
        int centre = (int) cut.binOf(ridge.first().timeS(), pivotMhz);
        int reach = (int) Math.min(cut.bins(), 2 * LONGEST_STEP * width + 2 * ridgeBins);
        int[] shifts = new int[slices.count()];
        for (double share : BAND_SHARES) {
            int span = (int) Math.max(1, Math.round(share * slices.count()));
            double stepDm = SHEAR_STEP
                    * width
                    * cut.binS()
                    / SweepLaw.DISPERSED.crossingS(band, 1, pivotMhz, share * band.bandwidthMhz());
            for (int step = -1; (step - 1) * SHEAR_STEP * width < ridgeBins; step++) {
                double dm = ridge.dm() - step * stepDm;
                double pivotS = band.delayS(dm - cut.dm(), pivotMhz);
                Arrays.setAll(shifts, s ->
                        (int) Math.round((band.delayS(dm - cut.dm(), slices.mhz(s)) - pivotS) / cut.binS()));
                if (dm > 0) {
                    link(
                            sums.grid(centre - reach, centre + reach, width, shifts)
                                    .peaks(span, LINK_POWER),
                            dm);
                }
            }
        }
    }

    /** The boxes come from the top of the band down. */
    private void link(List<Box> boxes, double dm) {
        List<Chain> chains = new ArrayList<>();
        for (Box box : boxes) {
            Chain chain = new Chain(box, null, 1, box.power());
            for (Chain before : chains) {
                double power = before.power + box.power() - LINK_POWER;
                if (power > chain.power && before.length < BurstFit.MOST_PARTS && follows(box, before.last)) {
                    chain = new Chain(box, before, before.length + 1, power);
                }
            }
            chains.add(chain);
            if (chain.length > 1 && chain.power > bestPower) {
                bestPower = chain.power;
                best = templateOf(chain, dm);
            }
        }
    }

    private boolean follows(Box box, Box before) {
        int step = box.bin() - before.bin();
        double drop = (double) (box.run().from() - before.run().from())
                / (box.run().to() - box.run().from());
        return step >= box.bins()
                && step <= Math.min(LONGEST_STEP * box.bins(), box.bins() + BurstFit.LONGEST_GAP_S / cut.binS())
                && drop >= LEAST_DROP
                && drop <= MOST_DROP;
    }

    private Template templateOf(Chain chain, double dm) {
        List<Part> parts = new ArrayList<>();
        for (Chain link = chain; link != null; link = link.before) {
            parts.add(sums.partOf(link.last, dm, ridge.first().mhz()));
        }
        parts.sort(Comparator.comparingDouble(part -> -part.mhz()));
        return ridge.withTail(0).withSweep(ridge.law(), dm).withParts(parts);
    }
}
