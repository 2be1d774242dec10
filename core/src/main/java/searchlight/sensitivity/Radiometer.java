package searchlight.sensitivity;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.GmrtBand;
import searchlight.domain.Instrument;
import searchlight.domain.Scan;
import searchlight.settings.Setting;
import searchlight.settings.Settings;
import searchlight.text.Faults;
import searchlight.text.Numbers;

/**
 * The radiometer equation of one beam with two polarisations summed: noise = SEFD / sqrt(2 x bandwidth x time).
 *
 * @param sefdJy the system-equivalent flux density of the whole beam, not of one antenna
 * @param usableMhz how much of the band is sensitive
 */
public record Radiometer(double sefdJy, double usableMhz) {
    /** The name in {@link Scan#telescope()} that selects the presets. */
    public static final String GMRT = "GMRT";

    private static final int GMRT_ANTENNAS = 30;
    private static final int POLARISATIONS = 2;

    public static final Setting<String> SEFD = Setting.of(
            "sefd",
            "auto|gmrt|JY",
            "auto",
            "A beam's system-equivalent flux density in Jy, for fluxes and fluences. 'gmrt' takes that telescope's"
                    + " presets; 'auto' does so only where the data are known to come from it.",
            Radiometer::checkSefd);
    static final Setting<Integer> ANTENNAS = Setting.whole(
            "antennas",
            GMRT_ANTENNAS,
            2,
            GMRT_ANTENNAS,
            "How many antennas form a beam, for the GMRT presets. Unless it is given, the data's own number is used where they have one.");
    static final Setting<BeamMode> BEAM_MODE = Setting.choice(
            "beam-mode",
            BeamMode.POST_CORRELATION,
            "How the coherent beams are formed, for the GMRT presets. Unless it is given, the data's own mode is used where they have one.");
    public static final List<Setting<?>> SETTINGS = List.of(SEFD, ANTENNAS, BEAM_MODE);

    /** How an array's antennas are combined. */
    enum BeamMode {
        INCOHERENT,
        PHASED,
        POST_CORRELATION;

        /** How many times more sensitive than one antenna the beam is. */
        double advantage(double antennas) {
            return switch (this) {
                case INCOHERENT -> Math.sqrt(antennas);
                case PHASED -> antennas;
                case POST_CORRELATION -> Math.sqrt(antennas * (antennas - 1.0));
            };
        }
    }

    /** A GMRT beam, toward a sky of ordinary brightness. */
    static Radiometer gmrt(GmrtBand band, BeamMode mode, double antennas) {
        double advantage = mode.advantage(antennas);
        return switch (band) {
            case BAND_3 -> new Radiometer(273 / advantage, 120);
            case BAND_4 -> new Radiometer(293 / advantage, 200);
            case BAND_5 -> new Radiometer(329 / advantage, 280);
        };
    }

    /** A beam's radiometer, unless neither the settings nor the scan say how sensitive it is. */
    public static Optional<Radiometer> of(Scan scan, Beam beam, Settings settings) {
        String sefd = settings.get(SEFD);
        if (!sefd.equals("auto") && !sefd.equals("gmrt")) {
            return Optional.of(
                    new Radiometer(Double.parseDouble(sefd), scan.band().bandwidthMhz()));
        }
        if (sefd.equals("auto") && !scan.telescope().equalsIgnoreCase(GMRT)) {
            return Optional.empty();
        }
        BeamMode mode = beam.incoherent() ? BeamMode.INCOHERENT : modeOf(beam.instrument(), settings);
        return presetAround(scan.band())
                .map(preset -> gmrt(preset, mode, antennasOf(beam.instrument(), settings)))
                .map(whole -> new Radiometer(
                        whole.sefdJy, Math.min(whole.usableMhz, scan.band().bandwidthMhz())));
    }

    /** The noise in a mean over the band and over a time. */
    public double rmsJy(double widthMs) {
        return sefdJy / Math.sqrt(POLARISATIONS * usableMhz * 1e6 * widthMs / 1e3);
    }

    public double fluxJy(double snr, double widthMs) {
        return snr * rmsJy(widthMs);
    }

    /**
     * The radiometer of a part of the band. A preset's usable width already allows for the usual interference, so what
     * cleaning flags counts only once it leaves less than that.
     *
     * @param share how much of the band is in the part, and not masked by the user
     * @param liveMhz how much of that cleaning left, if known
     */
    public Radiometer inPart(double share, @Nullable Double liveMhz) {
        double partMhz = share * usableMhz;
        return new Radiometer(sefdJy, liveMhz == null ? partMhz : Math.min(partMhz, liveMhz));
    }

    private static double antennasOf(Instrument instrument, Settings settings) {
        boolean known = instrument.antennas() >= 2 && Double.isFinite(instrument.antennas());
        return known && !settings.given().containsKey(ANTENNAS.key()) ? instrument.antennas() : settings.get(ANTENNAS);
    }

    private static BeamMode modeOf(Instrument instrument, Settings settings) {
        return Arrays.stream(BeamMode.values())
                .filter(mode -> mode.name().replace('_', '-').equalsIgnoreCase(instrument.beamMode()))
                .filter(mode -> !settings.given().containsKey(BEAM_MODE.key()))
                .findAny()
                .orElse(settings.get(BEAM_MODE));
    }

    private static Optional<GmrtBand> presetAround(Band band) {
        for (GmrtBand preset : GmrtBand.values()) {
            Band whole = preset.band(1);
            if (Math.abs(band.centreMhz() - whole.centreMhz()) < whole.bandwidthMhz() / 2) {
                return Optional.of(preset);
            }
        }
        return Optional.empty();
    }

    private static String checkSefd(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (lower.equals("auto") || lower.equals("gmrt")) {
            return lower;
        }
        if (Numbers.isNumber(text) && Numbers.parse(text).doubleValue() > 0) {
            return Numbers.parse(text).toString();
        }
        throw new BadInputException("expected auto, gmrt or a positive number of Jy, not " + Faults.quote(text));
    }
}
