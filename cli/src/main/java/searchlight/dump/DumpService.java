package searchlight.dump;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import searchlight.domain.BadInputException;
import searchlight.results.DumpRequest;
import searchlight.text.Faults;

/**
 * Works through dump requests a turn at a time: unknown sources first, and among equals the oldest, whose data will be
 * overwritten soonest. It may be killed at any moment, and offered the same requests again. For one thread.
 */
public final class DumpService implements Closeable {
    private static final long HOUR_NANOS = 3_600_000_000_000L;

    /** After so much of one ring, a more urgent request gets its chance. */
    private static final long TURN_BYTES = 256 << 20;

    /** Left free, so that the journal and the manifests can always be written. */
    private static final long RESERVED_BYTES = 64 << 20;

    private static final Comparator<Dump> URGENT_FIRST =
            Comparator.comparing((Dump dump) -> !dump.request().isUnknown()).thenComparingLong(Dump::startNanos);

    private final List<Ring> rings;
    private final Path out;
    private final Limits limits;
    private final Consumer<String> outcomes;
    private final Journal journal;
    private final Map<String, Dump> open = new HashMap<>();

    /** @param outcomes is given each request's line of the journal */
    public DumpService(List<Ring> rings, Path out, Limits limits, Consumer<String> outcomes) {
        if (rings.stream().map(Ring::name).distinct().count() < rings.size()) {
            throw new BadInputException("--ring: the folders' names name the dumps' files, so they must differ");
        }
        this.rings = rings;
        this.out = out;
        this.limits = limits;
        this.outcomes = outcomes;
        try {
            this.journal = new Journal(Files.createDirectories(out));
        } catch (IOException e) {
            throw new BadInputException(
                    "--out: cannot write to " + out + " (" + Faults.reason(e) + "). Choose another folder", e);
        }
    }

    /** Takes a request, unless it has been dealt with. */
    public void offer(DumpRequest request) throws IOException {
        if (!journal.has(request.id()) && !open.containsKey(request.id())) {
            open.put(request.id(), new Dump(request, rings, out));
        }
    }

    public boolean isIdle() {
        return open.isEmpty();
    }

    /** Does what can be done now, or a turn's worth of it. Returns whether it copied anything. */
    public boolean work() throws IOException {
        Map<Ring, List<Segment>> held = new HashMap<>();
        for (Ring ring : isIdle() ? List.<Ring>of() : rings) {
            held.put(ring, ring.segments());
        }
        long copied = 0;
        for (Dump dump : open.values().stream().sorted(URGENT_FIRST).toList()) {
            dump.look(held);
            if (dump.hasWork()) {
                long before = dump.bytes();
                serve(dump);
                copied += dump.bytes() - before;
            } else if (dump.isOver(limits.waitS())) {
                finish(dump, "");
            }
            if (copied >= TURN_BYTES) {
                break;
            }
        }
        return copied > 0;
    }

    @Override
    public void close() throws IOException {
        journal.close();
    }

    private void serve(Dump dump) throws IOException {
        if (!dump.isAdmitted()) {
            if (isOverRate(dump)) {
                record(dump, "rate-limit", 0, "");
                return;
            } else if (isOverDisk(dump)) {
                record(dump, "disk-limit", 0, "");
                return;
            }
            dump.admit();
        }
        try {
            dump.copy(TURN_BYTES);
        } catch (IOException e) {
            finish(dump, "copying failed: " + Faults.reason(e));
        }
    }

    private boolean isOverRate(Dump dump) {
        long near = LongStream.concat(
                        journal.dumps().stream().mapToLong(Journal.Entry::startNs),
                        admitted().mapToLong(Dump::startNanos))
                .filter(start -> Math.abs(start - dump.startNanos()) < HOUR_NANOS)
                .count();
        return near >= limits.dumps(dump.request().isUnknown());
    }

    private boolean isOverDisk(Dump dump) throws IOException {
        long promised =
                dump.bytesToCome() + admitted().mapToLong(Dump::bytesToCome).sum();
        long used = admitted().mapToLong(Dump::bytes).sum();
        for (Journal.Entry entry : journal.dumps()) {
            used += Files.exists(out.resolve(entry.id())) ? entry.dataBytes() : 0;
        }
        return used + promised > limits.bytes(dump.request().isUnknown())
                || promised + RESERVED_BYTES > Files.getFileStore(out).getUsableSpace();
    }

    private Stream<Dump> admitted() {
        return open.values().stream().filter(Dump::isAdmitted);
    }

    private void finish(Dump dump, String note) throws IOException {
        Manifest manifest = dump.finish();
        record(dump, manifest.status(), manifest.dataBytes(), note);
    }

    private void record(Dump dump, String status, long bytes, String note) throws IOException {
        DumpRequest request = dump.request();
        outcomes.accept(journal.add(
                new Journal.Entry(request.id(), status, dump.startNanos(), bytes, request.isUnknown(), note)));
        open.remove(request.id());
    }
}
