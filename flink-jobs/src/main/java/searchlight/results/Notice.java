package searchlight.results;

import java.util.Locale;
import java.util.Map;

/**
 * Progress, a fault or a heartbeat.
 *
 * @param scan empty where it is about none
 * @param beam -1 where it is about none
 * @param values its figures, with units in their names
 */
public record Notice(Kind kind, String scan, int beam, String message, Map<String, Double> values) {
    /** The names of these, in lower case with hyphens, are on the status topic. */
    public enum Kind {
        HEARTBEAT(false),
        PROGRESS(false),
        SCAN_ENDED(false),
        THRESHOLDS(false),
        CLASSIFIED(false),
        INJECTION(false),
        FLAGGED(false),
        FILED(false),
        TAKEN_UP(false),
        GAP(true),
        LOST(true),
        REPEAT(true),
        BAD_RECORD(true),
        REFUSED(true),
        LATE_BEAM(true),
        TIMEOUT(true),
        CLASSIFIER_FAULT(true),
        FILE_FAULT(true),
        STORM(true);

        private final boolean fault;

        Kind(boolean fault) {
            this.fault = fault;
        }

        public boolean isFault() {
            return fault;
        }

        public String text() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public static Notice general(Kind kind, String message, Map<String, Double> values) {
        return new Notice(kind, "", -1, message, values);
    }

    /** The message, with the scan and beam before it. */
    public String sentence() {
        String where = (scan.isEmpty() ? "" : "scan " + scan + ", ") + (beam < 0 ? "" : "beam " + beam + ", ");
        return where.replaceFirst(", $", ": ") + message;
    }
}
