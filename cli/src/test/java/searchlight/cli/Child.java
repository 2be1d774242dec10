package searchlight.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import searchlight.domain.BadInputException;
import searchlight.embedded.Listener;
import searchlight.testing.Needs;

/** Another process, whose standard output and error go to one file. Closing it kills it. */
final class Child implements AutoCloseable {
    static final String CLASS_PATH = System.getProperty("java.class.path");

    /** For a JVM that searches. */
    static final List<String> SEARCHING =
            List.of("--add-modules=jdk.incubator.vector", "@" + Needs.project().resolve("cli/src/main/jvm.args"));

    /** For any other, which starts faster without the optimising compiler. */
    static final List<String> QUICK = List.of("-XX:TieredStopAtLevel=1");

    /** A small search costs less with the scalar kernels and no optimising compiler than compiling the others would. */
    static final String SMALL_SEARCH = "--backend scalar";

    private static final AtomicInteger NEXT_PORT =
            new AtomicInteger(20_000 + (int) (ProcessHandle.current().pid() % 500) * 20);

    private final Process process;
    private final Path log;

    /** @param folder where its output is kept */
    Child(Path folder, ProcessBuilder command) throws IOException {
        log = Files.createTempFile(folder, "process-", ".log");
        process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    }

    /** The command of a JVM whose temporary files go in a folder. Arguments are as for {@link Invocation#of}. */
    static ProcessBuilder java(Path folder, String classPath, List<String> flags, String mainClass, Object... words) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-Xmx2g", "--add-opens=java.base/java.util=ALL-UNNAMED"));
        command.addAll(List.of("-Djava.awt.headless=true", "-Djava.io.tmpdir=" + folder, "-cp", classPath));
        command.add("@" + Needs.project().resolve(".mvn/test-jvm.args"));
        command.addAll(flags);
        command.add(mainClass);
        command.addAll(List.of(Invocation.arguments(words)));
        return new ProcessBuilder(command);
    }

    static ProcessBuilder searchlight(Path folder, List<String> flags, Object... words) {
        return java(folder, CLASS_PATH, flags, Searchlight.class.getName(), words);
    }

    /** A port that is free now, and below those that the system hands out, so that it stays free while its owner is down. */
    static int freePort() {
        try {
            return Listener.claim(Listener.LOOPBACK, NEXT_PORT.incrementAndGet(), "a test")
                    .port();
        } catch (BadInputException taken) {
            return freePort();
        }
    }

    long pid() {
        return process.pid();
    }

    String output() throws IOException {
        return new String(Files.readAllBytes(log), UTF_8);
    }

    /** Waits until it has printed something. */
    Matcher await(String pattern) throws IOException, InterruptedException {
        while (true) {
            boolean alive = process.isAlive();
            Matcher printed = Pattern.compile(pattern).matcher(output());
            if (printed.find()) {
                return printed;
            }
            assertThat(alive)
                    .as("it ended without '%s':%n%s", pattern, lastWords())
                    .isTrue();
            Thread.sleep(50);
        }
    }

    /** Waits for it to end well, and gives its output. */
    String succeeds() throws IOException, InterruptedException {
        return endsWith(0);
    }

    String endsWith(int exitCode) throws IOException, InterruptedException {
        int actual = process.waitFor();
        assertThat(actual).as(output()).isEqualTo(exitCode);
        return output();
    }

    boolean isAlive() {
        return process.isAlive();
    }

    private String lastWords() throws IOException {
        String output = output().replaceAll("(?m)^\\s+at .*\\n", "");
        return output.substring(Math.max(0, output.length() - 1200));
    }

    /** Sends SIGTERM. */
    Child terminate() {
        process.destroy();
        return this;
    }

    /** Sends SIGKILL. */
    void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
