package searchlight.clean;

/** The steps of cleaning, in order. A test or a study leaves one out, to show what it buys. */
enum Step {
    CHANNELS,
    HUM,
    SWEEPS,
    ENDS,
    BASELINE,
    DOUBTS,
    SPIKES,
    BLOCKS,
    NEW_NOISE,
    ZERO_DM,
    SCINTLES,
    WIDE_PULSES
}
