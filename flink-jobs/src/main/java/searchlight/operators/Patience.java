package searchlight.operators;

import java.util.List;
import searchlight.settings.Setting;
import searchlight.settings.Settings;

/** How long the live job waits for beams, and for the classifier. A search of files never gives up on one. */
public record Patience(long beamWaitMs, long scanTimeoutMs) {
    public static final Setting<Double> BEAM_WAIT_S = Setting.number(
            "beam-wait-s",
            5,
            0.1,
            86_400,
            "Live: how long a late or silent beam may hold the others back, in seconds.");
    public static final Setting<Double> SCAN_TIMEOUT_S = Setting.number(
            "scan-timeout-s", 30, 0.1, 86_400, "Live: after how many silent seconds a beam's scan counts as ended.");
    public static final Setting<Double> CLASSIFIER_WAIT_S = Setting.number(
            "classifier-wait-s",
            10,
            0,
            86_400,
            "Live: after how many seconds in the classifier's queue an event goes on unjudged.");
    public static final List<Setting<?>> SETTINGS = List.of(BEAM_WAIT_S, SCAN_TIMEOUT_S, CLASSIFIER_WAIT_S);

    /** How long a scan that did not end properly is remembered, in case its beams go on. */
    static final long LINGER_MS = 3_600_000;

    /** How soon the broker is asked again about beams that are overdue. */
    static final long RECHECK_MS = 1000;

    /** The longest that it takes to find a broker down. */
    static final long ASKING_MS = 8000;

    static Patience of(Settings settings) {
        return new Patience(
                Math.round(settings.get(BEAM_WAIT_S) * 1e3), Math.round(settings.get(SCAN_TIMEOUT_S) * 1e3));
    }

    /** When to give up on records that the broker has and the job never gets, such as a transaction's markers. */
    long lastResortMs() {
        return beamWaitMs + 10 * scanTimeoutMs;
    }
}
