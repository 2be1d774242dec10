package searchlight.rings;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A PSRDADA unit for one reader, and its writer, by the protocol alone. It never waits. */
public final class DadaWriter {
    final Half data;
    final Half headers;
    private final OwnIpc ipc;
    private final int key;

    public DadaWriter(OwnIpc ipc, int buffers, int bytes) {
        this.ipc = ipc;
        key = ipc.freeKey();
        data = new Half(key, buffers, bytes);
        headers = new Half(key + 1, 8, 4096);
    }

    public String name() {
        return "dada:" + Integer.toHexString(key);
    }

    int key() {
        return key;
    }

    /** A whole observation, for which the ring must have room. */
    public void observe(String header, byte[] bytes) {
        begin(header);
        for (int at = 0; at <= bytes.length; at += data.bytes) {
            if (!data.put(Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + data.bytes)))) {
                throw new AssertionError("the ring is full");
            }
        }
    }

    void begin(String header) {
        ipc.change(data.locks, 0, -1);
        headers.put(Arrays.copyOf(header.getBytes(US_ASCII), 4096));
    }

    /** As the kernel does for a writer that is killed with a buffer open. */
    void die() {
        data.sync.setLong(56, data.sync.getLong(56) + 1);
        ipc.change(data.locks, 0, 1);
    }

    final class Half {
        final Pointer sync;
        final int locks = ipc.freeKey();
        final int reader = locks + 1;
        final int bytes;

        /** Stands for another program that clears every buffer at once. */
        boolean drained;

        private final List<Pointer> buffers = new ArrayList<>();

        Half(int syncKey, int count, int bytes) {
            this.bytes = bytes;
            sync = ipc.segment(syncKey, 528 + 5L * count);
            ipc.semaphores(locks, 1, 1);
            ipc.semaphores(reader, 8, 8, 0, 0, 1);
            sync.setInt(0, locks);
            sync.setInt(4, reader);
            sync.setLong(40, count);
            sync.setLong(48, bytes);
            sync.setInt(248, 1);
            sync.setMemory(384, 8, (byte) 1);
            sync.setInt(520, -1);
            for (int i = 0; i < count; i++) {
                int bufferKey = ipc.freeKey();
                buffers.add(ipc.segment(bufferKey, bytes));
                sync.setInt(528L + count + 4L * i, bufferKey);
            }
        }

        /** Less than a buffer ends the data. False if the writer would have to wait. */
        boolean put(byte[] content) {
            long filled = sync.getLong(64);
            long opened = sync.getLong(56);
            long place = 8 * (sync.getLong(80) % 8);
            if (!drained && opened >= buffers.size() && !ipc.change(reader, 3, -1)) {
                return false;
            }
            if (sync.getInt(72) == 0) {
                ipc.change(reader, 0, drained ? 0 : -1);
                sync.setLong(256 + place, filled);
                sync.setInt(72, 3);
            }
            sync.setLong(56, opened + 1);
            buffers.get((int) (opened % buffers.size())).write(0, content, 0, content.length);
            if (content.length < bytes) {
                ipc.change(reader, 1, drained ? 0 : -1);
                sync.setLong(392 + place, filled);
                sync.setLong(456 + place, content.length);
                sync.setLong(80, sync.getLong(80) + 1);
                sync.setInt(72, 0);
                ipc.change(locks, 0, this == data ? 1 : 0);
            }
            sync.setLong(64, filled + 1);
            ipc.change(reader, 2, drained ? 0 : 1);
            return true;
        }

        /** The two locks, and then the reader's five. */
        List<Integer> semaphores() {
            return IntStream.range(0, 7)
                    .mapToObj(i -> i < 2 ? ipc.value(locks, i) : ipc.value(reader, i - 2))
                    .toList();
        }
    }
}
