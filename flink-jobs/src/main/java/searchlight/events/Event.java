package searchlight.events;

import java.util.List;
import searchlight.domain.Beam;
import searchlight.domain.Candidate;

/**
 * One burst, however many beams saw it.
 *
 * @param id the {@link CandidateId} of its candidate
 * @param candidate the brightest of its candidates that no stage has dropped
 * @param sightings one for each beam that saw it, the candidate's among them, brightest first
 * @param quiet the nearest coherent beams that were watching and did not see it
 */
public record Event(String id, Candidate candidate, List<Sighting> sightings, List<Beam> quiet) {}
