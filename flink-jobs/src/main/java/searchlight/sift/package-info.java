/**
 * From one beam's peaks to its candidates. {@code Sifter} decides which peaks are pulses of their own, {@code BurstFit}
 * and {@code Measurement} measure each, and the thresholds and {@code Veto} judge it. Plain Java; it reads cleaned data
 * but never changes them.
 */
package searchlight.sift;
