package searchlight.domain;

import java.io.Serializable;
import java.util.List;

/**
 * The channels and sampling of a beam. Channel 0 is always the highest frequency, whatever the source's order.
 *
 * @param channels how many channels a spectrum has
 * @param topMhz the centre of the highest channel, to which all arrival times refer
 * @param channelMhz the width of a channel, positive
 * @param sampleS the time between spectra
 * @param tableMhz each channel's centre, falling, where they are not evenly spaced; otherwise empty
 */
public record Band(int channels, double topMhz, double channelMhz, double sampleS, List<Double> tableMhz)
        implements Serializable {
    /** Seconds of delay for unit DM at 1 MHz. */
    static final double DISPERSION_CONSTANT = 4148.8064239;

    public Band {
        tableMhz = List.copyOf(tableMhz);
        require(channels > 0, "the number of channels must be positive, not " + channels);
        require(isPositive(sampleS), "the sampling time must be positive, not " + sampleS);
        require(isPositive(channelMhz), "the channel width must be positive, not " + channelMhz);
        require(tableMhz.isEmpty() || tableMhz.size() == channels, "the channel table needs one entry a channel");
        for (int c = 1; c < tableMhz.size(); c++) {
            require(tableMhz.get(c) < tableMhz.get(c - 1), "the channel table is out of order at entry " + c);
        }
        require(tableMhz.isEmpty() || tableMhz.get(0) == topMhz, "the channel table must start at the top frequency");
        double bottomMhz = tableMhz.isEmpty() ? topMhz - (channels - 1) * channelMhz : tableMhz.get(channels - 1);
        require(isPositive(topMhz) && isPositive(bottomMhz), "every channel must lie above 0 MHz");
    }

    /** A band of evenly spaced channels. */
    public static Band uniform(int channels, double topMhz, double channelMhz, double sampleS) {
        return new Band(channels, topMhz, channelMhz, sampleS, List.of());
    }

    /** A band that divides the span between two edges evenly. */
    public static Band between(double lowEdgeMhz, double highEdgeMhz, int channels, double sampleS) {
        double channelMhz = (highEdgeMhz - lowEdgeMhz) / channels;
        return uniform(channels, highEdgeMhz - channelMhz / 2, channelMhz, sampleS);
    }

    public double frequencyMhz(int channel) {
        return tableMhz.isEmpty() ? topMhz - channel * channelMhz : tableMhz.get(channel);
    }

    /** The centre of the lowest channel. */
    public double bottomMhz() {
        return frequencyMhz(channels - 1);
    }

    public double highEdgeMhz() {
        return topMhz + channelMhz / 2;
    }

    public double lowEdgeMhz() {
        return bottomMhz() - channelMhz / 2;
    }

    public double centreMhz() {
        return (topMhz + bottomMhz()) / 2;
    }

    public double bandwidthMhz() {
        return topMhz - bottomMhz() + channelMhz;
    }

    /** How much later a pulse reaches a frequency than the top of the band. */
    public double delayS(double dm, double frequencyMhz) {
        return DISPERSION_CONSTANT * dm * (1 / (frequencyMhz * frequencyMhz) - 1 / (topMhz * topMhz));
    }

    /** How long a pulse takes to cross the band. */
    public double sweepS(double dm) {
        return delayS(dm, bottomMhz());
    }

    /** How long a pulse takes to cross one channel at a frequency. */
    public double smearS(double dm, double frequencyMhz) {
        return 2 * DISPERSION_CONSTANT * dm * channelMhz / (frequencyMhz * frequencyMhz * frequencyMhz);
    }

    private static boolean isPositive(double value) {
        return Double.isFinite(value) && value > 0;
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw new BadInputException(fault);
        }
    }
}
