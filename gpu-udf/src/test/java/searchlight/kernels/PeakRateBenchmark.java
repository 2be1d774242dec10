package searchlight.kernels;

import java.util.concurrent.TimeUnit;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The core's peak rate of 16-bit additions, with every operand in a register: the yardstick for the kernels. */
@State(Scope.Thread)
// A loop that is compiled while it runs keeps its vectors boxed, and measures the allocator.
@Fork(value = 1, jvmArgsAppend = "-XX:-UseOnStackReplacement")
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class PeakRateBenchmark {
    private static final VectorSpecies<Short> SHORTS = ShortVector.SPECIES_PREFERRED;
    private static final int ADDITIONS = 1 << 20;

    private final short[] values = new short[9 * SHORTS.length()];

    @Benchmark
    @OperationsPerInvocation(ADDITIONS)
    public void addInRegisters() {
        ShortVector step = load(8);
        ShortVector a = load(0);
        ShortVector b = load(1);
        ShortVector c = load(2);
        ShortVector d = load(3);
        ShortVector e = load(4);
        ShortVector f = load(5);
        ShortVector g = load(6);
        ShortVector h = load(7);
        for (int i = 0; i < ADDITIONS / 8 / SHORTS.length(); i++) {
            a = a.add(step);
            b = b.add(step);
            c = c.add(step);
            d = d.add(step);
            e = e.add(step);
            f = f.add(step);
            g = g.add(step);
            h = h.add(step);
        }
        a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).intoArray(values, 0);
    }

    private ShortVector load(int vector) {
        return ShortVector.fromArray(SHORTS, values, vector * SHORTS.length());
    }
}
