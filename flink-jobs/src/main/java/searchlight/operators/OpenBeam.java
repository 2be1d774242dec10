package searchlight.operators;

import java.io.IOException;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import searchlight.beam.BeamReport;
import searchlight.beam.BeamSearch;
import searchlight.beam.BeamState;
import searchlight.domain.BadInputException;
import searchlight.domain.RawBeam;
import searchlight.domain.Spectra;
import searchlight.domain.StretchEditor;
import searchlight.sift.Thresholds;
import searchlight.stream.Announcement;
import searchlight.stream.Block;

/** Feeds a beam's blocks to its search, stretch by stretch. It holds all the beam's memory, from the {@link MemoryBudget}. */
final class OpenBeam implements AutoCloseable {
    /** Says how each stretch is to be searched, and hears what came of it. */
    interface Owner {
        StretchEditor editorFor(long firstSample, int samples);

        DoubleFunction<Thresholds> thresholds();

        /** A report that covers so many of the beam's samples. */
        void searched(BeamReport report, int samples);
    }

    private final Announcement announced;
    private final JobResources resources;
    private final Owner owner;
    private final long reservedBytes;
    private final BeamSearch search;
    private final Stretches stretches;
    private final int length;

    private @Nullable BeamState saved;

    /** @throws BadInputException if it does not fit, or the settings do not suit its scan */
    OpenBeam(Announcement announced, Surroundings around, Owner owner) {
        this.announced = announced;
        this.resources = around.resources();
        this.owner = owner;
        reservedBytes = resources.budget().take(announced.scan(), around.settings());
        try {
            resources.plans().keep(announced.scan().band(), around.settings());
            search = new BeamSearch(announced.scan(), announced.beam(), around.settings());
        } catch (RuntimeException e) {
            resources.budget().release(reservedBytes);
            throw e;
        }
        length = search.stretchSamples();
        stretches = new Stretches(announced.scan(), length);
        resources.cache().offer(announced.scan(), announced.beam().index(), search);
    }

    /** The search as it was after the last whole stretch; null before the first. */
    @Nullable
    BeamState saved() {
        return saved;
    }

    int historyStretches() {
        return search.historyStretches();
    }

    /** Goes on from the end of the last whole stretch that an earlier search took. */
    void resume(BeamState state, RawBeam history, StretchEditor editor) throws IOException {
        search.resume(state, history, editor);
        stretches.skipTo(state.nextStretch() * length);
        saved = state;
    }

    /** The next sample that it needs. */
    long position() {
        return stretches.position();
    }

    /** Ends the sweeps that are under way, and goes on with no history in the stretch of a later sample. */
    void skipTo(long sample) {
        stretches.skipTo(sample);
        owner.searched(search.skipTo(sample / length, owner.thresholds()), 0);
        saved = search.state();
    }

    /** Takes the samples up to one from where they are stored. It must stand at the start of a stretch. */
    void readUntil(long endSample, RawBeam stored) throws IOException {
        while (position() < endSample) {
            if (stretches.fill(stored, endSample)) {
                searchWholeStretch();
            }
        }
    }

    /** Takes a block that holds its samples, and the gap before it. A gap that no sweep can bridge is not searched. */
    void take(Block block) {
        while (position() < block.endSample()) {
            if (stretches.filled() == 0 && block.firstSample() - position() > (historyStretches() + 1L) * length) {
                skipTo(block.firstSample());
            }
            if (stretches.fill(block)) {
                searchWholeStretch();
            }
        }
    }

    /** Searches what is left, and the sweeps that run off the end. {@link #saved} stays, in case the beam goes on. */
    void finish() {
        int samples = stretches.filled();
        if (samples > 0) {
            stretches.pad();
            searchStretch(samples);
        }
        owner.searched(search.finish(owner.thresholds()), 0);
    }

    @Override
    public void close() {
        resources.cache().withdraw(announced.scan(), announced.beam().index(), search);
        resources.budget().release(reservedBytes);
        search.close();
    }

    private void searchWholeStretch() {
        searchStretch(length);
        saved = search.state();
    }

    /** @param samples how many of the stretch's are the beam's */
    private void searchStretch(int samples) {
        Spectra stretch = stretches.current();
        StretchEditor editor = owner.editorFor(position() - length, length);
        owner.searched(search.search(stretch, editor, owner.thresholds()), samples);
    }
}
