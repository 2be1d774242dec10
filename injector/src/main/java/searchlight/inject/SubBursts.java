package searchlight.inject;

import java.io.Serializable;

/**
 * A train of like pulses, centred on the burst's time, whose band drifts from each to the next.
 *
 * @param driftMhzPerMs negative where later pulses lie lower in frequency, as those of repeating sources do
 */
public record SubBursts(int count, double spacingMs, double driftMhzPerMs) implements Serializable {
    static final SubBursts ONE = new SubBursts(1, 0, 0);

    public SubBursts {
        Limits.require("sub-bursts", count, 1, 32);
        Limits.require("spacing-ms", spacingMs, 0, 1e4);
        Limits.require("drift-mhz-per-ms", driftMhzPerMs, -1e6, 1e6);
    }

    double spanS() {
        return (count - 1) * spacingMs / 1e3;
    }

    double offsetMs(int pulse) {
        return (pulse - (count - 1) / 2.0) * spacingMs;
    }
}
