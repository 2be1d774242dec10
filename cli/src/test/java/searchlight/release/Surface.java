package searchlight.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import searchlight.cli.Searchlight;
import searchlight.domain.Verdict;
import searchlight.job.JobSettings;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.RecordType;
import searchlight.kafka.Topic;
import searchlight.results.Notice;
import searchlight.results.ResultFolder;
import searchlight.results.Sheet;
import searchlight.settings.Settings;

/** All that users can rely on, as lines of which a compatible change removes none. */
public final class Surface {
    private Surface() {}

    /** By part. It describes the classes on the class path, which must be those of the checkout. */
    public static Map<String, SortedSet<String>> of(Path checkout, Path scratch)
            throws IOException, ClassNotFoundException {
        Map<String, SortedSet<String>> parts = new TreeMap<>();
        Map.of(
                        "java", JavaSurface.of(checkout),
                        "commands", commands(),
                        "settings", settings(),
                        "columns", columns(scratch),
                        "topics", topics(),
                        "schemas", schemas(),
                        "alerts", alerts(checkout),
                        "chart", chart(checkout))
                .forEach((part, lines) -> parts.put(part, new TreeSet<>(lines.toList())));
        return parts;
    }

    /** Only a running job has metrics, so these come from its page for Prometheus: each with its operator and labels. */
    public static SortedSet<String> metrics(String page) {
        Pattern label = Pattern.compile("\\b(operator_name|stage|kind)=\"[^\"]*\"");
        return page.lines()
                .filter(line -> line.matches("flink_\\w+_searchlight_.*"))
                .map(line -> line.substring(0, line.indexOf('{'))
                        + label.matcher(line)
                                .results()
                                .map(found -> " " + found.group())
                                .sorted()
                                .collect(Collectors.joining()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Stream<String> commands() {
        CommandLine root = Searchlight.everyCommand();
        List<String> lines = new ArrayList<>();
        Map<String, CommandLine> commands = new TreeMap<>(root.getSubcommands());
        commands.put(root.getCommandName(), root);
        commands.forEach((name, command) -> {
            lines.add(name);
            for (var option : command.getCommandSpec().options()) {
                Stream.of(option.names()).forEach(flag -> lines.addAll(argument(name + " " + flag, option)));
            }
            for (var parameter : command.getCommandSpec().positionalParameters()) {
                lines.addAll(argument(name + " argument " + parameter.index().min(), parameter));
            }
        });
        return lines.stream();
    }

    private static List<String> argument(String name, ArgSpec argument) {
        List<String> lines = new ArrayList<>();
        lines.add(argument.arity().max() == 0 ? name : name + " VALUE");
        if (argument.isMultiValue()) {
            lines.add(name + " may be repeated");
        }
        choices(argument.paramLabel()).forEach(choice -> lines.add(name + " " + choice));
        if (argument.completionCandidates() != null) {
            argument.completionCandidates().forEach(choice -> lines.add(name + " " + choice.toLowerCase(Locale.ROOT)));
        }
        return lines;
    }

    private static Stream<String> settings() {
        return JobSettings.WITH_READING.stream()
                .flatMap(setting -> Stream.concat(
                        Stream.of(setting.key()),
                        choices(setting.label()).map(choice -> setting.key() + ": " + choice)));
    }

    /** The words to be typed as they are in a label such as {@code auto|spotlight|FILE}. */
    private static Stream<String> choices(String label) {
        return Stream.of(label.split("[|,]")).filter(word -> word.matches("[a-z0-9-]+"));
    }

    /** A column keeps its place too, since scripts count them. */
    private static Stream<String> columns(Path scratch) throws IOException {
        Map<String, List<String>> tables = new TreeMap<>();
        for (Sheet sheet : Sheet.values()) {
            tables.put(sheet.name().toLowerCase(Locale.ROOT), sheet.columnNames());
        }
        new ResultFolder(scratch, false, Settings.DEFAULTS, JobSettings.ALL).close();
        run("simulate --beams 1 --band 5 --channels 16 --seconds 3 --bursts 0 --out", scratch.resolve("sky"));
        tables.put(
                "inject",
                heading(run(
                        "inject --time 1 --dm 20 --width-ms 5 --snr 10 --out",
                        scratch.resolve("injected.fil"),
                        scratch.resolve("sky/beam-0000.fil"))));
        try (Stream<Path> files = Files.walk(scratch)) {
            for (Path file :
                    files.filter(file -> file.toString().endsWith(".csv")).toList()) {
                tables.put(file.getFileName().toString(), heading(Files.readString(file)));
            }
        }
        return tables.entrySet().stream()
                .flatMap(table -> IntStream.range(0, table.getValue().size())
                        .mapToObj(at -> String.format(
                                Locale.ROOT,
                                "%s %02d %s",
                                table.getKey(),
                                at + 1,
                                table.getValue().get(at))));
    }

    private static List<String> heading(String csv) {
        return List.of(csv.lines().findFirst().orElseThrow().split(","));
    }

    private static String run(String words, Path... files) {
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        String[] arguments = Stream.concat(
                        Stream.of(words.split(" ")), Stream.of(files).map(Path::toString))
                .toArray(String[]::new);
        if (Searchlight.run(out, err, arguments) != 0) {
            throw new AssertionError(words + " failed: " + err.toString(UTF_8));
        }
        return out.toString(UTF_8);
    }

    /** With the words on them by which subscribers choose records. */
    private static Stream<String> topics() {
        KafkaAccess access = KafkaAccess.of("localhost:9092");
        return Stream.of(
                        Stream.of(Topic.values()).map(topic -> "topic " + access.name(topic)),
                        Stream.of(Notice.Kind.values()).map(kind -> "kind " + kind.text()),
                        Stream.of(Verdict.values()).map(verdict -> "verdict " + verdict.text()))
                .flatMap(lines -> lines);
    }

    private static Stream<String> schemas() {
        return Stream.of(RecordType.values())
                .flatMap(type -> fields(type.schema().getFullName(), type.schema()));
    }

    private static Stream<String> fields(String path, Schema schema) {
        Stream<String> inner = switch (schema.getType()) {
            case RECORD ->
                schema.getFields().stream().flatMap(field -> fields(path + "." + field.name(), field.schema()));
            case UNION -> schema.getTypes().stream().flatMap(branch -> fields(path, branch));
            case ARRAY -> fields(path + "[]", schema.getElementType());
            case MAP -> fields(path + "{}", schema.getValueType());
            case ENUM -> schema.getEnumSymbols().stream().map(symbol -> path + " = " + symbol);
            default -> Stream.empty();
        };
        return Stream.concat(Stream.of(path + ": " + schema.getType().getName()), inner);
    }

    /** Helm refuses a value that the chart's schema does not name. */
    private static Stream<String> chart(Path checkout) throws IOException {
        return keys(checkout.resolve("helm/searchlight/values.schema.json"));
    }

    /** The keys of a burst's alert, and the names by which Prometheus's alerts are routed. */
    private static Stream<String> alerts(Path checkout) throws IOException {
        return Stream.concat(
                keys(checkout.resolve("docs/schemas/alert.schema.json")),
                Files.readAllLines(checkout.resolve("helm/searchlight/files/alerts.yaml")).stream()
                        .filter(line -> line.contains("- alert: "))
                        .map(line -> line.replaceFirst(".*- alert: ", "rule ")));
    }

    private static Stream<String> keys(Path jsonSchema) throws IOException {
        JsonNode schema = new ObjectMapper().readTree(jsonSchema.toFile());
        return values("", schema).map(line -> line.substring(1));
    }

    private static Stream<String> values(String path, JsonNode schema) {
        return Stream.concat(
                schema.path("enum").valueStream().map(choice -> path + ": " + choice.asText()),
                schema.path("properties").propertyStream().flatMap(value -> {
                    String name = path + "." + value.getKey();
                    return Stream.concat(Stream.of(name), values(name, value.getValue()));
                }));
    }
}
