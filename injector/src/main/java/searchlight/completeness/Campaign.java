package searchlight.completeness;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.Candidate;
import searchlight.domain.Scan;
import searchlight.inject.Delivery;
import searchlight.inject.Injection;
import searchlight.inject.Population;
import searchlight.inject.Score;
import searchlight.inject.Scorecard;
import searchlight.inject.Seeds;
import searchlight.settings.Settings;

/** Injections laid out one after another in as many passes over some noise as they need. Each pass is a scan. */
public final class Campaign {
    /** Data that are searched after a pass's last burst, so that it is not at an edge unless the noise ends. */
    private static final double MARGIN_S = 2;

    /**
     * What to inject.
     *
     * @param kinds take turns
     * @param everyS the mean time from one burst to the next; their sweeps may cross
     */
    public record Plan(Population population, List<BurstKind> kinds, int injections, double everyS, long seed) {}

    /** One injection's result, with the label of its kind, or {@code library}. */
    public record Trial(String kind, Scan scan, Score score, Delivery delivery) {
        public Scorecard card() {
            return Scorecard.of(scan, score, delivery);
        }
    }

    private final List<InjectedBeam> passes = new ArrayList<>();
    private final Map<String, String> kinds = new HashMap<>();

    /**
     * @param noise gives the data for each pass, counted from 0
     * @param settings say how sensitive the beams are, where the strength is a fluence
     */
    public Campaign(Plan plan, IntFunction<BeamSource> noise, Settings settings) {
        while (kinds.size() < plan.injections) {
            passes.add(fillPass(plan, noise.apply(passes.size()), settings));
        }
    }

    /** The beams to search. */
    public List<BeamSource> beams() {
        return List.copyOf(passes);
    }

    /** Scores every injection, given all the candidates of each scan with their final verdicts. */
    public List<Trial> score(Map<String, List<Candidate>> candidatesByScan) throws IOException {
        List<Trial> trials = new ArrayList<>();
        for (InjectedBeam pass : passes) {
            List<Candidate> candidates =
                    candidatesByScan.getOrDefault(pass.scan().id(), List.of());
            Map<String, Delivery> deliveries = pass.deliveries();
            for (Score score :
                    Score.ofEach(pass.injections(), candidates, pass.scan().band())) {
                Injection injection = score.injection();
                trials.add(new Trial(
                        kinds.getOrDefault(injection.id(), ""),
                        pass.scan(),
                        score,
                        deliveries.getOrDefault(injection.id(), Delivery.NOTHING)));
            }
        }
        return trials;
    }

    private InjectedBeam fillPass(Plan plan, BeamSource noise, Settings settings) {
        Scan whole = noise.scan();
        Band band = whole.band();
        String id = "pass-" + (passes.size() + 1);
        Scan scan = new Scan(
                id, whole.source(), whole.telescope(), whole.startNanos(), band, whole.bits(), whole.rising(), 1);
        double lengthS = noise.samples() * band.sampleS();
        SplittableRandom timing = Seeds.generator(~plan.seed, passes.size());
        List<Injection> injections = new ArrayList<>();
        double timeS = 0;
        double endS = 0;
        while (kinds.size() < plan.injections) {
            BurstKind kind = plan.kinds.get(kinds.size() % plan.kinds.size());
            Injection drawn = kind.complete(plan.population, band)
                    .draw(
                            "injection-" + (kinds.size() + 1),
                            scan,
                            InjectedBeam.alone(noise.beam()),
                            settings,
                            Seeds.generator(plan.seed, kinds.size()));
            timeS = injections.isEmpty()
                    ? firstTimeS(drawn, noise, plan.everyS, timing)
                    : timeS + plan.everyS * timing.nextDouble(0.8, 1.2);
            Injection placed = drawn.withTimeS(timeS);
            if (!injections.isEmpty() && placed.endS(band) > lengthS) {
                break;
            }
            injections.add(placed);
            kinds.put(placed.id(), placed.ready() == null ? kind.label() : "library");
            endS = Math.max(endS, placed.endS(band));
        }
        long samples = Math.min(noise.samples(), (long) ((endS + MARGIN_S) / band.sampleS()));
        return new InjectedBeam(noise, scan, samples, injections);
    }

    /** A burst's faint ends may run off short data, but its sweep must fit. */
    private static double firstTimeS(Injection drawn, BeamSource noise, double everyS, SplittableRandom timing) {
        Band band = noise.scan().band();
        double widthS = drawn.burst().observedWidthS(band);
        double neededS = band.sweepS(drawn.burst().dm()) + 2 * widthS;
        double lengthS = noise.samples() * band.sampleS();
        if (neededS > lengthS) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "%s lasts %.3g s, and a burst of DM %.0f and width %.3g ms needs %.3g s; lower --dm or --width-ms",
                    noise.name(),
                    lengthS,
                    drawn.burst().dm(),
                    widthS * 1e3,
                    neededS));
        }
        return widthS + Math.min(everyS, lengthS - neededS) * timing.nextDouble();
    }
}
