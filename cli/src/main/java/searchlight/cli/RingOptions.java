package searchlight.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import searchlight.recorder.Recorder;
import searchlight.simulate.Telescope;

/** A mixin with the flags that give a simulated telescope a recorder. */
final class RingOptions {
    @Option(
            names = "--rings",
            paramLabel = "DIR",
            description = "Also record visibilities and baseband there, in two rings for the dump command.")
    @Nullable
    Path folder;

    @Option(
            names = "--ring-s",
            paramLabel = "S",
            description = "How many seconds each ring keeps. Default: ${DEFAULT-VALUE}.")
    double keptS = 120;

    private @Nullable Recorder recorder;
    private int beams = 1;
    private double skyS;

    void start(Telescope telescope) throws IOException {
        beams = telescope.beams().size();
        recorder = folder == null ? null : new Recorder(telescope, folder, keptS);
    }

    /** Keeps pace with the beams, one of which has published so much more. */
    void advance(double moreS) {
        skyS += moreS / beams;
        try {
            if (recorder != null) {
                recorder.recordUntil(skyS);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void finish() {
        advance(Double.POSITIVE_INFINITY);
    }
}
