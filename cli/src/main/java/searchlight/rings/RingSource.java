package searchlight.rings;

import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import searchlight.formats.ReadOptions;
import searchlight.stream.Announcement;

/** A ring that a user has named. Nothing is attached until it is read. */
public sealed interface RingSource {
    /** As it is typed. */
    String name();

    /**
     * One host's header and ring.
     *
     * @param alone whether the host's beams are a scan of their own
     * @param timeoutS how long after a block was due a silent writer counts as dead
     */
    record Spotlight(SpotlightLayout layout, int dataKey, int headerKey, boolean alone, double timeoutS)
            implements RingSource {
        @Override
        public String name() {
            return "spotlight:" + layout.name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * A PSRDADA unit, by the key of its data.
     *
     * @param beam its number in the scan, or -1 to go by the header
     * @param beams of the scan, or 0 to go by the header
     */
    record Dada(int key, boolean passive, int beam, int beams) implements RingSource {
        @Override
        public String name() {
            return "dada:" + Integer.toHexString(key);
        }
    }

    /** Gives the newest header's fields, and then how it would be read. The ring is only looked at. */
    default List<Announcement> describe(ReadOptions options, BiConsumer<String, String> fields) {
        RingSource passive = this instanceof Dada dada ? new Dada(dada.key(), true, dada.beam(), dada.beams()) : this;
        try (Ring ring = Relay.attach(SystemV.load(), passive, options)) {
            ring.fields().forEach(fields);
            return ring.beams();
        }
    }
}
