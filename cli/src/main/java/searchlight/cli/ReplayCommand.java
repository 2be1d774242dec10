package searchlight.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import searchlight.domain.BeamSource;
import searchlight.domain.Spectra;
import searchlight.formats.Observation;
import searchlight.formats.ReadOptions;
import searchlight.formats.SigprocStream;
import searchlight.kafka.BeamPublisher;
import searchlight.kafka.BeamPublisher.Pace;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.TopicOutlet;
import searchlight.rings.Relay;
import searchlight.rings.RingSource;
import searchlight.rings.SpotlightLayout;
import searchlight.stream.Announcement;

@Command(name = "replay", header = "Publishes files or a ring as beams, for a running job to search.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ReplayCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Files or folders, grouped as by search; - reads a filterbank from a pipe. Or "
                    + RingFlags.SOURCES + ".")
    List<Path> files;

    @Option(names = "--kafka", required = true, paramLabel = "HOST:PORT", description = "The broker.")
    String servers;

    @Option(names = "--realtime", description = "Publish at the pace of the sky, not as fast as possible.")
    boolean realtime;

    @Option(
            names = "--block-samples",
            paramLabel = "N",
            description = "Spectra in a block. Default: about 1 s of them.")
    int blockSamples;

    @Mixin
    KafkaOptions kafka;

    @Mixin
    ReadFlags reading;

    @Mixin
    RingFlags rings;

    @Override
    public Integer call() throws IOException, InterruptedException, ReflectiveOperationException {
        PrintWriter err = spec.commandLine().getErr();
        Pace pace = new Pace((realtime ? Pace.REAL_TIME : Pace.FULL_SPEED).speed(), blockSamples);
        ReadOptions options = reading.options(err);
        Optional<RingSource> ring = rings.source(files, false);
        if (ring.isPresent()) {
            replayRing(ring.get(), options, err);
            return 0;
        }
        if (files.equals(List.of(Path.of("-")))) {
            replayPipe(pace, options);
            return 0;
        }
        List<BeamSource> beams = Observation.open(files, options);
        beams.forEach(beam -> pace.samplesFor(beam.scan()));
        try (BeamPublisher publisher = new BeamPublisher(kafka.accessToPublish(servers), pace);
                SkyProgress progress = new SkyProgress("Publishing", beams, err)) {
            publisher.publish(beams, progress::advance);
        }
        beams.forEach(beam -> report(Announcement.of(beam), beam.samples()));
        return 0;
    }

    private void replayRing(RingSource ring, ReadOptions options, PrintWriter err)
            throws InterruptedException, ReflectiveOperationException {
        rings.refuse(List.of("--realtime", "--block-samples"), "is for files: a ring sets its own pace and blocks");
        KafkaAccess access = kafka.access(servers);
        try (Relay relay = rings.relay(ring, options, err)) {
            if (ring instanceof RingSource.Spotlight spotlight && spotlight.layout() == SpotlightLayout.FRB) {
                err.println("Note: this ring's blocks come 34 s apart, so give the job --scan-timeout-s 120"
                        + " --beam-wait-s 40");
            }
            relay.run(() -> new TopicOutlet(access), rings.scans, StopSignal.await()::isDone);
        }
    }

    /** Each block goes out as soon as the pipe has brought it. */
    private void replayPipe(Pace pace, ReadOptions options) throws IOException, InterruptedException {
        try (BeamPublisher publisher = new BeamPublisher(kafka.accessToPublish(servers), pace)) {
            SigprocStream pipe = new SigprocStream(System.in, "standard input", options);
            Announcement announced = new Announcement(pipe.scan(), pipe.beam(), "-");
            Spectra block = pipe.scan().newSpectra(pace.samplesFor(pipe.scan()));
            BeamPublisher.Feed feed = publisher.open(announced);
            long samples = 0;
            for (int count = pipe.read(block); count > 0; count = pipe.read(block)) {
                feed.write(block, count);
                samples += count;
            }
            feed.end();
            publisher.flush();
            report(announced, samples);
        }
    }

    private void report(Announcement beam, long samples) {
        spec.commandLine()
                .getOut()
                .printf(
                        Locale.ROOT,
                        "Published %.1f s of %s as beam %d of scan %s%n",
                        samples * beam.scan().band().sampleS(),
                        beam.name(),
                        beam.beam().index(),
                        beam.scan().id());
    }
}
