package searchlight.clean;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import searchlight.domain.Band;
import searchlight.domain.ByteSpectra;
import searchlight.domain.CleanStretch;
import searchlight.domain.GmrtBand;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.inject.Burst;
import searchlight.inject.BurstImage;
import searchlight.kernels.Transpose;
import searchlight.settings.Settings;
import searchlight.simulate.Interference;
import searchlight.simulate.Telescope;

/** Simulated stretches with no bandpass, made once, over which any number of bursts are painted and cleaned. */
final class Backdrop {
    static final int SAMPLES = 1024;

    private static final int MEAN = 80;
    private static final int SIGMA = 8;
    /** Each telescope has its own bad channels and hum, so none gives more stretches than this. */
    private static final int OF_ONE_TELESCOPE = 10;

    private final int channels;
    private final List<ByteSpectra> stretches = new ArrayList<>();
    private int next;

    Backdrop(int channels, String interference, int count, long seed) throws IOException {
        this.channels = channels;
        for (int first = 0; first < count; first += OF_ONE_TELESCOPE) {
            Telescope telescope = Telescope.builder(GmrtBand.BAND_4.band(channels), 15, 1000 * seed + first)
                    .bandpass(false)
                    .interference(Interference.parse(interference))
                    .build();
            try (RawBeam beam = telescope.sources().get(0).open()) {
                for (int i = 0; i < Math.min(OF_ONE_TELESCOPE, count - first); i++) {
                    ByteSpectra raw = (ByteSpectra) telescope.scan().newSpectra(SAMPLES);
                    beam.read((long) i * SAMPLES, raw);
                    stretches.add(raw);
                }
            }
        }
    }

    static RfiCleaner cleaner(Band band, Set<Step> steps) {
        return new RfiCleaner(new Scan("scan", "", "", 0, band, 8, false, 1), Settings.DEFAULTS, steps);
    }

    List<ByteSpectra> stretches() {
        return stretches;
    }

    /**
     * For each cleaner, a burst's S/N after cleaning over its S/N in the raw data with the true mean and noise: by the
     * best boxcar at its DM, or else by the filter matched to it. For a backdrop with no interference.
     */
    double[] kept(Burst burst, Band band, boolean boxcar, List<RfiCleaner> cleaners) {
        BurstImage image = BurstImage.of(burst, band);
        int window = boxcar ? (int) (2 * burst.observedWidthS(band) / band.sampleS()) : 1;
        double[][] profiles = new double[cleaners.size() + 1][window];
        ByteSpectra raw = new ByteSpectra(channels, SAMPLES, new byte[channels * SAMPLES]);
        CleanStretch clean = new CleanStretch(channels, SAMPLES);
        long first = Math.max(0, (long) (burst.startS(band) / band.sampleS())) / SAMPLES * SAMPLES;
        for (; first < burst.endS(band) / band.sampleS(); first += SAMPLES) {
            stretches.get(next++ % stretches.size()).copyTo(0, raw, 0, SAMPLES);
            Painted painted = paint(image, burst.snr(), first, raw.data(), !boxcar);
            for (int i = 0; i < profiles.length; i++) {
                byte[] rows = clean.data();
                if (i < cleaners.size()) {
                    cleaners.get(i).clean(raw, clean);
                } else {
                    Transpose.bytes(raw.data(), SAMPLES, channels, rows);
                    for (int at = 0; at < rows.length; at++) {
                        rows[at] = (byte) (rows[at] - MEAN);
                    }
                }
                if (boxcar) {
                    dedisperse(rows, first, burst, band, profiles[i]);
                }
                for (int k = 0; k < painted.count; k++) {
                    profiles[i][0] += painted.values[k] * rows[painted.places[k]];
                }
            }
        }
        double oracle = bestBoxcar(profiles[cleaners.size()]) / SIGMA;
        double[] shares = new double[cleaners.size()];
        Arrays.setAll(shares, i -> bestBoxcar(profiles[i]) / CleanStretch.SIGMA / oracle);
        return shares;
    }

    /** A burst's samples in one stretch, by their places in a cleaned one. */
    private static final class Painted {
        int count;
        int[] places = new int[SAMPLES];
        float[] values = new float[SAMPLES];

        void add(int place, float value) {
            if (count == places.length) {
                places = Arrays.copyOf(places, 2 * count);
                values = Arrays.copyOf(values, 2 * count);
            }
            places[count] = place;
            values[count++] = value;
        }
    }

    private Painted paint(BurstImage image, double snr, long first, byte[] raw, boolean listed) {
        Painted painted = new Painted();
        float[][] tile = new float[16][channels];
        int random = 1;
        for (int start = 0; start < SAMPLES; start += tile.length) {
            image.addTo(first + start, tile.length, snr, tile);
            for (int t = start; t < start + tile.length; t++) {
                float[] row = tile[t - start];
                for (int c = 0; c < channels; c++) {
                    if (row[c] != 0) {
                        // Rounding at random keeps a signal of less than one count.
                        random = random * 1664525 + 1013904223;
                        int level = (int) ((raw[t * channels + c] & 0xFF) + SIGMA * row[c] + (random >>> 8) * 0x1p-24);
                        raw[t * channels + c] = (byte) Math.min(MEAN + Byte.MAX_VALUE, level);
                        if (listed) {
                            painted.add(c * SAMPLES + t, row[c]);
                        }
                        row[c] = 0;
                    }
                }
            }
        }
        return painted;
    }

    private void dedisperse(byte[] rows, long first, Burst burst, Band band, double[] profile) {
        for (int c = 0; c < channels; c++) {
            double centreS = burst.timeS() + band.delayS(burst.dm(), band.frequencyMhz(c));
            int start = (int) (Math.round(centreS / band.sampleS()) - profile.length / 2 - first);
            for (int t = Math.max(0, start); t < Math.min(SAMPLES, start + profile.length); t++) {
                profile[t - start] += rows[c * SAMPLES + t];
            }
        }
    }

    private static double bestBoxcar(double[] profile) {
        double best = 0;
        for (int from = 0; from < profile.length; from++) {
            double sum = 0;
            for (int t = from; t < profile.length; t++) {
                sum += profile[t];
                best = sum > 0 && sum * sum > best * (t - from + 1) ? sum * sum / (t - from + 1) : best;
            }
        }
        return Math.sqrt(best);
    }
}
