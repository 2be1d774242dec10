package searchlight.features;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import searchlight.cuda.Device;
import searchlight.cuda.SelfCheck;
import searchlight.domain.Band;
import searchlight.domain.CleanBeam;
import searchlight.domain.CleanStretch;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.kernels.Backend;

/** Cuts a candidate out of made-up data on a GPU and with the scalar kernels, and compares the sums of both images. */
public final class FeatureCheck implements SelfCheck {
    private static final int STRETCH_SAMPLES = 256;

    /** A device passes it before its first candidate. */
    static final FeatureCheck QUICK =
            new FeatureCheck("features: 19 channels, bins across stretches", Framing.narrow(band(19), pulse(0.9, 7)));

    private final String name;
    private final Framing framing;

    private FeatureCheck(String name, Framing framing) {
        this.name = name;
        this.framing = framing;
    }

    public static List<SelfCheck> all() {
        return List.of(
                QUICK,
                new FeatureCheck("features: 1023 sub-bands, before the start", Framing.narrow(band(1023), pulse(0, 1))),
                new FeatureCheck("features: uneven sub-bands, from DM 0", Framing.wide(band(1031), pulse(1.2, 10))),
                new FeatureCheck("features: bins longer than a stretch", Framing.narrow(band(5), pulse(2, 601))),
                new FeatureCheck(
                        "features: a part of the band",
                        Framing.fitted(band(90), new Pulse(1, 237, 10, 4, PulseShape.ofBoxcar(10, 4, 1260, 1330)))),
                new FeatureCheck(
                        "features: a margin within the image", new Framing(band(64), pulse(1, 4), 2, 90, 0.1)));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Optional<String> difference(Device device) {
        CleanBeam beam = new RandomBeam(framing.band(), new HashMap<>());
        CutLayout layout = new CutLayout(framing, framing.summed());
        CutSummer.Sums expected = new CpuCutSummer(Backend.SCALAR.kernels()).sum(beam, layout);
        try (CudaCutSummer gpu = new CudaCutSummer()) {
            gpu.workspace().open(device);
            CutSummer.Sums actual = gpu.sum(beam, layout);
            if (!Arrays.deepEquals(actual.spectrum(), expected.spectrum())) {
                return Optional.of("the sums of the frequency-time image differ");
            }
            return Arrays.deepEquals(actual.dmTime(), expected.dmTime())
                    ? Optional.empty()
                    : Optional.of("the sums of the DM-time image differ");
        }
    }

    private static Band band(int channels) {
        return Band.between(1200, 1500, channels, 1e-3);
    }

    private static Pulse pulse(double timeS, double widthMs) {
        return new Pulse(timeS, 237, 10, widthMs);
    }

    /** Bytes of any value from time 0 on, with a stretch missing and a dead channel in each of the others. */
    private record RandomBeam(Band band, Map<Long, CleanStretch> made) implements CleanBeam {
        @Override
        public int stretchSamples() {
            return STRETCH_SAMPLES;
        }

        @Override
        public @Nullable CleanStretch stretch(long index) {
            return index < 0 || index == 2 ? null : made.computeIfAbsent(index, this::make);
        }

        private CleanStretch make(long index) {
            CleanStretch stretch = new CleanStretch(band.channels(), STRETCH_SAMPLES);
            new SplittableRandom(index).nextBytes(stretch.data());
            int dead = (int) (index % band.channels());
            Arrays.fill(stretch.data(), dead * STRETCH_SAMPLES, (dead + 1) * STRETCH_SAMPLES, (byte) 0);
            stretch.live().set(0, band.channels());
            stretch.live().clear(dead);
            return stretch;
        }
    }
}
