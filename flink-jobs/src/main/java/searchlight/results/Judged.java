package searchlight.results;

import org.jspecify.annotations.Nullable;
import searchlight.domain.Candidate;
import searchlight.domain.Scan;
import searchlight.events.CandidateId;

/**
 * A candidate whose verdict is final.
 *
 * @param probability the classifier's, if it ran
 */
public record Judged(
        Scan scan,
        String beamName,
        Candidate candidate,
        @Nullable Double probability) {
    String id() {
        return CandidateId.of(scan, candidate);
    }
}
