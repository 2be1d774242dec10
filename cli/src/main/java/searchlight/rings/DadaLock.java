package searchlight.rings;

import java.util.Comparator;
import java.util.stream.IntStream;
import searchlight.domain.BadInputException;
import searchlight.rings.SystemV.Semaphores;

/**
 * The place of one of a ring's own readers, for whom the writer waits. It is kept in the ring, for whoever reads next.
 *
 * <p>PSRDADA's library counts a buffer as taken before it reads it, and a reader that is killed loses that count. Here a buffer
 * is read first, and then taken and cleared in one operation, so the process may die at any time.
 */
final class DadaLock implements DadaPlace {
    private static final int READER_BUFFERS = 88;
    private static final int READER_STATES = 152;
    private static final int READING = 6;

    private static final int READ_LOCK = 1;
    private static final int START_SEEN = 0;
    private static final int END_SEEN = 1;
    private static final int FULL = 2;
    private static final int CLEAR = 3;
    private static final int READER_LOCK = 4;

    /** The writer counts a buffer as filled just before it raises FULL. After this long, another reader has lost the count. */
    private static final int FULL_WAIT_MS = 1000;

    private final DadaBuffers ring;
    private final int reader;
    private final Semaphores own;

    private DadaLock(DadaBuffers ring, int reader) {
        this.ring = ring;
        this.reader = reader;
        this.own = ring.ofReader(reader);
    }

    /** Takes the free place that is furthest behind, as the library does. */
    static DadaLock take(DadaBuffers ring) {
        if (ring.locks().change(SystemV.UNDO, READ_LOCK, -1)) {
            for (int reader : IntStream.range(0, ring.readers())
                    .boxed()
                    .sorted(Comparator.comparingLong(number -> ring.sync().getLong(bufferAt(number))))
                    .toList()) {
                if (ring.ofReader(reader).change(SystemV.UNDO, READER_LOCK, -1)) {
                    DadaLock lock = new DadaLock(ring, reader);
                    lock.clearSurplus();
                    return lock;
                }
            }
            ring.locks().change(SystemV.UNDO, READ_LOCK, 1);
        }
        throw new BadInputException(ring.sync().name() + ": it has all the readers that it was made for, "
                + ring.readers() + ". Read beside them with --passive, or make it for more with dada_db -r");
    }

    @Override
    public long transfer() {
        return ring.transferOf(reader);
    }

    @Override
    public long buffer() {
        return isInTransfer() ? ring.sync().getLong(bufferAt(reader)) : ring.firstBuffer(transfer());
    }

    @Override
    public boolean isReady() {
        return waiting() > 0;
    }

    boolean isInTransfer() {
        return ring.sync().getInt(stateAt()) != 0;
    }

    @Override
    public void advance() throws InterruptedException {
        int first = isInTransfer() ? 0 : 1;
        long buffer = buffer();
        int last = ring.isLast(transfer(), buffer) ? 1 : 0;
        for (int ms = 0; ms < FULL_WAIT_MS && own.value(FULL) == 0; ms++) {
            Thread.sleep(1);
        }
        int taken = own.value(FULL) > 0 ? -1 : 0;
        ring.sync().putLong(bufferAt(reader), buffer + 1 - last);
        ring.sync().putInt(stateAt(), last == 1 ? 0 : READING);
        if (last == 1) {
            ring.countTransferOf(reader);
        }
        own.change(0, FULL, taken, CLEAR, 1, START_SEEN, first, END_SEEN, last);
    }

    @Override
    public void close() {
        own.change(SystemV.UNDO, READER_LOCK, 1);
        ring.locks().change(SystemV.UNDO, READ_LOCK, 1);
    }

    /** Finishes the step of a reader that died between moving its place and clearing the buffer. */
    private void clearSurplus() {
        if (own.value(FULL) > waiting()) {
            own.change(0, FULL, -1, CLEAR, 1);
        }
    }

    private long waiting() {
        return ring.begun() > transfer() ? ring.filled() - buffer() : 0;
    }

    private long stateAt() {
        return READER_STATES + (long) Integer.BYTES * reader;
    }

    private static long bufferAt(int reader) {
        return READER_BUFFERS + (long) Long.BYTES * reader;
    }
}
