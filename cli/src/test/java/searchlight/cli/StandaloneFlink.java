package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import searchlight.testing.Needs;

/** A JobManager and TaskManagers of one slot, each a process that has Flink on its class path and nothing of ours. */
final class StandaloneFlink implements AutoCloseable {
    static final Path JOB_JAR = Needs.project().resolve("flink-jobs/target/searchlight-job.jar");

    /** What Flink's distribution holds. */
    private static final Pattern FLINKS_OWN = Pattern.compile("(flink-(?!connector-kafka|test)|slf4j-|kryo|reflectasm"
            + "|objenesis|minlog|javassist|jsr305|lz4-java|snappy-java|snakeyaml-engine|async-profiler"
            + "|commons-(cli|collections|compress|io|lang3|math3|text)-).*(?<!-tests)\\.jar");

    private static final String CLASS_PATH = Arrays.stream(Child.CLASS_PATH.split(File.pathSeparator))
            .filter(entry -> FLINKS_OWN.matcher(new File(entry).getName()).matches())
            .collect(Collectors.joining(File.pathSeparator));

    private final Path folder;
    private final Web web;
    private final Child jobManager;
    private final List<Child> taskManagers = new ArrayList<>();
    private final List<Child> everyProcess = new ArrayList<>();

    StandaloneFlink(Path folder, int slots) throws IOException {
        this.folder = Files.createDirectories(folder);
        int restPort = Child.freePort();
        web = new Web("http://127.0.0.1:" + restPort);
        Files.writeString(folder.resolve("config.yaml"), """
                rest.address: 127.0.0.1
                rest.bind-address: 127.0.0.1
                rest.port: %d
                rest.server.max-content-length: 300000000
                jobmanager.bind-host: 127.0.0.1
                jobmanager.rpc.address: 127.0.0.1
                jobmanager.rpc.port: %d
                taskmanager.host: 127.0.0.1
                taskmanager.bind-host: 127.0.0.1
                taskmanager.cpu.cores: 1
                taskmanager.memory.task.heap.size: 1g
                taskmanager.memory.task.off-heap.size: 128m
                taskmanager.memory.framework.heap.size: 128m
                taskmanager.memory.framework.off-heap.size: 128m
                taskmanager.memory.managed.size: 0m
                taskmanager.memory.network.min: 64m
                taskmanager.memory.network.max: 64m
                taskmanager.memory.jvm-metaspace.size: 256m
                taskmanager.memory.jvm-overhead.min: 192m
                taskmanager.memory.jvm-overhead.max: 192m
                heartbeat.interval: 1s
                pekko.ask.timeout: 2min
                client.timeout: 5min
                execution.checkpointing.dir: 'file:%s'
                """.formatted(
                        restPort, Child.freePort(), folder.resolve("checkpoints")));
        jobManager = start(Child.QUICK, "runtime.entrypoint.StandaloneSessionClusterEntrypoint", "--configDir", folder);
        for (int i = 0; i < slots; i++) {
            addTaskManager();
        }
    }

    Web web() {
        return web;
    }

    /** As {@code flink run --detached} does it. */
    Child run(int parallelism, Object... arguments) throws IOException, InterruptedException {
        jobManager.await("Rest endpoint listening");
        return start(Child.QUICK, "client.cli.CliFrontend", "run -d -p " + parallelism, JOB_JAR, arguments);
    }

    void runThroughRest(int parallelism, String savepoint, Object... arguments)
            throws IOException, InterruptedException {
        var uploaded = web.upload("/jars/upload", JOB_JAR);
        assertThat(uploaded.statusCode()).as(uploaded.body()).isEqualTo(200);
        web.post(
                "/jars/" + web.get("/jars").at("/files/0/id").asText() + "/run",
                Map.of(
                        "parallelism", parallelism,
                        "savepointPath", savepoint,
                        "programArgsList", Invocation.arguments(arguments)));
    }

    /** Gives the savepoint's place. */
    String stopWithSavepoint() throws IOException, InterruptedException {
        String job = web.job();
        JsonNode request = web.post(job + "/stop", Map.of("targetDirectory", "file:" + folder.resolve("savepoints")));
        String path = job + "/savepoints/" + request.path("request-id").asText();
        while (!web.get(path).has("operation") || web.get(path).get("operation").isNull()) {
            Thread.sleep(100);
        }
        JsonNode outcome = web.get(path).get("operation");
        assertThat(outcome.has("location")).as("%s", outcome).isTrue();
        return outcome.get("location").asText();
    }

    /** Kills the oldest, and starts another. */
    void replaceTaskManager() throws IOException {
        taskManagers.remove(0).kill();
        addTaskManager();
    }

    /** All that its processes have logged. */
    String logs() throws IOException {
        StringBuilder logs = new StringBuilder();
        for (Child process : everyProcess) {
            logs.append(process.output());
        }
        return logs.toString();
    }

    @Override
    public void close() {
        everyProcess.forEach(Child::kill);
    }

    private void addTaskManager() throws IOException {
        taskManagers.add(start(Child.QUICK, "runtime.taskexecutor.TaskManagerRunner", "--configDir", folder));
    }

    private Child start(List<String> flags, String mainClass, Object... words) throws IOException {
        ProcessBuilder command = Child.java(folder, CLASS_PATH, flags, "org.apache.flink." + mainClass, words);
        command.environment().put("FLINK_CONF_DIR", folder.toString());
        Child process = new Child(folder, command);
        everyProcess.add(process);
        return process;
    }
}
