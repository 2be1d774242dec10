package searchlight.rings;

import java.util.ArrayList;
import java.util.List;
import searchlight.domain.GmrtBand;
import searchlight.rings.SystemV.Segment;

/** Where SPOTLIGHT's two rings keep their counters and blocks. A block is laid out [beam][time][channel]. */
public enum SpotlightLayout {
    /** TELRing: the beamformer's eight newest blocks of about a second, each with a descriptor. */
    TEL(1034, 1, 8) {
        private static final int FIRST_BYTE = 4096;
        private static final int PAGE = 4096;
        private static final int DESCRIPTORS = 1064;
        private static final int DESCRIPTOR_BYTES = 88;
        private static final int SEQUENCE = 4;
        private static final int DATA_OFFSET = 8;
        private static final int TIME = 40;
        private static final int NANOS = 56;
        private static final int NEXT_SLOT = 1856;
        private static final int MARKED = 0x2;
        private static final int GOOD = 0x4;
        private static final int OVER = 0x8;

        /** There is a ninth slot, from which the beamformer copies to the first. */
        @Override
        long bytes(long blockBytes) {
            return PAGE * ((9 * blockBytes + 64) / PAGE + 2);
        }

        @Override
        boolean fits(Segment ring, int beams, int channels) {
            return ring.size() == bytes(blockBytes(beams, channels));
        }

        @Override
        long firstByte(int slot, long blockBytes) {
            return FIRST_BYTE + slot * blockBytes;
        }

        /** The newest block stays marked until the next is written, which after the last never happens. */
        @Override
        List<Slot> whole(Segment ring, boolean stopped) {
            List<Slot> whole = new ArrayList<>();
            for (int slot = 0; slot < slots(); slot++) {
                int flags = flags(ring, slot);
                Slot block = described(ring, slot, (flags & MARKED) != 0);
                if ((flags & GOOD) != 0 && (stopped || !block.held()) && flags == flags(ring, slot)) {
                    whole.add(block);
                }
            }
            return whole;
        }

        @Override
        boolean isIntact(Segment ring, Slot block) {
            int flags = flags(ring, block.index());
            return (flags & GOOD) != 0
                    && (block.held() || (flags & MARKED) == 0)
                    && described(ring, block.index(), block.held()).equals(block);
        }

        @Override
        boolean isOver(Segment ring) {
            return (ring.getInt(0) & OVER) != 0;
        }

        @Override
        void open(Segment ring, long count, int beams, int channels) {
            int slot = (int) (count % slots());
            ring.putInt(descriptor(slot), MARKED);
            ring.putInt(descriptor(slot) + DATA_OFFSET, (int) firstByte(slot, blockBytes(beams, channels)));
        }

        @Override
        void fill(Segment ring, long count, long nanos) {
            int slot = (int) (count % slots());
            ring.putInt(descriptor(slot) + SEQUENCE, (int) count);
            putTime(ring, descriptor(slot) + TIME, descriptor(slot) + NANOS, nanos);
            ring.putInt(descriptor(slot), GOOD);
            ring.putInt(NEXT_SLOT, slot + 1);
        }

        @Override
        void finish(Segment ring) {
            ring.putInt(0, OVER);
        }

        private Slot described(Segment ring, int slot, boolean held) {
            long count = Integer.toUnsignedLong(ring.getInt(descriptor(slot) + SEQUENCE));
            return new Slot(slot, count, time(ring, descriptor(slot) + TIME, descriptor(slot) + NANOS), held);
        }

        private int flags(Segment ring, int slot) {
            return ring.getInt(descriptor(slot));
        }

        private long descriptor(int slot) {
            return DESCRIPTORS + (long) slot * DESCRIPTOR_BYTES;
        }
    },

