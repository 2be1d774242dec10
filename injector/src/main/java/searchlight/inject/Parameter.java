package searchlight.inject;

import java.util.List;
import searchlight.text.Column;

/** A number that describes a burst, with the names it has as a flag and as a column of a list. */
@SuppressWarnings("ImmutableEnumChecker") // the aliases are never changed
public enum Parameter {
    TIME("time", "S", "Its centre at the highest channel, in seconds from the scan's start.", "time_s", "time", "t"),
    DM("dm", "DM", "Its dispersion measure, in pc/cm^3.", "dm"),
    WIDTH("width-ms", "FWHM", "Its intrinsic full width at half maximum.", "width_ms", "fwhm_ms", "width"),
    SNR("snr", "N", "Its S/N in a filter matched to it in time and frequency.", "snr", "sn", "sigma"),
    FLUENCE("fluence", "JY_MS", "Its fluence, in place of --snr; see --sefd.", "fluence_jy_ms", "fluence"),
    SCATTERING("scattering-ms", "MS", "The 1/e time of its tail at the band's centre.", "scattering_ms", "tau_ms"),
    SPECTRAL_INDEX("spectral-index", "N", "The power of frequency in its spectrum.", "spectral_index"),
    BANDWIDTH("bandwidth-mhz", "MHZ", "The width of the part of the band that it fills.", "bandwidth_mhz"),
    CENTRE("centre-mhz", "MHZ", "The middle of that part. Default: the band's.", "centre_mhz", "center_mhz"),
    SCINTILLATION("scintillation-mhz", "MHZ", "Its decorrelation bandwidth.", "scintillation_mhz"),
    SUB_BURSTS("sub-bursts", "N", "How many pulses it consists of.", "sub_bursts"),
    SPACING("spacing-ms", "MS", "The time between those pulses. Default: two widths.", "spacing_ms"),
    DRIFT("drift-mhz-per-ms", "N", "How their band drifts; negative is downward.", "drift_mhz_per_ms"),
    GAUSSIAN("gaussian-mhz", "FWHM", "In place of --bandwidth-mhz: the width of a Gaussian spectrum.", "gaussian_mhz");

    private final String key;
    private final String label;
    private final String help;
    private final String heading;
    private final String[] aliases;

    Parameter(String key, String label, String help, String heading, String... aliases) {
        this.key = key;
        this.label = label;
        this.help = help;
        this.heading = heading;
        this.aliases = aliases;
    }

    /** Its flag, without the dashes. */
    public String key() {
        return key;
    }

    /** What stands for its value in the help. */
    public String label() {
        return label;
    }

    public String help() {
        return help;
    }

    public String heading() {
        return heading;
    }

    /** Whether it describes the shape of a model burst, which a library burst brings along. */
    boolean isShape() {
        return !List.of(TIME, DM, SNR, FLUENCE).contains(this);
    }

    Column column() {
        return this == TIME ? Column.required(heading, aliases) : Column.optional(heading, aliases);
    }
}
