package searchlight.rings;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import searchlight.domain.BadInputException;
import searchlight.rings.SystemV.Segment;
import searchlight.rings.SystemV.Semaphores;

/**
 * One of the two rings of a PSRDADA unit, as its counters show it. Buffers are numbered from the first ever written, and a
 * <em>transfer</em> is the run of them from one start of data to the next end. Nothing here changes the ring.
 */
final class DadaBuffers implements AutoCloseable {
    /** How many transfers the ring remembers, and how many readers it can have. */
    static final int PLACES = 8;

    private static final int READER_KEYS = 4;
    private static final int COUNT = 40;
    private static final int BUFFER_BYTES = 48;
    private static final int OPENED = 56;
    private static final int FILLED = 64;
    private static final int WRITER_STATE = 72;
    private static final int ENDED = 80;
    private static final int READER_TRANSFERS = 184;
    private static final int READERS = 248;
    private static final int FIRST_BUFFERS = 256;
    private static final int FIRST_BYTES = 320;
    private static final int LAST_BUFFERS = 392;
    private static final int LAST_BYTES = 456;
    private static final int DEVICE = 520;
    private static final int FIXED_BYTES = 528;
    private static final int WRITE_LOCK = 0;

    private final Segment sync;
    private final List<Segment> buffers = new ArrayList<>();

    /** The set that writer and readers lock, and then each reader's own. */
    private final List<Semaphores> semaphores = new ArrayList<>();

    private DadaBuffers(Segment sync) {
        this.sync = sync;
    }

    /** Empty if it is not there, or not yet whole. The buffers themselves are never writable. */
    static Optional<DadaBuffers> attach(SystemV system, int key, boolean toDrain, String name) {
        Optional<DadaBuffers> ring = system.attach(key, toDrain, name).map(DadaBuffers::new);
        boolean whole = false;
        try {
            whole = ring.isPresent() && ring.get().attachParts(system);
            return whole ? ring : Optional.empty();
        } finally {
            if (!whole) {
                ring.ifPresent(DadaBuffers::close);
            }
        }
    }

    Segment sync() {
        return sync;
    }

    Semaphores locks() {
        return semaphores.get(0);
    }

    Semaphores ofReader(int reader) {
        return semaphores.get(1 + reader);
    }

    int readers() {
        return sync.getInt(READERS);
    }

    int count() {
        return buffers.size();
    }

    long bufferBytes() {
        return sync.getLong(BUFFER_BYTES);
    }

    /** How many buffers the writer has begun to write. */
    long opened() {
        return sync.getLong(OPENED);
    }

    long filled() {
        return sync.getLong(FILLED);
    }

    /** How many transfers have ended. */
    long ended() {
        return sync.getLong(ENDED);
    }

    /** How many have begun. The writer counts one as ended just before it says that it has stopped. */
    long begun() {
        long ended = ended();
        boolean another = sync.getInt(WRITER_STATE) != 0 && (ended == 0 || firstBuffer(ended) > lastBuffer(ended - 1));
        return another ? ended + 1 : ended;
    }

    /** The transfer that a reader is in, or will be next. */
    long transferOf(int reader) {
        return sync.getLong(READER_TRANSFERS + (long) Long.BYTES * reader);
    }

    void countTransferOf(int reader) {
        sync.putLong(READER_TRANSFERS + (long) Long.BYTES * reader, transferOf(reader) + 1);
    }

    long firstBuffer(long transfer) {
        return of(FIRST_BUFFERS, transfer);
    }

    long firstByte(long transfer) {
        return of(FIRST_BYTES, transfer);
    }

    boolean isLast(long transfer, long buffer) {
        return ended() > transfer && lastBuffer(transfer) == buffer;
    }

    /** Where the data in a filled buffer end. */
    long endByte(long buffer) {
        for (long transfer = ended() - 1; transfer >= Math.max(0, ended() - PLACES); transfer--) {
            if (lastBuffer(transfer) == buffer) {
                return Math.min(bufferBytes(), of(LAST_BYTES, transfer));
            }
        }
        return bufferBytes();
    }

    /** The kernel frees a dead writer's lock, and leaves its transfer open. */
    boolean isWriterDead() {
        long ended = ended();
        return locks().value(WRITE_LOCK) == 1 && begun() > ended && locks().value(WRITE_LOCK) == 1 && ended() == ended;
    }

    /**
     * Copies from a filled buffer, and says whether the writer left it alone meanwhile.
     *
     * @param held whether the writer must wait for us. If not it may also be zeroing the buffer that it will open next
     */
    boolean copy(long buffer, boolean held, long from, byte[] into, int first, int count) {
        long lastSafe = buffer + count() - (held || count() <= 3 ? 0 : 1);
        if (opened() > lastSafe) {
            return false;
        }
        buffers.get((int) (buffer % count())).read(from, into, first, count);
        return opened() <= lastSafe;
    }

    @Override
    public void close() {
        buffers.forEach(Segment::close);
        sync.close();
    }

    private boolean attachParts(SystemV system) {
        long count = sync.size() < FIXED_BYTES ? -1 : sync.getLong(COUNT);
        if (count < 1 || sync.size() != FIXED_BYTES + 5 * count || readers() < 1 || readers() > PLACES) {
            throw new BadInputException(
                    sync.name() + ": its " + sync.size() + " bytes are not the counters of a PSRDADA"
                            + " ring in the known layout, which take 528 and 5 for each buffer; check the key");
        } else if (sync.getInt(DEVICE) >= 0) {
            throw new BadInputException(sync.name() + ": its buffers are on GPU " + sync.getInt(DEVICE)
                    + ", where they cannot be read; make the ring without dada_db's -g");
        }
        system.semaphores(sync.getInt(0), sync.name()).ifPresent(semaphores::add);
        for (long reader = 0; reader < readers(); reader++) {
            system.semaphores(sync.getInt(READER_KEYS + Integer.BYTES * reader), sync.name())
                    .ifPresent(semaphores::add);
        }
        for (long buffer = 0; buffer < count; buffer++) {
            system.attach(sync.getInt(FIXED_BYTES + count + Integer.BYTES * buffer), false, sync.name())
                    .ifPresent(buffers::add);
        }
        if (bufferBytes() < 1 || buffers.stream().anyMatch(buffer -> buffer.size() < bufferBytes())) {
            throw new BadInputException(sync.name() + ": its buffers do not have the " + bufferBytes()
                    + " bytes that it says; make the ring again");
        }
        return buffers.size() == count && semaphores.size() == 1 + readers();
    }

    private long lastBuffer(long transfer) {
        return of(LAST_BUFFERS, transfer);
    }

    private long of(int table, long transfer) {
        return sync.getLong(table + Long.BYTES * (transfer % PLACES));
    }
}
