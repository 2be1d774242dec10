package searchlight.clean;

/**
 * A boxcar that follows a dispersed sweep through groups {@code first} up to {@code end}. With a DM of 0 it is a
 * rectangle, called a patch.
 *
 * @param start the sample at which it would begin at the top of the band
 * @param width in samples
 * @param snr against the rest of the stretch; negative for a dip
 */
record Track(double start, double dm, int width, int first, int end, double snr) {
    static Track patch(int from, int to, int first, int end, double snr) {
        return new Track(from, 0, to - from, first, end, snr);
    }

    int groups() {
        return end - first;
    }

    /** The squared S/N. */
    double power() {
        return snr * snr;
    }

    /** Its first sample where unit DM gives a delay of so many samples. It may lie outside the stretch. */
    int from(double delayPerDm) {
        return (int) Math.floor(start + dm * delayPerDm + 0.5);
    }

    /** A patch's first sample. */
    int from() {
        return from(0);
    }

    int to() {
        return from() + width;
    }

    /** With each edge later by some samples. */
    Track moved(int startBy, int endBy) {
        return new Track(start + startBy, dm, Math.max(1, width + endBy - startBy), first, end, snr);
    }

    /** At another DM, and unmoved where unit DM gives a delay of {@code pivot}. */
    Track turned(double newDm, double pivot) {
        return new Track(start + (dm - newDm) * pivot, newDm, width, first, end, snr);
    }

    Track within(int newFirst, int newEnd, double newSnr) {
        return new Track(start, dm, width, newFirst, newEnd, newSnr);
    }
}
