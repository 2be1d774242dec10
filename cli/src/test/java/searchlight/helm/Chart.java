package searchlight.helm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.marcnuri.helm.Helm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import searchlight.testing.Needs;

/** The resources that Helm renders from the chart and some values. */
public record Chart(List<JsonNode> resources) {
    static final Path FOLDER = Needs.project().resolve("helm");
    static final Path RESOURCES = Needs.project().resolve("cli/src/test/resources/searchlight/helm");
    static final Helm HELM = new Helm(FOLDER.resolve("searchlight"));

    static String everyOption() throws IOException {
        return Files.readString(RESOURCES.resolve("every-option.yaml"));
    }

    static Chart ofExample(String file) throws IOException {
        return of(Files.readString(FOLDER.resolve(file)));
    }

    public static Chart of(String values) throws IOException {
        Path file = Files.writeString(Files.createTempFile("values", ".yaml"), values);
        try {
            return new Chart(documents(HELM.template()
                    .withName("night")
                    .withNamespace("sky")
                    .withValuesFile(file)
                    .call()));
        } finally {
            Files.delete(file);
        }
    }

    private static List<JsonNode> documents(String yaml) {
        LoaderOptions strict = new LoaderOptions();
        strict.setAllowDuplicateKeys(false);
        ObjectMapper mapper = new ObjectMapper();
        List<JsonNode> documents = new ArrayList<>();
        for (Object document : new Yaml(strict).loadAll(yaml)) {
            if (document != null) {
                documents.add(mapper.valueToTree(document));
            }
        }
        return documents;
    }

    public List<JsonNode> all(String kind) {
        return resources.stream()
                .filter(resource -> resource.path("kind").asText().equals(kind))
                .toList();
    }

    /** The resource of a kind whose name holds a word. */
    public JsonNode one(String kind, String word) {
        return all(kind).stream()
                .filter(resource -> resource.at("/metadata/name").asText().contains(word))
                .findFirst()
                .orElseThrow();
    }

    public JsonNode deployment() {
        return one("FlinkDeployment", "night").path("spec");
    }

    /** With those that the operator derives from the deployment's other fields. */
    public Configuration flinkOptions() {
        JsonNode deployment = deployment();
        Configuration options = new Configuration();
        options.setString(
                "jobmanager.memory.process.size",
                deployment.at("/jobManager/resource/memory").asText());
        options.setString(
                "taskmanager.memory.process.size",
                deployment.at("/taskManager/resource/memory").asText());
        options.setString(
                "parallelism.default", deployment.at("/job/parallelism").asText());
        deployment
                .path("flinkConfiguration")
                .properties()
                .forEach(option ->
                        options.setString(option.getKey(), option.getValue().textValue()));
        return options;
    }

    public List<String> jobArguments() {
        return deployment()
                .at("/job/args")
                .valueStream()
                .map(JsonNode::textValue)
                .toList();
    }
}
