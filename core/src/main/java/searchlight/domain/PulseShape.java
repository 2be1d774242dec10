package searchlight.domain;

/**
 * Where in the band a pulse lies and how it is shaped, as far as it has been measured.
 *
 * @param snrMatched the S/N of the template that suits it best, less what noise gains from the choice
 * @param lowMhz the lower edge of the part of the band in which its boxcar was summed
 * @param highMhz the upper edge of that part
 * @param scatteringMs the time constant of its tail at the centre of the whole band; 0 if it shows none
 * @param intrinsicMs the width of its boxcar without that tail
 * @param parts how many sub-bursts the template has
 */
public record PulseShape(
        double snrMatched, double lowMhz, double highMhz, double scatteringMs, double intrinsicMs, int parts) {
    /** The shape of a plain boxcar in a part of the band. */
    public static PulseShape ofBoxcar(double snr, double widthMs, double lowMhz, double highMhz) {
        return new PulseShape(snr, lowMhz, highMhz, 0, widthMs, 1);
    }
}
