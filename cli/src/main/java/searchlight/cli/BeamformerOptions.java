package searchlight.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import searchlight.domain.BadInputException;
import searchlight.rings.SimulatedBeamformer;
import searchlight.rings.SpotlightLayout;
import searchlight.simulate.Telescope;

/** A mixin with the flags that give a simulated telescope SPOTLIGHT's rings. */
final class BeamformerOptions {
    @Option(
            names = "--spotlight",
            paramLabel = "tel|frb",
            order = HelpPage.RINGS,
            description = "Write the beams into that ring in shared memory. Without --out, the truth goes to standard"
                    + " output.")
    @Nullable
    SpotlightLayout layout;

    @Mixin
    RingKeys keys = new RingKeys();

    @Option(
            names = "--hosts",
            paramLabel = "N",
            order = HelpPage.RINGS,
            description = "Share the beams among so many rings, each under keys 1 above the last's. Default: 1.")
    int hosts = 1;

    @Option(
            names = "--speed",
            paramLabel = "N",
            order = HelpPage.RINGS,
            description = "The seconds of sky that go into the ring in a second. Default: 1.")
    double speed = 1;

    boolean isAsked() {
        return layout != null;
    }

    void check() {
        if (layout == null && (keys.data != null || keys.header != null || hosts != 1 || speed != 1)) {
            throw new BadInputException("--data-key, --header-key, --hosts and --speed need --spotlight tel or frb");
        } else if (!(speed > 0)) {
            throw new BadInputException("--speed must be above 0");
        }
    }

    /** Ctrl-C ends the scan, and the segments are removed all the same. */
    void write(Telescope telescope, DoubleConsumer written, PrintWriter err)
            throws IOException, InterruptedException, ReflectiveOperationException {
        if (layout == null) {
            return;
        }
        CompletableFuture<Void> stop = StopSignal.await();
        try (var beamformer = new SimulatedBeamformer(
                        layout, keys.dataKey(layout), keys.headerKey(), hosts, telescope.sources());
                SkyProgress progress = new SkyProgress("Writing", telescope.sources(), err)) {
            beamformer.write(speed, written.andThen(progress::advance), stop::isDone);
        }
        if (stop.isDone()) {
            throw new CancellationException();
        }
    }
}