    /** FRBRing: twelve blocks, each made of 32 of TELRing's, and one counter. */
    FRB(2032, 32, 12) {
        private static final int FIRST_BYTE = 352;
        private static final int ACTIVE = 0;
        private static final int TIMES = 40;
        private static final int NANOS = 232;
        private static final int FINISHED = 332;
        private static final int FILLING = 336;
        private static final int BEAM_BYTES = 340;
        private static final int BEAMS = 344;

        /** The writer moves on to a slot just before it counts the last block, so two slots are not safe. */
        private static final int SAFE = 10;

        @Override
        long bytes(long blockBytes) {
            return FIRST_BYTE + slots() * blockBytes;
        }

        /** It may have been made for more beams than it is given. */
        @Override
        boolean fits(Segment ring, int beams, int channels) {
            return ring.size() >= bytes(blockBytes(beams, channels))
                    && (ring.size() - FIRST_BYTE) % (slots() * blockBytes(1, channels)) == 0
                    && (ring.getInt(BEAMS) == 0 || ring.getInt(BEAMS) == beams);
        }

        @Override
        long firstByte(int slot, long blockBytes) {
            return FIRST_BYTE + slot * blockBytes;
        }

        @Override
        List<Slot> whole(Segment ring, boolean stopped) {
            List<Slot> whole = new ArrayList<>();
            long finished = finished(ring);
            for (long count = Math.max(0, finished - SAFE); count < finished; count++) {
                whole.add(described(ring, count));
            }
            return whole;
        }

        @Override
        boolean isIntact(Segment ring, Slot block) {
            long since = finished(ring) - block.count();
            return since > 0 && since <= SAFE && described(ring, block.count()).equals(block);
        }

        @Override
        boolean isOver(Segment ring) {
            return ring.getInt(ACTIVE) == 0;
        }

        @Override
        void open(Segment ring, long count, int beams, int channels) {
            ring.putInt(BEAMS, beams);
            ring.putInt(BEAM_BYTES, (int) blockBytes(1, channels));
            ring.putInt(FILLING, (int) (count % slots()));
            ring.putInt(ACTIVE, 1);
        }

        @Override
        void fill(Segment ring, long count, long nanos) {
            putTime(ring, TIMES + 16 * (count % slots()), NANOS + 8 * (count % slots()), nanos);
            ring.putInt(FINISHED, (int) count + 1);
        }

        @Override
        void finish(Segment ring) {
            ring.putInt(ACTIVE, 0);
        }

        private Slot described(Segment ring, long count) {
            long slot = count % slots();
            return new Slot((int) slot, count, time(ring, TIMES + 16 * slot, NANOS + 8 * slot), false);
        }

        private long finished(Segment ring) {
            return Integer.toUnsignedLong(ring.getInt(FINISHED));
        }
    };

    public static final int HEADER_KEY = 1050;

    /** The spectra of one beam that are handed over together. A block has a whole number of such rows. */
    static final int ROW_SAMPLES = GmrtBand.BLOCK_SAMPLES;

    /** The year 2128. */
    private static final long LAST_SECOND = 5_000_000_000L;

    /**
     * A block, and the slot that it lies in.
     *
     * @param count how many the writer had written before it
     * @param nanos the time of its first sample, or -1 if that is no date
     * @param held whether the writer has filled it and not let go
     */
    record Slot(int index, long count, long nanos, boolean held) {}

    private final int key;
    private final int rows;
    private final int slots;

    SpotlightLayout(int key, int rows, int slots) {
        this.key = key;
        this.rows = rows;
        this.slots = slots;
    }

    /** The key that the survey gives it. */
    public int key() {
        return key;
    }

    int rows() {
        return rows;
    }

    int slots() {
        return slots;
    }

    long blockBytes(int beams, int channels) {
        return (long) rows * ROW_SAMPLES * channels * beams;
    }

    /** Where a row of a beam lies in the segment. */
    long rowByte(int slot, int beam, int row, int beams, int channels) {
        return firstByte(slot, blockBytes(beams, channels)) + ((long) beam * rows + row) * ROW_SAMPLES * channels;
    }

    /** The size of the segment. */
    abstract long bytes(long blockBytes);

    abstract boolean fits(Segment ring, int beams, int channels);

    abstract long firstByte(int slot, long blockBytes);

    /** The blocks that can be read, in any order. */
    abstract List<Slot> whole(Segment ring, boolean stopped);

    /** Whether the writer has left a block alone since it was listed. */
    abstract boolean isIntact(Segment ring, Slot block);

    /** Whether the writer says that it has finished. */
    abstract boolean isOver(Segment ring);

    /** For a simulation: before a block's samples are written. */
    abstract void open(Segment ring, long count, int beams, int channels);

    /** And after. */
    abstract void fill(Segment ring, long count, long nanos);

    abstract void finish(Segment ring);

    /** Seconds and microseconds, and elsewhere nanoseconds as a double. */
    static long time(Segment ring, long timeAt, long nanosAt) {
        long seconds = ring.getLong(timeAt);
        double nanos = 1e3 * ring.getLong(timeAt + Long.BYTES) + Double.longBitsToDouble(ring.getLong(nanosAt));
        boolean isDate = seconds > 0 && seconds < LAST_SECOND && nanos >= 0 && nanos < 2e9;
        return isDate ? seconds * 1_000_000_000 + Math.round(nanos) : -1;
    }

    static void putTime(Segment ring, long timeAt, long nanosAt, long nanos) {
        ring.putLong(timeAt, nanos / 1_000_000_000);
        ring.putLong(timeAt + Long.BYTES, nanos % 1_000_000_000 / 1000);
        ring.putLong(nanosAt, Double.doubleToLongBits((double) (nanos % 1000)));
    }
}
