package searchlight.beam;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import searchlight.clean.RecleanedBeam;
import searchlight.dedisperse.History;
import searchlight.domain.Band;
import searchlight.domain.CleanBeam;
import searchlight.domain.CleanStretch;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.StretchEditor;
import searchlight.settings.Settings;

/**
 * A job's cache of cleaned data. It is the histories of the beams that it is searching in this process, so it costs no memory
 * of its own. Cleaning is a pure function of settings that the whole job shares, so a miss costs time and changes nothing.
 */
public final class CleanCache {
    private record Key(Scan scan, int beam) {}

    private final Map<Key, History> histories = new ConcurrentHashMap<>();

    public void offer(Scan scan, int beam, BeamSearch search) {
        histories.put(new Key(scan, beam), search.history());
    }

    public void withdraw(Scan scan, int beam, BeamSearch search) {
        histories.remove(new Key(scan, beam), search.history());
    }

    /**
     * A beam's cleaned data, for one cut-out: from its search if that still has them, and otherwise made again. It keeps
     * every stretch that it has returned.
     */
    public CleanBeam cleaned(Scan scan, int beam, Settings settings, RawBeam raw, StretchEditor editor) {
        CleanBeam fallback = new RecleanedBeam(scan, settings, raw, editor);
        History history = histories.get(new Key(scan, beam));
        if (history == null) {
            return fallback;
        }
        Map<Long, @Nullable CleanStretch> kept = new HashMap<>();
        return new CleanBeam() {
            @Override
            public Band band() {
                return fallback.band();
            }

            @Override
            public int stretchSamples() {
                return fallback.stretchSamples();
            }

            @Override
            public @Nullable CleanStretch stretch(long index) {
                CleanStretch stretch = kept.get(index);
                if (stretch == null) {
                    stretch = history.share(index);
                    stretch = stretch != null ? stretch : fallback.stretch(index);
                    kept.put(index, stretch);
                }
                return stretch;
            }
        };
    }
}
