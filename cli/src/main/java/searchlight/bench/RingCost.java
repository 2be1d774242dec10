package searchlight.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.GmrtBand;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.embedded.Listener;
import searchlight.embedded.LocalKafka;
import searchlight.kafka.Broker;
import searchlight.kafka.KafkaAccess;
import searchlight.rings.SimulatedBeamformer;
import searchlight.rings.SpotlightLayout;
import searchlight.simulate.Telescope;

/**
 * What {@code replay} takes to read a host's TELRing and publish it at the pace of the sky. The beamformer and the broker are
 * in this process, and do not count.
 *
 * @param cores all of the reader's CPU time over the wall time, once it is warm
 * @param lostS of each beam, in the whole run
 */
record RingCost(int band, int beams, double cores, double lostS) {
    static final String HEADING = "Reading a host's ring and publishing it:";

    private static final int BEAMS = 50;
    private static final int WARM_BLOCKS = 12;
    private static final int MEASURED_BLOCKS = 12;
    private static final Pattern LOST = Pattern.compile("with ([\\d.]+) s lost");

    static RingCost measure(GmrtBand band, Runner runner) throws Exception {
        int key = ThreadLocalRandom.current().nextInt(1 << 28, 1 << 30);
        Path log = runner.scratch().resolve("replay.log");
        try (var beamformer = new SimulatedBeamformer(SpotlightLayout.TEL, key, key + 1, 1, beams(band));
                var kafka = new LocalKafka(runner.scratch().resolve("kafka"), Listener.anyLoopback(), Map.of());
                Broker broker = Broker.reach(KafkaAccess.of(kafka.address()))) {
            broker.createTopics(BEAMS, Broker.DEFAULT_RETENTION_S);
            List<String> command = new ArrayList<>(runner.searchlight());
            command.addAll(List.of("replay", "spotlight:tel", "--scans", "1", "--kafka", kafka.address()));
            command.addAll(List.of("--data-key", "" + key, "--header-key", "" + (key + 1)));
            Process reader = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            try {
                while (reader.isAlive() && !Files.readString(log).contains("Watching")) {
                    Thread.sleep(50);
                }
                double cores = coresOf(reader, beamformer);
                reader.waitFor(1, TimeUnit.MINUTES);
                Matcher lost = LOST.matcher(Files.readString(log));
                if (!lost.find()) {
                    throw new IOException("replay did not finish the scan: " + Files.readString(log));
                }
                return new RingCost(band.number(), BEAMS, cores, Double.parseDouble(lost.group(1)));
            } finally {
                reader.destroyForcibly();
            }
        }
    }

    String line() {
        return String.format(Locale.ROOT, "%-4d %d beams: %.2f cores, %.1f s lost", band, beams, cores, lostS);
    }

    private static double coresOf(Process reader, SimulatedBeamformer beamformer)
            throws IOException, InterruptedException {
        List<long[]> marks = new ArrayList<>();
        // This is asked before each block.
        beamformer.write(1, skyS -> {}, () -> {
            long cpuNanos =
                    reader.info().totalCpuDuration().map(Duration::toNanos).orElse(0L);
            marks.add(new long[] {cpuNanos, System.nanoTime()});
            return marks.size() > WARM_BLOCKS + MEASURED_BLOCKS;
        });
        long[] from = marks.get(WARM_BLOCKS);
        long[] to = marks.get(marks.size() - 1);
        return (double) (to[0] - from[0]) / (to[1] - from[1]);
    }

    private static List<BeamSource> beams(GmrtBand band) throws IOException {
        List<BeamSource> simulated =
                Telescope.builder(band.band(), 3600, 1).beams(BEAMS).build().sources();
        Spectra block = simulated.get(0).scan().newSpectra(GmrtBand.BLOCK_SAMPLES);
        try (RawBeam raw = simulated.get(0).open()) {
            raw.read(0, block);
        }
        return simulated.stream()
                .<BeamSource>map(beam -> new Repeated(beam.scan(), beam.beam(), beam.samples(), beam.name(), block))
                .toList();
    }

    /** One block over and over: simulating so many beams would take many cores. */
    private record Repeated(Scan scan, Beam beam, long samples, String name, Spectra block) implements BeamSource {
        @Override
        public RawBeam open() {
            return (first, into) -> block.copyTo(0, into, 0, into.samples());
        }
    }
}
