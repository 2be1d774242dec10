package searchlight.dump;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import searchlight.dada.DadaHeader;
import searchlight.domain.BadInputException;

/**
 * A DADA file, as its header was when it was read. Offsets count the bytes of its observation.
 *
 * @param originNanos the time of the observation's byte 0
 * @param endOffset where its data ended then
 */
record Segment(
        Path file,
        DadaHeader header,
        long originNanos,
        double bytesPerSecond,
        long unitBytes,
        long offset,
        long endOffset) {
    /** Empty for a file that has gone, or does not yet hold its header. */
    static Optional<Segment> read(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            return read(file, channel);
        } catch (NoSuchFileException gone) {
            return Optional.empty();
        }
    }

    /** Fills a buffer from an offset on, and says whether the file was still this segment afterwards. */
    boolean copy(long from, ByteBuffer into) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            while (into.hasRemaining()) {
                if (channel.read(into, header.bytes() + from - offset + into.position()) < 0) {
                    return false;
                }
            }
        } catch (NoSuchFileException gone) {
            return false;
        }
        try {
            return read(file)
                    .filter(now -> now.originNanos == originNanos && now.offset == offset)
                    .isPresent();
        } catch (BadInputException halfWritten) {
            return false;
        }
    }

    /**
     * Without what lies past its FILE_SIZE, or past the start of the next segment. A recorder that pads its files, or
     * overwrites longer ones, leaves bytes there that are not data.
     */
    Segment endingBefore(@Nullable Segment next) {
        long bytes = endOffset - offset;
        if (header.fullBytes() > 0) {
            bytes = Math.min(bytes, header.fullBytes());
        }
        if (next != null && next.originNanos == originNanos && next.offset > offset) {
            bytes = Math.min(bytes, next.offset - offset);
        }
        return new Segment(file, header, originNanos, bytesPerSecond, unitBytes, offset, offset + bytes);
    }

    long nanosAt(long byteOffset) {
        return originNanos + Math.round(byteOffset / bytesPerSecond * 1e9);
    }

    long startNanos() {
        return nanosAt(offset);
    }

    long endNanos() {
        return nanosAt(endOffset);
    }

    /** The last place at or before a time where the data can be cut. */
    long offsetBefore(long nanos) {
        return unitBytes * (long) Math.floor(unitsAt(nanos));
    }

    long offsetAfter(long nanos) {
        return unitBytes * (long) Math.ceil(unitsAt(nanos));
    }

    private double unitsAt(long nanos) {
        return (nanos - originNanos) / 1e9 * bytesPerSecond / unitBytes;
    }

    private static Optional<Segment> read(Path file, FileChannel channel) throws IOException {
        Optional<DadaHeader> found = DadaHeader.read(channel);
        if (found.isEmpty()) {
            return Optional.empty();
        }
        DadaHeader header = found.get();
        long bytes = Math.max(0, channel.size() - header.bytes());

        return Optional.of(new Segment(
                file,
                header,
                header.startNanos(),
                header.bytesPerSecond(),
                header.unitBytes(),
                header.offset(),
                header.offset() + bytes));
    }
}
