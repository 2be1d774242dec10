package searchlight.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import searchlight.domain.Band;
import searchlight.domain.CleanStretch;
import searchlight.domain.Spectra;
import searchlight.domain.StretchEditor;

/** Counts what cleaning leaves out of each part of one beam's band. */
public final class FlaggedBand {
    private static final int MOST_PARTS = 128;
    private static final int PROBES = 16;
    private static final double PUBLISH_EVERY_S = 300;

    /** Noise is not 0 this many times running, so such a run was blanked. */
    private static final byte[] BLANK = new byte[8];

    private static final String LOW_MHZ = "low_mhz";
    private static final String HIGH_MHZ = "high_mhz";
    private static final String PARTS = "parts";
    private static final String LENGTH_S = "length_s";
    private static final String SHARE = "share_";

    /** One part of a band, and the share of its samples that were flagged in so many seconds. */
    public record Part(double lowMhz, double highMhz, double lengthS, double share) {
        Part and(Part later) {
            double bothS = lengthS + later.lengthS;
            return new Part(lowMhz, highMhz, bothS, (share * lengthS + later.share * later.lengthS) / bothS);
        }
    }

    private final Band band;
    private final double[] flaggedS;
    private double lengthS;

    public FlaggedBand(Band band) {
        this.band = band;
        this.flaggedS = new double[Math.min(MOST_PARTS, band.channels())];
    }

    /** The parts that a notice of this kind tells of, from the top of the band down. */
    static List<Part> parts(Map<String, Double> values) {
        double highMhz = values.getOrDefault(HIGH_MHZ, 0.0);
        double parts = Math.min(MOST_PARTS, values.getOrDefault(PARTS, 0.0));
        double partMhz = (highMhz - values.getOrDefault(LOW_MHZ, 0.0)) / parts;
        List<Part> all = new ArrayList<>();
        for (int part = 0; part < parts; part++) {
            all.add(new Part(
                    highMhz - (part + 1) * partMhz,
                    highMhz - part * partMhz,
                    values.getOrDefault(LENGTH_S, 0.0),
                    values.getOrDefault(SHARE + part, 0.0)));
        }
        return all;
    }

    /** An editor that also counts each stretch as it leaves cleaning. */
    public StretchEditor watching(StretchEditor editor) {
        return new StretchEditor() {
            @Override
            public void beforeCleaning(long firstSample, Spectra raw) {
                editor.beforeCleaning(firstSample, raw);
            }

            @Override
            public void afterCleaning(long firstSample, CleanStretch clean) {
                count(clean);
                editor.afterCleaning(firstSample, clean);
            }
        };
    }

    /** The values of a notice about what has been counted since the last one, if one is due. */
    public Optional<Map<String, Double>> take(boolean beamHasEnded) {
        if (lengthS == 0 || (lengthS < PUBLISH_EVERY_S && !beamHasEnded)) {
            return Optional.empty();
        }
        Map<String, Double> values = new TreeMap<>();
        values.put(LOW_MHZ, band.lowEdgeMhz());
        values.put(HIGH_MHZ, band.highEdgeMhz());
        values.put(PARTS, (double) flaggedS.length);
        values.put(LENGTH_S, lengthS);
        for (int part = 0; part < flaggedS.length; part++) {
            if (flaggedS[part] > 0) {
                values.put(SHARE + part, flaggedS[part] / lengthS);
            }
        }
        Arrays.fill(flaggedS, 0);
        lengthS = 0;
        return Optional.of(values);
    }

    /** Whole channels are counted exactly, and blanked times by probing one channel of each part. */
    private void count(CleanStretch clean) {
        int stride = clean.samples() / PROBES;
        BitSet present = new BitSet();
        present.set(0, PROBES);
        clean.gaps().forEach(gap -> present.clear(gap.from() / stride, (gap.to() + stride - 1) / stride));
        double stretchS = present.cardinality() * stride * band.sampleS();
        lengthS += stretchS;
        for (int part = 0; part < flaggedS.length && stretchS > 0; part++) {
            int from = part * band.channels() / flaggedS.length;
            int to = (part + 1) * band.channels() / flaggedS.length;
            BitSet live = clean.live().get(from, to);
            int row = (from + Math.max(0, live.nextSetBit(0))) * clean.samples();
            int kept = 0;
            for (int probe = present.nextSetBit(0); probe >= 0; probe = present.nextSetBit(probe + 1)) {
                int at = row + probe * stride;
                kept += Arrays.equals(clean.data(), at, at + BLANK.length, BLANK, 0, BLANK.length) ? 0 : 1;
            }
            flaggedS[part] +=
                    stretchS * (1 - (double) kept * live.cardinality() / (present.cardinality() * (to - from)));
        }
    }
}
