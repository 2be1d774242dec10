package searchlight.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import searchlight.bench.Recovery.Mark;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.inject.Burst;
import searchlight.simulate.SimulationFolder;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;

/**
 * Files of the reference workload, and the bursts in them.
 *
 * @param seconds the length of each file
 */
record Workload(GmrtBand band, double seconds, List<Path> files, List<List<Mark>> burstsByFile) {
    private static final Instant FIRST_START = Instant.parse("2026-01-01T00:00:00Z");
    private static final double BURST_EVERY_S = 30;

    /** Scans of a day apart, with bursts in the first beam of each. */
    static Workload write(GmrtBand preset, int scans, int beams, double seconds, Path folder) throws IOException {
        Random random = new Random(preset.number());
        List<Path> paths = new ArrayList<>();
        List<List<Mark>> planted = new ArrayList<>();
        for (int scan = 0; scan < scans; scan++) {
            TelescopeBuilder builder = Telescope.builder(preset.band(), seconds, 100L * preset.number() + scan)
                    .beams(beams)
                    .bandpass(false)
                    .start(FIRST_START.plusSeconds((long) (scan * (seconds + 86_400))));
            List<Burst> bursts = bursts(preset.band(), seconds, BURST_EVERY_S, 16, random);
            bursts.forEach(builder::burst);
            Telescope telescope = builder.build();
            Path scanFolder = folder.resolve("scan-" + scan);
            SimulationFolder.write(telescope, scanFolder, true);
            for (int beam = 0; beam < beams; beam++) {
                paths.add(scanFolder.resolve(String.format(Locale.ROOT, "beam-%04d.fil", beam)));
                planted.add(beam == 0 ? Mark.ofBursts(telescope.sources().get(0), bursts) : List.of());
            }
        }
        return new Workload(preset, seconds, paths, planted);
    }

    /** Bursts with DMs of 20 to 1950, as far as their sweeps fit, widths of 0.8 to 45 ms, and S/N up to 40. */
    static List<Burst> bursts(Band band, double seconds, double everyS, double lowestSnr, Random random) {
        List<Burst> bursts = new ArrayList<>();
        for (double timeS = 2; timeS < seconds - 2 - band.sweepS(20); timeS += everyS) {
            double highDm = Math.min(1950, (seconds - timeS - 2) / band.sweepS(1));
            bursts.add(Burst.of(
                    timeS + random.nextDouble(),
                    20 + (highDm - 20) * Math.pow(random.nextDouble(), 2),
                    0.8 * Math.pow(45 / 0.8, random.nextDouble()),
                    lowestSnr + (40 - lowestSnr) * random.nextDouble()));
        }
        return bursts;
    }

    double skyS() {
        return files.size() * seconds;
    }

    /** Some of its files, with their bursts. */
    Workload part(int from, int to) {
        return new Workload(band, seconds, files.subList(from, to), burstsByFile.subList(from, to));
    }

    List<Mark> bursts() {
        return burstsByFile.stream().flatMap(List::stream).toList();
    }
}
