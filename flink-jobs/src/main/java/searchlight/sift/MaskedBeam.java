package searchlight.sift;

import java.util.List;
import java.util.stream.Stream;
import searchlight.domain.Band;
import searchlight.domain.CleanBeam;
import searchlight.kernels.Kernels;
import searchlight.sift.Slices.Run;
import searchlight.waterfall.Waterfall;
import searchlight.waterfall.Waterfall.Mask;

/**
 * A beam's cleaned data, as a pulse is measured in them. The masks are of brighter pulses: smeared out at its DM, they
 * would pass for its noise, or for the pulse itself.
 *
 * @param mostDm no measurement goes beyond this
 */
record MaskedBeam(
        Slices slices,
        int stretchSamples,
        Kernels kernels,
        double mostDm,
        Waterfall dispersed,
        Waterfall straight,
        List<Mask> masks) {
    static MaskedBeam of(CleanBeam data, Kernels kernels, double mostDm) {
        Band band = data.band();
        return new MaskedBeam(
                new Slices(band),
                data.stretchSamples(),
                kernels,
                mostDm,
                new Waterfall(data, kernels),
                new Waterfall(data, kernels, mhz -> SweepLaw.STRAIGHT.delayS(band, 1, mhz)),
                List.of());
    }

    /** With these masks in place of its own. */
    MaskedBeam without(List<Mask> leftOut) {
        return new MaskedBeam(slices, stretchSamples, kernels, mostDm, dispersed, straight, leftOut);
    }

    /** With one more mask. */
    MaskedBeam without(Mask another) {
        return without(Stream.concat(masks.stream(), Stream.of(another)).toList());
    }

    Band band() {
        return slices.band();
    }

    Waterfall waterfall(SweepLaw law) {
        return (law == SweepLaw.DISPERSED ? dispersed : straight).without(masks);
    }

    SubBand within(Run run) {
        return between(slices.lowMhz(run), slices.highMhz(run));
    }

    /** The channels between two edges; at least one. */
    SubBand between(double lowMhz, double highMhz) {
        int from = Math.min(band().channels() - 1, channelsAbove(highMhz));
        return new SubBand(band(), waterfall(SweepLaw.DISPERSED), from, Math.max(from + 1, channelsAbove(lowMhz)));
    }

    private int channelsAbove(double mhz) {
        int low = 0;
        int high = band().channels();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (band().frequencyMhz(middle) > mhz) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
