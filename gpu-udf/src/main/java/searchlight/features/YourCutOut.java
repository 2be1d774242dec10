package searchlight.features;

import java.util.Arrays;
import searchlight.domain.Band;
import searchlight.domain.CleanBeam;
import searchlight.domain.CleanStretch;
import searchlight.kernels.Kernels;

/**
 * Makes a candidate's images as {@code your} does. It takes a chunk that reaches one sweep and one width to either side of
 * the pulse, and dedisperses each channel at each DM to the nearest sample. A track that leaves the chunk's end goes on at
 * its start, so DMs above the pulse's own need no later data.
 */
final class YourCutOut {
    private final CleanBeam beam;
    private final Framing framing;
    private final Kernels kernels;
    private final Band band;
    private final int binSamples;
    private final long chunkStart;
    private final int chunkSamples;
    /** Within the chunk, in the highest channel. */
    private final int imageStart;
    /** The first sample that a live job need not have yet. */
    private final long blankFrom;

    YourCutOut(CleanBeam beam, Framing framing, Kernels kernels) {
        this.beam = beam;
        this.framing = framing;
        this.kernels = kernels;
        band = framing.band();
        binSamples = framing.binSamples();
        int width = framing.widthSamples();
        double reachS = band.sweepS(framing.pulse().dm()) + width * band.sampleS();
        int swept = (int) (2 * reachS / band.sampleS());
        chunkSamples = swept / binSamples >= Image.SIZE ? swept : Math.max(Image.SIZE, Image.SIZE * width / 2);
        chunkStart = (long) ((framing.pulse().timeS() - reachS) / band.sampleS()) - (chunkSamples - swept) / 2;
        int bins = (chunkSamples + binSamples - 1) / binSamples;
        imageStart = (bins / 2 - Image.SIZE / 2) * binSamples;
        blankFrom = (long) (framing.endS() / band.sampleS()) - 1;
    }

    Features features() {
        int[][] channels = new int[band.channels()][];
        int[][] dmTime = new int[Image.SIZE][Image.SIZE];
        int longest = trackSamples(band.channels() - 1);
        int[] samples = new int[longest];
        int[] bins = new int[longest + binSamples];
        for (int c = 0; c < channels.length; c++) {
            int length = trackSamples(c);
            int perPhase = (length + binSamples - 1) / binSamples;
            read(c, samples, length);
            sumBins(samples, length, bins, perPhase);
            for (int row = 0; row < Image.SIZE; row++) {
                int at = placeOf(delay(framing.dm(row), c), perPhase);
                kernels.addShifted(dmTime[row], bins, -at, dmTime[row], 0, Image.SIZE);
            }
            int at = placeOf(delay(framing.pulse().dm(), c), perPhase);
            channels[c] = Arrays.copyOfRange(bins, at, at + Image.SIZE);
        }
        double[][] spectrum = RowResize.toImage(channels);
        return FeatureStyle.YOUR.normalised((row, bin) -> spectrum[row][bin], (row, bin) -> dmTime[row][bin]);
    }

    private int delay(double dm, int channel) {
        return (int) Math.rint(band.delayS(Math.max(0, dm), band.frequencyMhz(channel)) / band.sampleS());
    }

    /** How many of a channel's samples lie in the image at one DM or another. */
    private int trackSamples(int channel) {
        return Image.SIZE * binSamples + delay(framing.dm(Image.SIZE - 1), channel);
    }

    /** Bins that start a whole bin apart lie together, so that any delay's row is one run of the array. */
    private int placeOf(int firstSample, int perPhase) {
        return firstSample % binSamples * perPhase + firstSample / binSamples;
    }

    /** The sum of the bin that starts at each sample. */
    private void sumBins(int[] samples, int length, int[] bins, int perPhase) {
        int sum = 0;
        for (int i = 0; i < binSamples - 1; i++) {
            sum += samples[i];
        }
        for (int first = 0, phase = 0, bin = 0; first + binSamples <= length; first++) {
            sum += samples[first + binSamples - 1];
            bins[phase * perPhase + bin] = sum;
            sum -= samples[first];
            if (++phase == binSamples) {
                phase = 0;
                bin++;
            }
        }
    }

    private void read(int channel, int[] samples, int length) {
        Arrays.fill(samples, 0, length, 0);
        int perStretch = beam.stretchSamples();
        for (int done = 0; done < length; ) {
            int inChunk = (imageStart + done) % chunkSamples;
            long sample = chunkStart + inChunk;
            int within = Math.floorMod(sample, perStretch);
            int piece = Math.min(length - done, Math.min(chunkSamples - inChunk, perStretch - within));
            CleanStretch stretch = sample < blankFrom ? beam.stretch(Math.floorDiv(sample, perStretch)) : null;
            if (stretch != null && stretch.live().get(channel)) {
                int count = (int) Math.min(piece, blankFrom - sample);
                kernels.accumulate(stretch.data(), channel * perStretch + within, samples, done, count);
            }
            done += piece;
        }
    }
}
