package searchlight.training;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import searchlight.beam.BeamSearch;
import searchlight.classify.CandidateFile;
import searchlight.clean.RecleanedBeam;
import searchlight.clean.RfiCleaner;
import searchlight.domain.BeamSource;
import searchlight.domain.CleanBeam;
import searchlight.domain.RawBeam;
import searchlight.features.CutOut;
import searchlight.features.Framing;
import searchlight.inject.Seeds;
import searchlight.kernels.Backend;
import searchlight.training.Examples.Example;

/** Writes labelled FETCH-format candidates, about half of them bursts. The same seed gives the same files. */
public final class TrainingSet {
    /** What a set is for. */
    public enum Use {
        /** The widest population, with candidates that are measured wrongly on purpose, and noise. */
        TRAINING,
        /** Only what the search finds and the thresholds pass, as it was measured. */
        TEST
    }

    /** The share of candidates for training whose DM axis is that of other tools. */
    private static final double WIDE_SHARE = 0.25;

    private final Use use;
    private final long seed;
    private final Path folder;
    private int bursts;
    private int others;

    public TrainingSet(Use use, long seed, Path folder) {
        this.use = use;
        this.seed = Seeds.derive(seed, use.name().hashCode());
        this.folder = folder;
    }

    /** Writes files until there are {@code count}, and tells how many there are after each scene. */
    public void write(int count, IntConsumer progress) throws IOException {
        for (int index = 0; bursts + others < count; index++) {
            SplittableRandom random = Seeds.generator(seed, index);
            boolean withBursts = bursts <= others;
            Scene scene = use == Use.TEST ? Scene.forTest(random, withBursts) : Scene.forTraining(random, withBursts);
            BeamSource source = scene.telescope().sources().get(0);
            Examples found = new Examples(scene, BeamSearch.searchAll(source, scene.settings(), scene.clutter()));
            List<Example> examples = use == Use.TEST ? found.forTest() : found.forTraining(random);
            try (RawBeam raw = source.open()) {
                CleanBeam beam = new RecleanedBeam(source.scan(), scene.settings(), raw, scene.clutter());
                for (Example example : examples.subList(0, Math.min(examples.size(), count - bursts - others))) {
                    write(scene, beam, example, use == Use.TRAINING && random.nextDouble() < WIDE_SHARE);
                }
            }
            progress.accept(bursts + others);
        }
    }

    public int bursts() {
        return bursts;
    }

    private void write(Scene scene, CleanBeam beam, Example example, boolean wide) throws IOException {
        Framing framing =
                wide ? Framing.wide(scene.band(), example.pulse()) : Framing.narrow(scene.band(), example.pulse());
        String id = String.format(Locale.ROOT, "%06d-%s", bursts + others, example.isBurst() ? "burst" : "other");
        Map<String, Object> attributes =
                CandidateFile.attributes(id, scene.telescope().scan(), 0, framing);
        attributes.put("label", example.isBurst() ? 1 : 0);
        attributes.put("cleaned", scene.settings().get(RfiCleaner.CLEAN) ? 1 : 0);
        attributes.put("interference", scene.interfered() ? 1 : 0);
        attributes.putAll(new TreeMap<>(example.truth()));
        CandidateFile.write(
                folder.resolve(id + ".h5"),
                framing,
                wanted -> CutOut.features(beam, wanted, Backend.AUTO.kernels()),
                attributes);
        if (example.isBurst()) {
            bursts++;
        } else {
            others++;
        }
    }
}
