package searchlight.cuda;

import java.util.Locale;

/** The kernels. Each has a file of its name in {@code src/main/cuda}, which gives its arguments, grid and block. */
public enum Kernel {
    APPEND_STRETCH,
    DEDISPERSE_TILED,
    DEDISPERSE_CACHED,
    MEASURE_NOISE,
    RUN_BOXCARS,
    FILTER_PEAKS,
    GATHER_PEAKS,
    SUM_SUB_BANDS,
    MAKE_IMAGES,
    SUM_ROWS,
    SUM_PARTS;

    /** The blocks of a launch, and the threads of each. */
    public record Shape(int blocksX, int blocksY, int threadsX, int threadsY) {
        public static Shape of(int blocks, int threads) {
            return new Shape(blocks, 1, threads, 1);
        }
    }

    String entry() {
        return name().toLowerCase(Locale.ROOT);
    }
}
