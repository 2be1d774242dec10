package searchlight.rings;

import searchlight.domain.Scan;
import searchlight.formats.RingFormat;
import searchlight.stream.Block;

/** Gathers an observation's bytes, which buffers cut anywhere, into blocks of whole spectra. */
final class DadaBlocks {
    private static final int MOST_BYTES = 4 << 20;
    private static final double LONGEST_S = 1.05;

    /** Copies some of a buffer, and says whether the copy is sound. */
    interface Buffer {
        boolean copy(long from, byte[] into, int first, int count);
    }

    private final int spectrumBytes;

    /** The bytes that make one of the scan's spectra. */
    private final int unit;

    private final byte[] block;

    /** Of the block, in bytes from the scan's start. */
    private long start;

    private int held;

    DadaBlocks(RingFormat format, Scan scan) {
        spectrumBytes = format.spectrumBytes();
        unit = Math.multiplyExact(spectrumBytes, format.factor());
        // Samples of less than a byte grow on their way out, and those of 16 bits become floats.
        long most = MOST_BYTES / Math.max(unit, Block.spectrumBytes(scan));
        long usual = (long) (LONGEST_S / format.sampleS() / format.factor());
        block = new byte[unit * (int) Math.max(1, Math.min(most, usual))];
    }

    /** Takes a buffer whose bytes lie from {@code at} to {@code end} of the scan. After a gap it starts at a whole spectrum. */
    void add(long at, long end, Buffer buffer, Ring.Sink sink) throws InterruptedException {
        if (at > start + held) {
            flush(sink);
            held = 0;
            start = (at + unit - 1) / unit * unit;
        }
        for (long next = start + held; next < end; next = start + held) {
            int count = (int) Math.min(end - next, block.length - held);
            if (!buffer.copy(next - at, block, held, count)) {
                break;
            }
            held += count;
            if (held == block.length) {
                flush(sink);
            }
        }
        sink.reached(end / spectrumBytes);
    }

    /** Hands over the whole spectra that it holds. */
    void flush(Ring.Sink sink) throws InterruptedException {
        int whole = held / unit * unit;
        if (whole > 0) {
            sink.write(0, start / spectrumBytes, block, whole / spectrumBytes);
            System.arraycopy(block, whole, block, 0, held - whole);
            start += whole;
            held -= whole;
        }
    }
}
