package searchlight.formats;

import java.util.Map;
import searchlight.domain.Beam;
import searchlight.domain.Scan;

/** SIGPROC's numbers for telescopes, as PRESTO reads them. */
public final class Telescopes {
    private static final Map<Integer, String> NAMES = Map.ofEntries(
            Map.entry(1, "Arecibo"),
            Map.entry(2, "Ooty"),
            Map.entry(3, "Nancay"),
            Map.entry(4, "Parkes"),
            Map.entry(5, "Jodrell"),
            Map.entry(6, "GBT"),
            Map.entry(7, "GMRT"),
            Map.entry(8, "Effelsberg"),
            Map.entry(9, "ATA"),
            Map.entry(10, "SRT"),
            Map.entry(11, "LOFAR"),
            Map.entry(12, "VLA"),
            Map.entry(20, "CHIME"),
            Map.entry(21, "FAST"),
            Map.entry(30, "MWA"),
            Map.entry(64, "MeerKAT"),
            Map.entry(65, "KAT-7"));

    private Telescopes() {}

    /** The scan's own name for its telescope, or else the one that a beam's number stands for, or else nothing. */
    public static String name(Scan scan, Beam beam) {
        return scan.telescope().isEmpty() ? NAMES.getOrDefault(beam.instrument().telescopeId(), "") : scan.telescope();
    }

    /** The beam's own number, or else the one that the scan's name stands for, or else 0. */
    static int id(Scan scan, Beam beam) {
        int own = beam.instrument().telescopeId();
        return own != 0
                ? own
                : NAMES.entrySet().stream()
                        .filter(entry -> entry.getValue().equalsIgnoreCase(scan.telescope()))
                        .mapToInt(Map.Entry::getKey)
                        .findAny()
                        .orElse(0);
    }
}
