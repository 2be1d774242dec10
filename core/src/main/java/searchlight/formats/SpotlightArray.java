package searchlight.formats;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import searchlight.domain.Instrument;
import searchlight.text.Faults;

/** The antennas and the beam mode in an {@code .ahdr} file. Only fluxes need them, so a fault in them is only a note. */
final class SpotlightArray {
    static final String MODE = "Beam mode";
    private static final String NAMES = "Antennas pol";
    static final String MASK = "Antenna mask pol";
    static final List<String> KEYS = List.of(NAMES + 1, NAMES + 2, MASK + 1, MASK + 2);

    /** The correlator's inputs for each polarisation. */
    private static final int MOST_ANTENNAS = 32;

    /** CDP is the phased array, coherently dedispersed. */
    private static final Map<String, String> MODES =
            Map.of("IA", "incoherent", "PA", "phased", "CDP", "phased", "PC", "post-correlation");

    private SpotlightArray() {}

    static Instrument instrument(Fields fields, ReadOptions options) {
        String mode = MODES.getOrDefault(fields.text(MODE).toUpperCase(Locale.ROOT), "");
        if (mode.isEmpty() && fields.has(MODE)) {
            options.note(fields.file() + ": " + MODE + " " + Faults.quote(fields.text(MODE))
                    + " is none of IA, PA, CDP and PC; fluxes go by --beam-mode");
        }
        double antennas = IntStream.of(1, 2)
                .map(polarisation -> antennas(fields, polarisation))
                .filter(count -> count >= 2 && count <= MOST_ANTENNAS)
                .average()
                .orElse(0);
        if (antennas == 0 && KEYS.stream().anyMatch(fields::has)) {
            options.note(fields.file() + ": its antenna lists and masks do not give 2 to " + MOST_ANTENNAS
                    + " antennas; fluxes go by --antennas");
        }
        return new Instrument(0, 0, antennas, mode);
    }

    /** By their names, such as C00, or else by the bits of the mask; 0 if neither tells. */
    private static int antennas(Fields fields, int polarisation) {
        long named = Arrays.stream(fields.text(NAMES + polarisation).split("[\\s,]+"))
                .filter(name -> name.matches("\\p{Alpha}\\d+"))
                .distinct()
                .count();
        String mask = fields.text(MASK + polarisation).toLowerCase(Locale.ROOT);
        if (named > 0 || !mask.matches("0x\\p{XDigit}{1,32}|\\d{1,20}")) {
            return (int) named;
        }
        return (mask.startsWith("0x") ? new BigInteger(mask.substring(2), 16) : new BigInteger(mask)).bitCount();
    }
}
