package searchlight.rings;

import com.sun.jna.Pointer;

/** One host's header and ring, by their layouts alone. Each byte says which block, beam and channel it is of. */
final class SpotlightWriter {
    static final int CHANNELS = 16;
    static final int BEAMS = 2;
    static final long BLOCK_NANOS = 1_048_576_000;

    /** 2025-06-30T18:00:00.25Z and 123 ns. */
    static final long START = 1_751_306_400_250_000_123L;

    private static final int ROW = 800 * CHANNELS;

    final int headerKey;
    final int dataKey;
    final Pointer header;
    final Pointer ring;
    private final SpotlightLayout layout;

    /** The longer header is filled as the survey's simulator does it, in MHz and microseconds. */
    SpotlightWriter(OwnIpc ipc, SpotlightLayout layout, boolean longer, int host) {
        this.layout = layout;
        headerKey = ipc.freeKey();
        dataKey = ipc.freeKey();
        int more = longer ? 24 : 0;
        header = ipc.segment(headerKey, 834_168 + more);
        header.setString(40_096, "B1929+10");
        header.setDouble(40_200, longer ? 550 : 750e6);
        header.setInt(40_292, longer ? -1 : 1);
        header.setInt(724_116, CHANNELS);
        header.setFloat(724_160, 12.5e6f);
        header.setFloat(724_164, 400e6f);
        header.setDouble(789_776, 1);
        header.setDouble(790_184, longer ? 1310.72 : 524_288);
        header.setInt(790_048, host);
        header.setInt(790_192, 0xFF);
        header.setInt(longer ? 790_208 : 790_196, 0x3FF);
        header.setInt(790_344 + more, 2);
        header.setInt(791_580 + more, 2 * BEAMS);
        header.setShort(791_584 + more, (short) BEAMS);
        for (int beam = 0; beam < 2 * BEAMS; beam++) {
            header.setFloat(791_588 + more + 4L * beam, 5.1200f);
            header.setFloat(801_860 + more + 4L * beam, 0.1928f + 1e-3f * beam);
        }
        ring = layout == SpotlightLayout.TEL
                ? ipc.segment(dataKey, 4096 * ((9L * ROW * BEAMS + 64) / 4096 + 2))
                : ipc.segment(dataKey, 352 + 12L * 32 * ROW * (BEAMS + 1));
        restart();
    }

    static byte level(long row, int beam, int channel) {
        return (byte) (3 * row + 100L * beam + channel);
    }

    RingSource.Spotlight source(double timeoutS) {
        return new RingSource.Spotlight(layout, dataKey, headerKey, false, timeoutS);
    }

    void restart() {
        ring.setMemory(0, layout == SpotlightLayout.TEL ? 4096 : 352, (byte) 0);
        ring.setInt(0, layout == SpotlightLayout.TEL ? 0 : 1);
    }

    /** Blocks from one count up to another, of a writer that began at a time. */
    void write(long startNanos, int from, int to) {
        for (int count = from; count < to; count++) {
            if (layout == SpotlightLayout.TEL) {
                writeTel(count, startNanos + count * BLOCK_NANOS);
            } else {
                writeFrb(count, startNanos + 32L * count * BLOCK_NANOS);
            }
        }
    }

    void finish() {
        ring.setInt(0, layout == SpotlightLayout.TEL ? 8 : 0);
    }

    /** The newest stays marked, and so does the slot that comes next. */
    private void writeTel(int count, long nanos) {
        long at = 1064 + 88L * (count % 8);
        ring.setInt(at, 2);
        for (int beam = 0; beam < BEAMS; beam++) {
            putRow(4096 + ((long) count % 8 * BEAMS + beam) * ROW, count, beam);
        }
        ring.setInt(at + 4, count);
        putTime(at + 40, at + 56, nanos);
        ring.setInt(at, 2 | 4);
        long before = 1064 + 88L * ((count + 7) % 8);
        ring.setInt(before, ring.getInt(before) & ~2);
        ring.setInt(1064 + 88L * ((count + 1) % 8), 2);
    }

    private void writeFrb(int count, long nanos) {
        putTime(40 + 16L * (count % 12), 232 + 8L * (count % 12), nanos);
        for (int beam = 0; beam < BEAMS; beam++) {
            for (int row = 0; row < 32; row++) {
                putRow(352 + (((long) count % 12 * BEAMS + beam) * 32 + row) * ROW, 32L * count + row, beam);
            }
        }
        ring.setInt(344, BEAMS);
        ring.setInt(332, count + 1);
    }

    private void putRow(long at, long row, int beam) {
        byte[] bytes = new byte[ROW];
        for (int i = 0; i < ROW; i++) {
            bytes[i] = level(row, beam, i % CHANNELS);
        }
        ring.write(at, bytes, 0, ROW);
    }

    private void putTime(long at, long nanosAt, long nanos) {
        ring.setLong(at, nanos / 1_000_000_000);
        ring.setLong(at + 8, nanos / 1000 % 1_000_000);
        ring.setDouble(nanosAt, (double) (nanos % 1000));
    }
}
