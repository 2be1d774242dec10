package searchlight.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import searchlight.kafka.KafkaAccess;
import searchlight.testing.Needs;

/** {@code searchlight run} in a process of its own, with the addresses that it printed when it was ready. */
record RunProcess(Child process, String kafka, String webUi, String metrics) implements AutoCloseable {
    /** Its state is in the folder's {@code state}. */
    static Child launch(Path folder, String flags) throws IOException {
        return new Child(
                folder,
                Child.searchlight(
                        folder,
                        Child.SEARCHING,
                        "run --ui-port 0 --metrics-port 0 --state",
                        folder.resolve("state"),
                        flags));
    }

    static RunProcess start(Path folder, String flags) throws IOException, InterruptedException {
        return whenReady(launch(folder, flags));
    }

    /** With the JVM flags and the heap that the launcher gives it, for a test that measures it. */
    static RunProcess launched(Path folder, Object... words) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("@" + Needs.project().resolve("cli/src/main/jvm.args"));
        command.addAll(List.of("-XX:+UseSerialGC", "--add-opens=java.base/java.util=ALL-UNNAMED"));
        command.addAll(Child.SEARCHING);
        command.addAll(List.of("-cp", Child.CLASS_PATH, Searchlight.class.getName()));
        command.addAll(List.of(
                Invocation.arguments("run --ui-port 0 --metrics-port 0 --state", folder.resolve("state"), words)));
        return whenReady(new Child(folder, new ProcessBuilder(command)));
    }

    private static RunProcess whenReady(Child process) throws IOException, InterruptedException {
        Matcher ready = process.await("(?m)^Ready: Kafka (\\S+) \\| web UI (\\S+) \\| metrics (\\S+)\\n");
        return new RunProcess(process, ready.group(1), ready.group(2), ready.group(3));
    }

    KafkaAccess access() {
        return KafkaAccess.of(kafka);
    }

    @Override
    public void close() {
        process.close();
    }
}
