package searchlight.rings;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds each transfer's header in the ring of headers. A reader that drains clears a header only when its data have ended, so
 * that whoever reads after it finds the header too.
 */
final class DadaHeaders {
    private static final int MOST_BYTES = 1 << 20;

    private final DadaBuffers ring;
    private final @Nullable DadaLock lock;
    private long lastUsed = -1;

    /** @param lock null for a passive reader */
    DadaHeaders(DadaBuffers ring, @Nullable DadaLock lock) {
        this.ring = ring;
        this.lock = lock;
    }

    /** The buffer of the header for the data at a place; empty if it has not been written yet. */
    OptionalLong find(DadaBuffers data, DadaPlace place) throws InterruptedException {
        long later = data.begun() - 1 - place.transfer();
        OptionalLong found;
        if (lock != null) {
            while (lock.isReady() && ring.endByte(lock.buffer()) == 0) {
                lock.advance();
            }
            long next = lock.isReady() ? lock.buffer() : ring.filled();
            // PSRDADA's own readers clear a header at once, and one may have left in mid-transfer.
            boolean cleared = lastUsed < 0
                    && place.buffer() > data.firstBuffer(place.transfer())
                    && written().filter(buffer -> buffer >= next).count() <= later;
            found = cleared
                    ? written().filter(buffer -> buffer < next).max()
                    : written().filter(buffer -> buffer >= next).min();
        } else {
            lastUsed = lastUsed < ring.filled() ? lastUsed : -1;
            long[] unused = written().filter(buffer -> buffer > lastUsed).toArray();
            boolean inTurn = lastUsed >= 0 && unused.length <= later + 2 && data.ended() > place.transfer();
            int index = inTurn ? 0 : (int) Math.max(0, unused.length - 1 - later);
            found = unused.length == 0 ? OptionalLong.empty() : OptionalLong.of(unused[index]);
        }
        found.ifPresent(buffer -> lastUsed = buffer);
        return found;
    }

    OptionalLong newest() {
        return written().max();
    }

    /** Empty if it has been overwritten. */
    Optional<byte[]> text(long buffer) {
        byte[] text = new byte[(int) Math.min(MOST_BYTES, ring.endByte(buffer))];
        return ring.copy(buffer, true, 0, text, 0, text.length) ? Optional.of(text) : Optional.empty();
    }

    /** The last header that was found is needed no more. */
    void clear() throws InterruptedException {
        if (lock != null && lock.isReady() && lock.buffer() == lastUsed) {
            lock.advance();
        }
    }

    /** The buffers that still hold a header. One that only ends a transfer is empty. */
    private LongStream written() {
        return LongStream.range(Math.max(0, ring.opened() - ring.count()), ring.filled())
                .filter(buffer -> ring.endByte(buffer) > 0);
    }
}
