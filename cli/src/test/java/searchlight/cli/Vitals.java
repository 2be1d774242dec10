package searchlight.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** What a {@code run} process and its state folder take up, as Linux tells it. */
record Vitals(long pid, Path state) {
    static final String RESIDENT = "Resident memory, MB";
    static final String THREADS = "Threads";
    static final String FILES = "Open files";
    static final String CHECKPOINT = "Checkpoint, kB";
    static final String BEAMS = "Disk: the beams topic, MB";
    static final String OTHER_TOPICS = "Disk: other topics, MB";
    static final String FOLDERS = "Disk: trigger folders, MB";
    static final String REST = "Disk: all else, MB";

    private static final double TICKS_PER_S = 100;

    Map<String, Double> sample() throws IOException {
        String status = Files.readString(proc("status"));
        double beamsMb = sizes("kafka", ".*beams-\\d+").sum() / 1e6;
        Map<String, Double> now = new LinkedHashMap<>();
        now.put(RESIDENT, number(status, "VmRSS:\\s*(\\d+)") * 1024 / 1e6);
        now.put(THREADS, number(status, "Threads:\\s*(\\d+)"));
        now.put(FILES, (double) within(proc("fd").toFile()).length);
        now.put(CHECKPOINT, sizes("checkpoints", "chk-.*").max().orElse(0) / 1e3);
        now.put(BEAMS, beamsMb);
        now.put(OTHER_TOPICS, sizes("kafka", "(?!.*beams-\\d+).*").sum() / 1e6);
        now.put(FOLDERS, sizes("", "triggers").sum() / 1e6);
        now.put(REST, sizes("", "(?!kafka|triggers).*").sum() / 1e6);
        return now;
    }

    /** The sample on one line. */
    String line() throws IOException {
        return sample().entrySet().stream()
                .map(figure -> figure.getKey() + " " + Math.round(figure.getValue()))
                .collect(Collectors.joining("; "));
    }

    /** What is left of the heap after a full collection. */
    double liveHeapMb() throws IOException {
        Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
        Process asking = new ProcessBuilder(jcmd.toString(), Long.toString(pid), "GC.class_histogram").start();
        String histogram = new String(asking.getInputStream().readAllBytes(), UTF_8);
        Files.writeString(state.resolveSibling("heap-" + System.currentTimeMillis() + ".txt"), histogram);
        return number(histogram, "Total\\s+\\d+\\s+(\\d+)") / 1e6;
    }

    double cpuS() throws IOException {
        String stat = Files.readString(proc("stat"));
        String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
        return (Long.parseLong(fields[11]) + Long.parseLong(fields[12])) / TICKS_PER_S;
    }

    /** Of the threads whose names begin so. Flink names a thread after its operators. */
    double cpuS(String threadName) throws IOException {
        double sum = 0;
        for (File thread : within(proc("task").toFile())) {
            try {
                if (Files.readString(thread.toPath().resolve("comm")).startsWith(threadName)) {
                    String nanos = Files.readString(thread.toPath().resolve("schedstat"));
                    sum += number(nanos, "(\\d+)") / 1e9;
                }
            } catch (NoSuchFileException ended) {
                // Only threads that outlive a scan are of interest.
            }
        }
        return sum;
    }

    private Path proc(String name) {
        return Path.of("/proc", Long.toString(pid), name);
    }

    private LongStream sizes(String folder, String names) {
        return Arrays.stream(within(state.resolve(folder).toFile()))
                .filter(file -> file.getName().matches(names))
                .mapToLong(Vitals::size);
    }

    /** Files come and go while this runs, so it uses the calls that do not throw. */
    private static long size(File file) {
        return file.isFile()
                ? file.length()
                : Arrays.stream(within(file)).mapToLong(Vitals::size).sum();
    }

    private static File[] within(File folder) {
        File[] files = folder.listFiles();
        return files == null ? new File[0] : files;
    }

    private static double number(String text, String pattern) throws IOException {
        Matcher found = Pattern.compile(pattern).matcher(text);
        if (!found.find()) {
            throw new IOException("no " + pattern + " in: " + text);
        }
        return Double.parseDouble(found.group(1));
    }
}
