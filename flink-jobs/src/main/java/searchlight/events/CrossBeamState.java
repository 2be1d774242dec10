package searchlight.events;

import java.util.ArrayList;
import java.util.List;
import searchlight.domain.Beam;
import searchlight.domain.Candidate;

/**
 * All that {@link CrossBeam} knows of a scan. Its lists are changed in place, so a step costs no copy. Times are of
 * arrival at the bottom of the band.
 *
 * @param watermarkS every beam that is still waited for has reported all that arrived before this
 * @param beams by index
 * @param waiting candidates that are alive and not yet judged, by arrival
 * @param seen recent candidates of any verdict, by arrival
 * @param triggered the candidates of past events, by arrival
 */
public record CrossBeamState(
        double watermarkS, List<Progress> beams, List<Arrival> waiting, List<Arrival> seen, List<Arrival> triggered) {

    /** A beam, which has reported all that arrived before {@code completeS}. */
    public record Progress(Beam beam, double completeS) {}

    /** A candidate, which arrived at {@code timeS} and is judged once the watermark has passed {@code dueS}. */
    public record Arrival(Candidate candidate, double timeS, double dueS) {}

    /** Before any beam has reported. */
    public static CrossBeamState start(int beams) {
        List<Progress> silent = new ArrayList<>(beams);
        for (int index = 0; index < beams; index++) {
            silent.add(new Progress(Beam.numbered(index), Double.NEGATIVE_INFINITY));
        }
        return new CrossBeamState(
                Double.NEGATIVE_INFINITY, silent, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    /** Shares all but the lists, since nothing else changes. */
    public CrossBeamState copy() {
        return new CrossBeamState(
                watermarkS,
                new ArrayList<>(beams),
                new ArrayList<>(waiting),
                new ArrayList<>(seen),
                new ArrayList<>(triggered));
    }
}
