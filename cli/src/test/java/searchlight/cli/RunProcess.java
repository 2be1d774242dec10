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
                        flags.contains(Child.SMALL_SEARCH) ? Child.QUICK : Child.SEARCHING,
                        "run --ui-port 0 --metrics-port 0 --state",
                        folder.resolve("state"),
                        flags));
    }

    static RunProcess start(Path folder, String flags) throws IOException, InterruptedException {
        return whenReady(launch(folder, flags));
    }

    /** From the package, with the JVM flags and the heap that users get, for a test that measures it. */
    static RunProcess launched(Path folder, Object... words) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(
                Needs.project().resolve("cli/target/package/bin/searchlight").toString());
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
