package searchlight.operators;

import java.util.ArrayList;
import java.util.List;
import searchlight.inject.live.InjectionNote;
import searchlight.results.Notice;

/** What a lane has to pass on after one record or one timeout. The lists are filled in place. */
record LaneOutput(List<Progress> progress, List<Notice> notices, List<InjectionNote> notes) {
    LaneOutput() {
        this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }
}
