package searchlight.search;

/**
 * A boxcar above the threshold, on the grid on which its width is searched.
 *
 * @param trial the index of its {@link Trial}
 * @param sample its centre in the middle of its sub-band's sweep, in samples from the scan's start
 * @param width in samples
 * @param cellTrials how many trials apart this width is searched
 * @param cellSamples how far apart two of its positions must be to differ
 */
record Peak(int trial, double sample, int width, double snr, int cellTrials, double cellSamples) {}
