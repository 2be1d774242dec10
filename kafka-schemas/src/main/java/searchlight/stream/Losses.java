package searchlight.stream;

/** Hears of samples that were asked for again after their store had removed them. */
public interface Losses {
    Losses UNHEARD = (firstSample, endSample) -> {};

    /** The samples from the first up to, and without, the end. */
    void lost(long firstSample, long endSample);
}
