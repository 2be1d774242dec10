package searchlight.rings;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import searchlight.domain.Scan;
import searchlight.stream.Announcement;
import searchlight.stream.Outlet;
import searchlight.stream.Outlet.Report;
import searchlight.stream.Outlet.Tail;

/**
 * Settles when a scan of SPOTLIGHT's started. No header says, and its hosts begin some blocks apart. A reader that has sent
 * part of the scan before goes on with it. Any other proposes its own start on the status topic, and takes that of a host that
 * is reading the scan already, or else the first that was proposed. All see one order there, so all take the same.
 */
final class AgreedStart {
    static final String READING = "ring-reading";
    private static final String PROPOSAL = "ring-found";

    /** The hosts of one scan start within this and a block of each other. */
    private static final long APART_NANOS = 10_000_000_000L;

    private static final long BILLION = 1_000_000_000;

    private final RingScan offered;
    private final RingScan.Run run;
    private final Tail last;

    /** @param last what was last sent of the ring's first beam */
    AgreedStart(RingScan offered, RingScan.Run run, Tail last) {
        this.offered = offered;
        this.run = run;
        this.last = last;
    }

    /** What another reader needs to know of a scan whose ring has reached a time. A double cannot hold the nanoseconds. */
    static Map<String, Double> values(long startNanos, double timeS) {
        return new HashMap<>(Map.of(
                "start_s", (double) Math.floorDiv(startNanos, BILLION),
                "start_ns", (double) Math.floorMod(startNanos, BILLION),
                "time_s", timeS));
    }

    long settle(Outlet outlet) throws IOException {
        if (sentUntil().isPresent() && last.announced() != null) {
            // A scan that is downsampled starts a little after its first stored spectrum.
            long startNanos = last.announced().startNanos() - first(0).scan().startNanos();
            if (first(startNanos).scan().equals(last.announced())) {
                return startNanos;
            }
        }
        long own = Math.max(offered.startNanos(), sentUntil().orElse(Long.MIN_VALUE));
        Announcement beam = first(own);
        List<Report> reports = outlet.confer(new Report(
                PROPOSAL,
                beam.scan().id(),
                beam.beam().index(),
                "a reader has found a scan in its ring, and proposes this start",
                values(own, (run.toNanos() - own) / 1e9)));
        return starts(reports, READING)
                .max()
                .orElse(starts(reports, PROPOSAL).findFirst().orElse(own));
    }

    /** Up to when this run of blocks has been sent, under whatever header; empty if the last scan was of another run. */
    OptionalLong sentUntil() {
        Scan scan = last.announced();
        if (scan == null) {
            return OptionalLong.empty();
        }
        long nanos =
                scan.startNanos() + Math.round(last.endSample() * scan.band().sampleS() * 1e9);
        boolean ofThisRun =
                nanos > run.fromNanos() + run.blockNanos() / 2 && nanos <= run.toNanos() + 2 * run.blockNanos();
        return ofThisRun ? OptionalLong.of(nanos) : OptionalLong.empty();
    }

    /** A scan's name holds a digest of its header, so a report is of our scan if we would give its start the same name. */
    private LongStream starts(List<Report> reports, String kind) {
        long apart = APART_NANOS + run.blockNanos();
        return reports.stream()
                .filter(report -> report.kind().equals(kind) && !report.scan().equals(last.scan()))
                .filter(report -> startOf(report) <= run.toNanos() + apart
                        && startOf(report) + 1e9 * report.values().getOrDefault("time_s", 0.0)
                                >= (double) (offered.startNanos() - apart))
                .filter(report -> first(startOf(report)).scan().id().equals(report.scan()))
                .filter(report -> !isOfLastScan(startOf(report)))
                .mapToLong(AgreedStart::startOf);
    }

    /** A scan that was brief, or has just ended, leaves reports that are near this one in time. */
    private boolean isOfLastScan(long startNanos) {
        Scan before = last.announced();
        return before != null
                && sentUntil().isEmpty()
                && Math.abs(startNanos - before.startNanos()) < Math.abs(startNanos - run.fromNanos());
    }

    private Announcement first(long startNanos) {
        return offered.beams().apply(startNanos).get(0);
    }

    private static long startOf(Report report) {
        return report.values().getOrDefault("start_s", 0.0).longValue() * BILLION
                + report.values().getOrDefault("start_ns", 0.0).longValue();
    }
}
