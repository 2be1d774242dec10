package searchlight.clean;

import java.util.BitSet;
import java.util.List;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Scan;
import searchlight.settings.Setting;
import searchlight.text.Numbers;

/** The channels that the user wants left out, as ranges of frequency or of the source's own channel numbers. */
record ChannelMask(List<Range> ranges) {
    static final Setting<ChannelMask> SETTING = Setting.of(
                    "zap",
                    "RANGES|FILE",
                    "none",
                    "Channels to leave out, such as 600-610MHz,0-15ch or 3,17,40. Channels count from 0 in the data's own"
                            + " order, but from the lowest frequency in PRESTO's form, 100:109.",
                    text -> new ChannelMask(MaskText.parse(text)))
            .resolvedBy(MaskText::resolve);

    /** What the numbers of a range count. */
    enum Unit {
        MHZ,
        /** Channels in the data's own order. */
        CHANNEL,
        /** The same, though the user did not say so. */
        UNSTATED,
        /** Channels from the lowest frequency. */
        PRESTO
    }

    /** Both ends are included. Only PRESTO's have a step other than 1. */
    record Range(double low, double high, int step, Unit unit) {
        @Override
        public String toString() {
            String ends = Numbers.plain(low) + (high > low ? "-" + Numbers.plain(high) : "");
            return switch (unit) {
                case MHZ -> ends + "MHz";
                case CHANNEL -> ends + "ch";
                case UNSTATED -> ends;
                case PRESTO -> Numbers.plain(low) + ":" + Numbers.plain(high) + (step > 1 ? ":" + step : "");
            };
        }
    }

    /** The masked channels, top frequency first. A channel that a range of frequency touches is masked. */
    BitSet channels(Scan scan) {
        Band band = scan.band();
        if (ranges.stream().anyMatch(range -> range.high() > range.low())
                && ranges.stream().allMatch(range -> couldBeMhz(range, band))) {
            throw new BadInputException("--zap " + ranges.get(0) + ": in this band that could be MHz or channels;"
                    + " give each range its unit, as in " + ranges.get(0) + "MHz or " + ranges.get(0) + "ch");
        }
        BitSet masked = new BitSet();
        for (Range range : ranges) {
            if (range.unit() == Unit.MHZ) {
                maskFrequencies(range, band, masked);
            } else {
                maskNumbers(range, scan, masked);
            }
        }
        if (masked.cardinality() == band.channels()) {
            throw new BadInputException("--zap leaves no channel to search");
        }
        return masked;
    }

    private static boolean couldBeMhz(Range range, Band band) {
        return range.unit() == Unit.UNSTATED && range.high() >= band.lowEdgeMhz() && range.low() <= band.highEdgeMhz();
    }

    private static void maskFrequencies(Range range, Band band, BitSet masked) {
        double margin = band.channelMhz() * (0.5 - 1e-6);
        for (int c = 0; c < band.channels(); c++) {
            if (band.frequencyMhz(c) >= range.low() - margin && band.frequencyMhz(c) <= range.high() + margin) {
                masked.set(c);
            }
        }
    }

    /** As in PRESTO, one of its ranges may run past the last channel. */
    private static void maskNumbers(Range range, Scan scan, BitSet masked) {
        int last = scan.band().channels() - 1;
        boolean presto = range.unit() == Unit.PRESTO;
        if ((presto ? range.low() : range.high()) > last) {
            throw new BadInputException("--zap " + range + ": the data have channels 0 to " + last + " only"
                    + (range.unit() == Unit.CHANNEL ? "" : "; give a frequency its unit, as in 600-610MHz"));
        }
        for (int number = (int) range.low(); number <= Math.min(last, range.high()); number += range.step()) {
            masked.set(presto || scan.rising() ? last - number : number);
        }
    }
}
