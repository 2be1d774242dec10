package searchlight.rings;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import searchlight.domain.Scan;
import searchlight.formats.RingFormat;
import searchlight.stream.Announcement;
import searchlight.stream.Block;
import searchlight.stream.BlockOrder;
import searchlight.stream.Outlet;
import searchlight.stream.Outlet.Report;
import searchlight.stream.Outlet.Tail;

/**
 * One ring's part of a scan on its way to an outlet. It asks the outlet what has arrived, both at the start and after an
 * outage, so that nothing is sent twice and every gap is counted. Its callers count in stored spectra.
 */
final class ScanFeed {
    private static final String GAP = "ring-gap";
    private static final long REPORT_NANOS = 5_000_000_000L;
    private static final String LAPPED = "the ring was overwritten before it was read, or its writer dropped them";

    private final RingScan offered;
    private final RingFormat format;
    private final Consumer<String> notes;

    private long startNanos;
    private List<Announcement> beams;
    private boolean settled;
    private boolean knowsThePast;

    /** For each beam, in the scan's samples: the next to send, and the next that the job expects. */
    private final long[] next;

    private final long[] expected;

    /** For each beam, why the next block may not follow on. */
    private final String[] cause;

    private long reached;
    private long lostSamples;
    private List<Long> lastGap = List.of();
    private long reportedNanos;

    ScanFeed(RingScan offered, Consumer<String> notes) {
        this.offered = offered;
        this.format = offered.format();
        this.notes = notes;
        startNanos = offered.startNanos();
        beams = offered.beams().apply(startNanos);
        next = new long[beams.size()];
        expected = new long[beams.size()];
        cause = new String[beams.size()];
    }

    /** @param away whether the outlet has been away during this scan */
    void join(Outlet outlet, boolean away) throws IOException {
        Tail last = outlet.lastScan(firstBeam(), scan().beams());
        long ownNanos = offered.startNanos();
        if (offered.run() != null) {
            AgreedStart start = new AgreedStart(offered, offered.run(), last);
            startNanos = settled ? startNanos : start.settle(outlet);
            beams = offered.beams().apply(startNanos);
            ownNanos = last.scan().equals(scan().id())
                    ? startNanos
                    : Math.max(ownNanos, start.sentUntil().orElse(ownNanos));
        }
        boolean resumed = last.scan().equals(scan().id());
        knowsThePast |= resumed || last.untouched();
        Arrays.fill(next, Math.max(0, sampleAt(ownNanos) / format.factor()));
        Arrays.fill(expected, 0);
        if (resumed) {
            List<Tail> tails =
                    outlet.tails(beams.stream().map(beam -> beam.beam().index()).toList());
            for (int i = 0; i < next.length; i++) {
                if (tails.get(i).scan().equals(scan().id())) {
                    next[i] = tails.get(i).endSample();
                    expected[i] = tails.get(i).ended() ? 0 : next[i];
                }
            }
        }
        Arrays.fill(cause, away ? "the broker was away" : "no reader was running");
        if (!settled) {
            notes.accept(String.format(
                    Locale.ROOT,
                    "%s scan %s%s: %s of %d",
                    resumed ? "Rejoining" : "Reading",
                    scan().id(),
                    resumed ? String.format(Locale.ROOT, " at %.1f s", seconds(next[0])) : "",
                    next.length == 1
                            ? "beam " + firstBeam()
                            : "beams " + firstBeam() + " to " + (firstBeam() + next.length - 1),
                    scan().beams()));
        }
        settled = true;
        reportedNanos = System.nanoTime() - REPORT_NANOS;
    }

    boolean knowsThePast() {
        return knowsThePast;
    }

    long sampleAt(long nanos) {
        return Math.round((nanos - startNanos) / 1e9 / format.sampleS());
    }

    boolean wants(int beam, long endSample) {
        return endSample / format.factor() > next[beam];
    }

    void reached(long sample) {
        reached = Math.max(reached, sample / format.factor());
    }

    void write(Outlet outlet, int beam, long firstSample, byte[] spectra, int count)
            throws IOException, InterruptedException {
        if (!wants(beam, firstSample + count)) {
            return;
        }
        Scan scan = scan();
        long first = firstSample / format.factor();
        Block block = format.isPlain()
                ? new Block(scan.id(), first, count, spectra, 0, count * format.spectrumBytes())
                : Block.of(scan, first, format.decode(spectra, count), count / format.factor());
        countGap(outlet, beam, first);
        if (BlockOrder.from(expected[beam]).fateOf(block, scan.band().sampleS()) == BlockOrder.Fate.DOUBTED) {
            // The job skips the first block after a long gap, so that is one spectrum that counts as missing anyway.
            outlet.write(beams.get(beam), Block.of(scan, first - 1, scan.newSpectra(1), 1));
        }
        outlet.write(beams.get(beam), block);
        next[beam] = block.endSample();
        expected[beam] = block.endSample();
        cause[beam] = LAPPED;
        if (System.nanoTime() - reportedNanos >= REPORT_NANOS) {
            reportedNanos = System.nanoTime();
            Map<String, Double> values = AgreedStart.values(startNanos, seconds(block.endSample()));
            values.putAll(Map.of("beams", (double) next.length, "lost_s", lostS()));
            outlet.tell(new Report(AgreedStart.READING, scan.id(), firstBeam(), "", values));
        }
    }

    void end(Outlet outlet, String why) throws IOException, InterruptedException {
        for (int beam = 0; beam < next.length; beam++) {
            countGap(outlet, beam, reached);
            if (expected[beam] > 0) {
                outlet.end(beams.get(beam));
            }
        }
        outlet.flush();
        notes.accept(String.format(
                Locale.ROOT,
                "Scan %s ended at %.1f s, with %.1f s lost: %s",
                scan().id(),
                seconds(next[0]),
                lostS(),
                why));
    }

    /** The beams of a ring lose the same span, which is reported once. */
    private void countGap(Outlet outlet, int beam, long until) throws IOException {
        long from = next[beam];
        if (until <= from) {
            return;
        }
        next[beam] = until;
        lostSamples += until - from;
        if (!lastGap.equals(List.of(from, until))) {
            lastGap = List.of(from, until);
            String message = String.format(
                    Locale.ROOT,
                    "%.3f s are lost from %.3f s on: %s",
                    seconds(until - from),
                    seconds(from),
                    cause[beam]);
            notes.accept("Scan " + scan().id() + ": " + message);
            Map<String, Double> values = Map.of("time_s", seconds(from), "length_s", seconds(until - from));
            outlet.tell(new Report(GAP, scan().id(), beams.get(beam).beam().index(), message, values));
        }
    }

    /** A mean over the beams. */
    private double lostS() {
        return seconds(lostSamples) / next.length;
    }

    private double seconds(long samples) {
        return samples * scan().band().sampleS();
    }

    private Scan scan() {
        return beams.get(0).scan();
    }

    private int firstBeam() {
        return beams.get(0).beam().index();
    }
}
