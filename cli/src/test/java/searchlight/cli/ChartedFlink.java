package searchlight.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ConfigurationUtils;
import searchlight.helm.Chart;
import searchlight.testing.Needs;

/**
 * Flink's own distribution in application mode, started by its own scripts as a chart describes. It departs from the
 * chart only for want of Kubernetes: the pods' folders lie in one of ours, it keeps to loopback, and it has no standby.
 */
final class ChartedFlink implements AutoCloseable {
    private final Path home;
    private final Path folder;
    private final Child jobManager;
    private final Child taskManager;

    ChartedFlink(Path folder, Chart chart) throws IOException {
        String given = System.getenv("FLINK_HOME");
        Needs.that(given != null, "Flink's distribution in FLINK_HOME");
        this.home = Path.of(given);
        this.folder = folder;

        Path settings = Files.createDirectories(Path.of(here("/etc/searchlight")));
        for (var file : chart.one("ConfigMap", "settings").path("data").properties()) {
            Files.writeString(settings.resolve(file.getKey()), file.getValue().asText());
        }
        Path conf = Files.createDirectory(folder.resolve("conf"));
        Files.copy(home.resolve("conf/log4j-console.properties"), conf.resolve("log4j-console.properties"));
        Files.write(conf.resolve("config.yaml"), ConfigurationUtils.convertConfigToWritableLines(options(chart), true));

        JsonNode job = chart.deployment().path("job");
        List<String> arguments = new ArrayList<>(List.of(
                "--jars",
                "local://" + StandaloneFlink.JOB_JAR,
                "--job-classname",
                job.path("entryClass").asText()));
        chart.jobArguments().forEach(argument -> arguments.add(here(argument)));
        jobManager = start("standalone-job.sh", arguments);
        taskManager = start("taskmanager.sh", List.of());
    }

    Child jobManager() {
        return jobManager;
    }

    Child taskManager() {
        return taskManager;
    }

    /** A path in a pod becomes one in our folder. */
    String here(String text) {
        return text.replaceFirst("^(file://)?(?=/(etc|var)/searchlight)", "$1" + folder);
    }

    @Override
    public void close() {
        jobManager.kill();
        taskManager.kill();
    }

    private Configuration options(Chart chart) {
        Configuration options = new Configuration();
        chart.flinkOptions().toMap().forEach((key, value) -> options.setString(key, here(value)));
        for (String key : List.of(
                "rest.address",
                "rest.bind-address",
                "jobmanager.bind-host",
                "jobmanager.rpc.address",
                "taskmanager.host",
                "taskmanager.bind-host")) {
            options.setString(key, "127.0.0.1");
        }
        Map.of(
                        "rest.port", Child.freePort(),
                        "jobmanager.rpc.port", Child.freePort(),
                        "high-availability.type", "none",
                        // Flink's reporter for Prometheus can only listen on every interface.
                        "metrics.reporters", "none",
                        "io.tmp.dirs", folder,
                        "web.tmpdir", folder,
                        "user.artifacts.base-dir", folder,
                        "env.pid.dir", folder,
                        "env.log.dir", folder)
                .forEach((key, value) -> options.setString(key, value.toString()));
        return options;
    }

    private Child start(String script, List<String> arguments) throws IOException {
        ProcessBuilder command =
                new ProcessBuilder("bash", home.resolve("bin").resolve(script).toString(), "start-foreground");
        command.command().addAll(arguments);
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        command.environment().put("FLINK_CONF_DIR", folder.resolve("conf").toString());
        return new Child(folder, command);
    }
}
