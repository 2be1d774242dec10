package searchlight.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import searchlight.domain.SkyPosition;
import searchlight.inject.Burst;

/** What is in a simulation, as lines of CSV. */
public final class TruthTable {
    private static final String HEADER = "origin,beam,time_s,mjd,dm,snr,width_ms,ra_deg,dec_deg,centred_snr,"
            + "scattering_ms,spectral_index,centre_mhz,bandwidth_mhz,scintillation_mhz,sub_bursts,spacing_ms,"
            + "drift_mhz_per_ms,gaussian_mhz";

    private TruthTable() {}

    /** A header, and a row for each dispersed pulse with its brightest beam and its S/N there. */
    public static List<String> lines(Telescope telescope) {
        List<String> lines = new ArrayList<>(List.of(HEADER));
        telescope.truth().forEach(pulse -> lines.add(row(telescope, pulse)));
        return lines;
    }

    private static String row(Telescope telescope, SimulatedPulse pulse) {
        Burst burst = pulse.burst();
        int beam = telescope.brightestBeam(pulse);
        SkyPosition position = pulse.position();
        return String.format(
                Locale.ROOT,
                "%s,%d,%.6f,%s,%.3f,%.2f,%.4f,%s,%.2f,%.4f,%.3f,%.3f,%.3f,%.4f,%d,%.4f,%.4f,%.3f",
                pulse.origin().name().toLowerCase(Locale.ROOT),
                beam,
                burst.timeS(),
                telescope.scan().mjdAt(burst.timeS()).toPlainString(),
                burst.dm(),
                telescope.snr(pulse, beam),
                burst.widthMs(),
                position == null ? "," : String.format(Locale.ROOT, "%.7f,%.7f", position.raDeg(), position.decDeg()),
                burst.snr(),
                burst.scatteringMs(),
                burst.spectrum().index(),
                burst.spectrum().centreMhz(),
                burst.spectrum().bandwidthMhz(),
                burst.spectrum().scintillationMhz(),
                burst.subBursts().count(),
                burst.subBursts().spacingMs(),
                burst.subBursts().driftMhzPerMs(),
                burst.spectrum().gaussian() ? burst.spectrum().bandwidthMhz() : 0);
    }
}
