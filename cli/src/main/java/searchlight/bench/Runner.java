package searchlight.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import searchlight.bench.Recovery.Mark;
import searchlight.dedisperse.Method;
import searchlight.job.JobSettings;
import searchlight.settings.Settings;
import searchlight.settings.SettingsFile;
import searchlight.text.Column;
import searchlight.text.Table;

/**
 * Times searches of a workload, each as a process of its own in a new folder.
 *
 * @param searchlight the command that starts this program again
 */
record Runner(List<String> searchlight, Path scratch) {
    static final String PEER = "peer";

    /** Steps of 0.3 to DM 2000, which is what PRESTO's DDplan advises for Band 4. */
    private static final String PEER_PLAN = "1 1 0.0 0.3 6667 0.1 0.1\n";

    private static final String PEER_FLAGS = "-o p -t 1 --zapthre 3.0 --fd 1 --overlap 0.1 --thre 7 --maxw 0.1"
            + " --snrloss 0.1 --ddplan plan.txt -l 10 --iqr --drop -z kadaneF 8 4 zdot -f";

    private static final Column STAGE = Column.required("stage");
    private static final Column FACTOR = Column.required("real_time_factor");

    Measurement search(Workload workload, Settings settings, String source, String... flags)
            throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory(scratch, "search-");
        SettingsFile.write(folder.resolve("bench.yaml"), settings, JobSettings.ALL);
        List<String> command = new ArrayList<>(searchlight);
        command.addAll(List.of("search", "--out", "out", "--config", "bench.yaml"));
        command.addAll(List.of(flags));
        return measure(command, folder, workload, settings.text(Method.SETTING), source);
    }

    /** Another release has its own defaults, and may not know today's settings. */
    Measurement release(Path other, Workload workload, String source, String... flags)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(other.toAbsolutePath().toString()));
        command.addAll(List.of("search", "--out", "out", "--dedispersion", "fast"));
        command.addAll(List.of(flags));
        return measure(command, Files.createTempDirectory(scratch, "release-"), workload, Contest.RELEASE, source);
    }

    private static Measurement measure(
            List<String> search, Path folder, Workload workload, String program, String source)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(search);
        workload.files().forEach(file -> command.add(file.toAbsolutePath().toString()));
        TimedProcess process = TimedProcess.run(command, folder);

        Map<String, Double> factors = new LinkedHashMap<>();
        Table.read(folder.resolve("out/timings.csv"), List.of(STAGE, FACTOR)).rows().stream()
                .filter(row -> row.has(FACTOR))
                .forEach(row -> factors.put(row.text(STAGE), row.number(FACTOR)));
        Recovery recovery = Recovery.of(
                workload.band().band(), workload.bursts(), Mark.ofTriggers(folder.resolve("out/triggers.csv")));
        return Measurement.of(workload, program, source, process, factors, recovery);
    }

    /** Of the first file. */
    Measurement peer(Path transientx, Workload workload) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory(scratch, "peer-");
        Files.writeString(folder.resolve("plan.txt"), PEER_PLAN);
        List<String> command =
                new ArrayList<>(List.of(transientx.toAbsolutePath().toString()));
        command.addAll(List.of(PEER_FLAGS.split(" ")));
        command.add(workload.files().get(0).toAbsolutePath().toString());
        return Measurement.of(workload.part(0, 1), PEER, "files", TimedProcess.run(command, folder), Map.of(), null);
    }
}
