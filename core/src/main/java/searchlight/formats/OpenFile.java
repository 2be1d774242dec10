package searchlight.formats;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;

/** Whole reads and writes at any place in a file. */
final class OpenFile implements Closeable {
    /** At this size a chunk stays in the processor's cache, so its second copy costs little and nothing is paged in. */
    static final int CHUNK_BYTES = 128 << 10;

    private static final int PAGE_BYTES = 4096;

    /**
     * Bytes reach an array through a native buffer. The JDK's own starts 16 bytes into a page, and on AMD's Zen 3 the
     * kernel takes several times as long to copy to a place that is not aligned as the file's page is.
     */
    private static final ThreadLocal<ByteBuffer> CHUNK = ThreadLocal.withInitial(
            () -> ByteBuffer.allocateDirect(CHUNK_BYTES + PAGE_BYTES).alignedSlice(PAGE_BYTES));

    private final Path path;
    private final FileChannel channel;

    OpenFile(Path path, OpenOption... options) throws IOException {
        this.path = path;
        this.channel = FileChannel.open(path, options);
    }

    long size() throws IOException {
        return channel.size();
    }

    void read(long position, byte[] into, int offset, int length) throws IOException {
        ByteBuffer chunk = CHUNK.get();
        for (int done = 0; done < length; ) {
            int start = (int) ((position + done) % CHUNK_BYTES);
            chunk.limit(start + Math.min(length - done, CHUNK_BYTES - start)).position(start);
            int count = channel.read(chunk, position + done);
            if (count < 0) {
                throw new EOFException(path + " became shorter while it was being read");
            }
            chunk.get(start, into, offset + done, count);
            done += count;
        }
    }

    /** As many of {@code length} bytes as the file has from a position on. */
    byte[] readUpTo(long position, int length) throws IOException {
        byte[] bytes = new byte[(int) Math.max(0, Math.min(length, size() - position))];
        read(position, bytes, 0, bytes.length);
        return bytes;
    }

    void write(long position, byte[] from, int length) throws IOException {
        ByteBuffer buffer = ByteBuffer.wrap(from, 0, length);
        while (buffer.hasRemaining()) {
            channel.write(buffer, position + buffer.position());
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
