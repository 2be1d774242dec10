package searchlight.operators;

import java.util.ArrayList;
import java.util.List;
import searchlight.stream.Bookmark;

/** The places from which one beam can be read back: its first block, and one in each recent stretch. */
final class Bookmarks {
    /** Beyond the search's own history, for the cut-out of a wide pulse. */
    static final int SPARE = 64;

    private final List<Bookmark> kept;
    private final int stretchSamples;

    Bookmarks(List<Bookmark> saved, int stretchSamples) {
        this.kept = new ArrayList<>(saved);
        this.stretchSamples = stretchSamples;
    }

    boolean isEmpty() {
        return kept.isEmpty();
    }

    List<Bookmark> all() {
        return List.copyOf(kept);
    }

    long firstSample() {
        return kept.get(0).sample();
    }

    /** Where the recent ones begin. */
    long recentSample() {
        return kept.get(1).sample();
    }

    /** Keeps a place if it is the first in its stretch, and says whether an old one had to go. */
    boolean add(Bookmark place, int historyStretches) {
        if (kept.isEmpty()
                || place.sample() / stretchSamples > kept.get(kept.size() - 1).sample() / stretchSamples) {
            kept.add(place);
        }
        boolean full = kept.size() > historyStretches + SPARE;
        if (full) {
            kept.remove(1);
        }
        return full;
    }
}
