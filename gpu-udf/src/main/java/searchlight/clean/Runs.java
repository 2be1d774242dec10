package searchlight.clean;

import java.util.BitSet;
import java.util.stream.IntStream;

/** Walks the runs of set bits in a mask of samples. */
final class Runs {
    /** Takes samples {@code from} up to {@code to}. */
    @FunctionalInterface
    interface Visitor {
        void visit(int from, int to);
    }

    private Runs() {}

    static void forEach(BitSet mask, Visitor visitor) {
        int from = mask.nextSetBit(0);
        while (from >= 0) {
            int to = mask.nextClearBit(from);
            visitor.visit(from, to);
            from = mask.nextSetBit(to);
        }
    }

    /** The runs of the first {@code samples} that the mask leaves out: each one's start, then its end. */
    static int[] outside(BitSet mask, int samples) {
        BitSet outside = (BitSet) mask.clone();
        outside.flip(0, samples);
        IntStream.Builder ends = IntStream.builder();
        forEach(outside, (from, to) -> ends.add(from).add(to));
        return ends.build().toArray();
    }
}
