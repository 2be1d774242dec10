package searchlight.operators;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;
import searchlight.results.Notice;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;

/**
 * One queue of records, each of which it gives to its scan. A scan that begins is taken to replace the one before. If that
 * goes on all the same, two publishers share the lane, and both are searched.
 */
final class Lane implements AutoCloseable {
    private final int number;
    private final Surroundings around;
    private final long timeoutMs;

    /** In the order in which they began. */
    private final List<ScanBeam> scans = new ArrayList<>();

    private @Nullable LaneMark mark;

    Lane(int number, LaneStore.Saved saved, Surroundings around) {
        this.number = number;
        this.around = around;
        this.timeoutMs = Patience.of(around.settings()).scanTimeoutMs();
        this.mark = saved.mark();
        saved.scans().forEach(state -> scans.add(new ScanBeam(state, around)));
    }

    LaneStore.Saved saved() {
        return new LaneStore.Saved(mark, scans.stream().map(ScanBeam::state).toList());
    }

    boolean isEmpty() {
        return scans.isEmpty();
    }

    boolean isSearching() {
        return scans.stream().anyMatch(ScanBeam::isSearching);
    }

    boolean hasPassed(BeamMessage message) {
        return mark != null && mark.hasPassed(message);
    }

    /** That of its last record. */
    long offset() {
        return mark().offset();
    }

    void take(BeamMessage message, LaneOutput out) throws IOException {
        LaneMark last = Objects.requireNonNullElse(mark, LaneMark.before(message));
        mark = last.at(message);
        reportLoss(message.offset() - last.offset() - 1, out);
        Announcement start = message.start();
        ScanBeam own = start != null ? begin(start, message, out) : named(scanOf(message));
        ScanBeam reached = own != null ? own : newest();
        String fault = faultOf(message, own);
        if (fault != null) {
            out.notices().add(skipped(number, message.offset(), own == null ? "" : idOf(own), fault));
        }
        if (reached == null) {
            return;
        }
        reached.reach(message);
        if (own != null && message.block() != null) {
            own.take(message.block());
        } else if (own != null && message.end() != null) {
            own.finish();
            forget(own);
        }
        reached.passTo(out);
        leaveSilentScans(message, out);
    }

    /** For when the whole lane has fallen silent. */
    void timeOut(LaneOutput out) throws IOException {
        for (ScanBeam scan : scans) {
            if (scan.isSearching()) {
                scan.timeOut();
                scan.passTo(out);
            }
        }
    }

    void forgetAll() {
        List.copyOf(scans).forEach(this::forget);
    }

    static Notice skipped(int lane, long offset, String scan, String fault) {
        return new Notice(Notice.Kind.BAD_RECORD, scan, lane, "skipped offset " + offset + ": " + fault, Map.of());
    }

    @Override
    public void close() {
        IOUtils.closeAllQuietly(scans);
    }

    /** The scan that an announcement belongs to, which is begun unless it is under way. */
    private ScanBeam begin(Announcement start, BeamMessage message, LaneOutput out) throws IOException {
        ScanBeam known = named(start.scan().id());
        ScanBeam before = newest();
        if (known != null && (known.announced().equals(start) || known.isSearching() || known.equals(before))) {
            return known;
        } else if (known != null) {
            forget(known);
        }
        if (before != null && before.isSearching()) {
            before.reach(message);
            before.setAside();
            before.passTo(out);
        }
        scans.forEach(scan -> mark = mark().injectedTo(scan.takenOffset()));
        ScanBeam begun = new ScanBeam(LaneState.start(message, start, mark().injectionOffset()), around);
        scans.add(begun);
        return begun;
    }

    /** Times out the scans that the lane has gone on without, and after as long again forgets them. */
    private void leaveSilentScans(BeamMessage message, LaneOutput out) throws IOException {
        for (ScanBeam scan : List.copyOf(scans)) {
            if (message.arrivalMs() <= scan.arrivalMs() + timeoutMs) {
                continue;
            }
            if (scan.isSearching()) {
                scan.reach(message);
                scan.timeOut();
                scan.passTo(out);
            } else {
                forget(scan);
            }
        }
    }

    private void forget(ScanBeam scan) {
        mark = mark().injectedTo(scan.takenOffset());
        scans.remove(scan);
    }

    private void reportLoss(long records, LaneOutput out) {
        if (records > 1) { // a transaction's marker takes one offset
            ScanBeam scan = newest();
            out.notices()
                    .add(new Notice(
                            Notice.Kind.LOST,
                            scan == null ? "" : idOf(scan),
                            number,
                            "the topic's retention removed " + records + " records before the job could read them",
                            Map.of("records", (double) records)));
        }
    }

    private static @Nullable String faultOf(BeamMessage message, @Nullable ScanBeam own) {
        if (message.block() != null && own == null) {
            return "scan " + message.block().scan() + " has not been announced";
        } else if (message.start() != null && own != null && !message.start().equals(own.announced())) {
            return "it contradicts the first announcement of scan " + idOf(own)
                    + ". If two publishers send on this beam, give their scans different names";
        }
        return message.fault();
    }

    private static @Nullable String scanOf(BeamMessage message) {
        return message.block() != null ? message.block().scan() : message.end();
    }

    private @Nullable ScanBeam named(@Nullable String id) {
        return scans.stream().filter(scan -> idOf(scan).equals(id)).findFirst().orElse(null);
    }

    private @Nullable ScanBeam newest() {
        return scans.isEmpty() ? null : scans.get(scans.size() - 1);
    }

    private LaneMark mark() {
        return Objects.requireNonNull(mark);
    }

    private static String idOf(ScanBeam scan) {
        return scan.announced().scan().id();
    }
}
