package searchlight.operators;

/**
 * What one record or one timeout did to a lane. A checkpoint holds both its output and its state, or neither.
 *
 * @param lookAtMs when to see whether the lane has fallen silent; {@link #NEVER} if it need not be
 */
record LaneStep(int lane, LaneOutput output, LaneStore.Saved saved, long lookAtMs) {
    static final long NEVER = Long.MAX_VALUE;
}
