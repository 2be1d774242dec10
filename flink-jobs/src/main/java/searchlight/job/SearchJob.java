package searchlight.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.LoggerFactory;
import searchlight.domain.BadInputException;
import searchlight.kafka.KafkaAccess;
import searchlight.results.TriggerFolders;
import searchlight.settings.Setting;
import searchlight.settings.Settings;
import searchlight.settings.SettingsFile;

/**
 * The job jar's entry point, for {@code flink run}, the REST API or the Kubernetes operator. Its arguments are
 * {@code --kafka HOST:PORT}, and optionally {@code --kafka-config}, {@code --topic-prefix}, {@code --beams},
 * {@code --retention-s}, {@code --create-topics}, {@code --kafka-wait-s}, {@code --out}, {@code --config} and any search
 * setting. Secrets stay in the file that {@code --kafka-config} names, since a cluster shows and logs a job's arguments.
 */
public final class SearchJob {
    private SearchJob() {}

    public static void main(String[] args) throws Exception {
        Map<String, String> flags = flags(args);
        String servers = flags.remove("kafka");
        if (servers == null) {
            throw new BadInputException("the job needs --kafka HOST:PORT");
        }
        String prefix = flags.remove("topic-prefix");
        String properties = flags.remove("kafka-config");
        KafkaAccess access = KafkaAccess.of(
                servers,
                prefix == null ? KafkaAccess.DEFAULT_PREFIX : prefix,
                properties == null ? null : Path.of(properties));
        Settings settings = settings(flags);

        KafkaEnds ends = KafkaWait.until(() -> KafkaEnds.prepare(access, settings), settings, SearchJob::say);

        StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
        Configuration defaults = Checkpointing.configuration(settings);
        env.getConfiguration().toMap().keySet().forEach(defaults::removeKey);
        env.configure(defaults);
        Topology.build(env, ends, settings);
        env.execute(Topology.JOB_NAME);
    }

    /** A JobManager's log is what its operator reads, and standard error is all that {@code flink run} shows. */
    private static void say(String line) {
        LoggerFactory.getLogger(SearchJob.class).warn("{}", line);
        System.err.println(line);
    }

    private static Settings settings(Map<String, String> flags) {
        List<Setting<?>> known = new ArrayList<>(JobSettings.ALL);
        known.addAll(List.of(
                KafkaEnds.BEAMS,
                KafkaEnds.RETENTION_S,
                KafkaEnds.CREATE_TOPICS,
                KafkaWait.LIMIT_S,
                TriggerFolders.OUT));
        String file = flags.remove("config");
        Settings settings =
                file == null ? Settings.DEFAULTS : SettingsFile.read(Path.of(file), JobSettings.WITH_READING);
        for (var flag : flags.entrySet()) {
            settings = settings.with(SettingsFile.named(flag.getKey(), known), flag.getValue());
        }
        return settings;
    }

    /** Takes both {@code --key value} and {@code --key=value}. */
    private static Map<String, String> flags(String[] args) {
        Map<String, String> flags = new LinkedHashMap<>();
        for (Iterator<String> rest = List.of(args).iterator(); rest.hasNext(); ) {
            String[] flag = rest.next().split("=", 2);
            if (!flag[0].startsWith("--") || (flag.length == 1 && !rest.hasNext())) {
                throw new BadInputException("expected --KEY VALUE at '" + flag[0] + "'");
            }
            flags.put(flag[0].substring(2), flag.length == 2 ? flag[1] : rest.next());
        }
        return flags;
    }
}
