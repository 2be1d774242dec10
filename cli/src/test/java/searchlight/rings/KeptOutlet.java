package searchlight.rings;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import searchlight.domain.BadInputException;
import searchlight.domain.Scan;
import searchlight.formats.ReadOptions;
import searchlight.stream.Announcement;
import searchlight.stream.Block;
import searchlight.stream.Outlet;

/** Keeps all that readers send it, as the topics would, and can be away. */
final class KeptOutlet implements Outlet {
    record Sent(Announcement beam, Block block) {}

    final List<Sent> sent = new ArrayList<>();
    final List<Announcement> ends = new ArrayList<>();
    final List<Report> reports = new ArrayList<>();
    final List<String> notes = new ArrayList<>();
    final Map<Integer, Tail> tails = new HashMap<>();
    volatile boolean away;
    Runnable onWrite = () -> {};

    /** A reader that a test moves on by hand. Closing it ends no scan. */
    final class Reader implements AutoCloseable {
        private final Ring ring;
        private final Delivery delivery = new Delivery(KeptOutlet.this::reach, notes::add);

        Reader(RingSource source, ReadOptions options) {
            ring = Relay.attach(SystemV.load(), source, options);
            delivery.connect(false);
        }

        Ring.State catchUp() throws InterruptedException {
            while (delivery.tend() || !(delivery.isConnected() || away)) {
                ring.rewind();
                Thread.sleep(5);
            }
            Ring.State state = ring.poll(delivery);
            while (state == Ring.State.BUSY) {
                state = ring.poll(delivery);
            }
            ring.flush(delivery);
            return state;
        }

        @Override
        public void close() {
            ring.close();
        }
    }

    Reader read(RingSource source) {
        return new Reader(source, ReadOptions.DEFAULTS);
    }

    Outlet reach() {
        if (away) {
            throw new BadInputException("no broker");
        }
        return this;
    }

    List<Scan> scans() {
        return sent.stream().map(one -> one.beam().scan()).distinct().toList();
    }

    List<Report> gaps() {
        return reports.stream()
                .filter(report -> report.kind().equals("ring-gap"))
                .toList();
    }

    @Override
    public Tail lastScan(int beam, int beams) throws IOException {
        check();
        return tails.getOrDefault(beam, Tail.UNTOUCHED);
    }

    @Override
    public List<Tail> tails(List<Integer> beams) {
        return beams.stream()
                .map(beam -> tails.getOrDefault(beam, Tail.UNTOUCHED))
                .toList();
    }

    @Override
    public List<Report> confer(Report report) throws IOException {
        tell(report);
        return List.copyOf(reports);
    }

    @Override
    public void tell(Report report) throws IOException {
        check();
        reports.add(report);
    }

    @Override
    public void write(Announcement beam, Block block) throws IOException {
        check();
        byte[] bytes = Arrays.copyOf(block.bytes(), block.dataBytes());
        sent.add(new Sent(beam, new Block(block.scan(), block.firstSample(), block.samples(), bytes, 0, bytes.length)));
        tails.put(beam.beam().index(), new Tail(block.scan(), block.endSample(), beam.scan(), false, false));
        onWrite.run();
    }

    @Override
    public void end(Announcement beam) throws IOException {
        check();
        ends.add(beam);
        tails.computeIfPresent(
                beam.beam().index(),
                (index, last) -> new Tail(last.scan(), last.endSample(), beam.scan(), true, false));
    }

    @Override
    public void flush() throws IOException {
        check();
    }

    @Override
    public void check() throws IOException {
        if (away) {
            throw new IOException("no broker");
        }
    }

    @Override
    public void close() {}
}
