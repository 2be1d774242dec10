package searchlight.sift;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import searchlight.domain.Candidate;
import searchlight.domain.Pulse;
import searchlight.domain.Verdict;

/** The candidates of one round. Every peak is counted among the members of one of them. */
final class Rows {
    /** Beyond this many, the peaks that were not measured share the last one's row. */
    private static final int MOST_UNMEASURED = 32;

    private final int beam;
    private final List<Candidate> rows = new ArrayList<>();
    private final IdentityHashMap<Footprint, Integer> rowOf = new IdentityHashMap<>();
    private int unmeasured;
    private int lastUnmeasured;

    Rows(int beam) {
        this.beam = beam;
    }

    /** The satellites of the footprints will be counted in its row. */
    void addMeasured(Pulse pulse, Verdict verdict, List<Footprint> footprints) {
        footprints.forEach(footprint -> rowOf.put(footprint, rows.size()));
        rows.add(new Candidate(beam, pulse, 1, verdict));
    }

    void addUnmeasured(Pulse peak, Verdict verdict, Footprint footprint) {
        if (unmeasured++ < MOST_UNMEASURED) {
            lastUnmeasured = rows.size();
            addMeasured(peak, verdict, List.of(footprint));
        } else {
            rowOf.put(footprint, lastUnmeasured);
            count(lastUnmeasured);
        }
    }

    /** The satellites of an earlier round's pulse make one row. */
    void addSatellite(Pulse peak, Footprint parent) {
        Integer row = rowOf.get(parent);
        if (row == null) {
            addUnmeasured(peak, Verdict.SATELLITE, parent);
        } else {
            count(row);
        }
    }

    List<Candidate> candidates() {
        return rows;
    }

    private void count(int row) {
        Candidate first = rows.get(row);
        rows.set(row, new Candidate(beam, first.pulse(), first.members() + 1, first.verdict()));
    }
}
