package searchlight.cli;

import java.io.PrintWriter;
import java.util.List;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BeamSource;

/** Progress in seconds of sky: a bar at a terminal, and elsewhere a line each minute. */
final class SkyProgress implements AutoCloseable {
    /** The launcher says whether standard error is a terminal, since Java cannot. */
    static final boolean AT_TERMINAL = Boolean.getBoolean("searchlight.terminal");

    private static final long LINE_EVERY_NANOS = 60_000_000_000L;
    private static final int COLUMNS = 79;
    private static final int REDRAW_MS = 200;

    private final String task;
    private final double totalS;
    private final PrintWriter err;
    private final @Nullable ProgressBar bar;
    private double doneS;
    private long lastLineNanos = System.nanoTime();

    SkyProgress(String task, List<BeamSource> beams, PrintWriter err) {
        this.err = err;
        this.task = task;
        this.totalS = beams.stream()
                .mapToDouble(beam -> beam.samples() * beam.scan().band().sampleS())
                .sum();
        this.bar = !AT_TERMINAL
                ? null
                : new ProgressBarBuilder()
                        .setTaskName(task)
                        .setInitialMax(Math.max(1, Math.round(totalS)))
                        .setUnit(" s", 1)
                        .setStyle(ProgressBarStyle.ASCII)
                        .setUpdateIntervalMillis(REDRAW_MS)
                        .continuousUpdate()
                        .setConsumer(new DelegatingProgressBarConsumer(this::draw, COLUMNS))
                        .build();
    }

    synchronized void advance(double skyS) {
        doneS += skyS;
        if (bar != null) {
            bar.stepTo(Math.min(bar.getMax(), Math.round(doneS)));
        } else if (System.nanoTime() - lastLineNanos >= LINE_EVERY_NANOS) {
            lastLineNanos = System.nanoTime();
            err.println(task + ": " + Math.round(doneS) + " of " + Math.round(totalS) + " s of sky");
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            draw(" ".repeat(COLUMNS));
        }
    }

    /** Leaves the cursor at the line's start, so that a warning writes over the bar. */
    private void draw(String line) {
        err.print(line + "\r");
        err.flush();
    }
}
