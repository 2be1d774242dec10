package searchlight.domain;

/** What became of a candidate: the stage and the reason that dropped or merged it. */
public enum Verdict {
    /** No stage has dropped it so far; at the end of the job, it is a trigger. */
    TRIGGER("trigger"),
    SATELLITE("clustering: part of a brighter pulse"),
    STORM("clustering: among too many to measure"),
    NARROW_BAND("shape: in too little of the band"),
    UNDISPERSED("shape: fits better without dispersion"),
    STRAIGHT_SWEEP("shape: fits a straight sweep better"),
    LOW_SNR("threshold: S/N below snr-min"),
    LOW_DM("threshold: DM below dm-min"),
    TOO_WIDE("threshold: wider than width-max-ms"),
    MANY_BEAMS("coincidence: alike in many beams"),
    SCATTERED_BEAMS("coincidence: in scattered beams"),
    MERGED("grouping: part of another candidate's event"),
    LOW_PROBABILITY("classifier: probability below probability-min"),
    SUB_BURST("clustering: a part of a burst with several");

    private final String text;

    Verdict(String text) {
        this.text = text;
    }

    /** As it stands in {@code candidates.csv} and on the candidates topic. */
    public String text() {
        return text;
    }
}
