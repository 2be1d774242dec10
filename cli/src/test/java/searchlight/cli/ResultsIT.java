package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static searchlight.cli.Invocation.number;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import searchlight.domain.BeamSource;
import searchlight.domain.Candidate;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.Verdict;
import searchlight.events.CandidateId;
import searchlight.events.Event;
import searchlight.report.Extras;
import searchlight.report.Run;
import searchlight.results.Result;
import searchlight.results.RunTotals;
import searchlight.results.Trigger;
import searchlight.results.TriggerFolders;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;
import searchlight.stream.Announcement;
import searchlight.stream.BeamPlace;
import searchlight.testing.Needs;

/** What a search of files leaves, as people and their tools read it. */
class ResultsIT {
    private static final String HOSTILE = "=1+1<b>&/../x</script>";

    @TempDir
    static Path shared;

    @TempDir
    Path folder;

    private static Path results;
    private static List<Map<String, String>> triggers;

    /** Seven beams on B0329+54, and one burst from the same place with ten times its DM. */
    @BeforeAll
    static void searchASimulation() throws IOException {
        results = shared.resolve("results");
        Invocation.of(
                        "simulate --channels 128 --beams 7 --seconds 8 --pulsar-snr 25 --time 3 --dm 267.64 --width-ms 5 --snr 60",
                        "--position 03:32:59.41 +54:34:43.3 --out",
                        shared.resolve("sky"))
                .succeeds();
        Path catalogue = Files.writeString(
                shared.resolve("sources.csv"), "name,ra,dec,dm\n" + HOSTILE + ",03:32:59.41,+54:34:43.3,26.76\n");
        Invocation.of(
                        "search",
                        shared.resolve("sky"),
                        "--dm-max 400 --sefd gmrt --lists heimdall,presto --catalogue",
                        catalogue,
                        "--out",
                        results)
                .succeeds();
        triggers = table(results, "triggers");
    }

    @Test
    void theRealBurstsFolderCanBeSearchedAgain() throws IOException {
        Invocation.of("search", Needs.realData("bursts/askap-beam29.fil"), "--out", folder.resolve("first"))
                .succeeds();
        Map<String, String> burst = table(folder.resolve("first"), "triggers").get(0);
        String stem = "triggers/" + burst.get("id") + "/" + burst.get("id");
        assertThat(files(folder.resolve("first")))
                .contains("report.html")
                .filteredOn(name -> name.startsWith("triggers/"))
                .containsExactly(stem + ".fil", stem + ".h5", stem + ".plot.json", stem + ".png", stem + ".xml");
        assertThat(burst.get("fluence_jy_ms"))
                .as("telescope_id 7 is not the GMRT")
                .isEmpty();

        Invocation.of(
                        "search",
                        folder.resolve("first").resolve(stem + ".fil"),
                        "--report off --trigger-files none --save-features none --out",
                        folder.resolve("again"))
                .succeeds();

        assertThat(table(folder.resolve("again"), "triggers"))
                .singleElement()
                .satisfies(again ->
                        assertThat(number(again, "mjd")).isCloseTo(number(burst, "mjd"), within(0.005 / 86_400)));
        assertThat(files(folder.resolve("again"))).allMatch(name -> name.matches("\\w+\\.(csv|yaml)"));
    }

    @Test
    void thePulsarIsNamedFromTheAtnfCatalogueAndTheBurstIsNotEvenWhenNoFileCanBeWritten() throws IOException {
        Files.writeString(folder.resolve("triggers"), "a file where the folders should go");

        Invocation search = Invocation.of(
                        "search",
                        shared.resolve("sky"),
                        "--dm-max 400 --catalogue",
                        Needs.realData("lists/atnf-pulsars.txt"),
                        "--out",
                        folder)
                .succeeds();

        assertThat(table(folder, "triggers"))
                .hasSameSizeAs(triggers)
                .hasSizeGreaterThan(8)
                .allSatisfy(
                        row -> assertThat(row.get("known_source")).isEqualTo(number(row, "dm") < 100 ? "B0329+54" : ""))
                .filteredOn(row -> number(row, "dm") > 100)
                .hasSize(1);
        assertThat(search.err()).contains("was not saved");
    }

    @Test
    void aHostileNameStaysTextInTablesAndPaths() throws IOException {
        assertThat(triggers).map(row -> row.get("known_source")).containsOnly("", "'" + HOSTILE);
        assertThat(files(results)).allMatch(name -> name.matches("[\\w./-]+"));
    }

    @Test
    void theListsHoldEveryCandidateOfEachBeam() throws IOException {
        List<Map<String, String>> inBeam = table(results, "candidates").stream()
                .filter(row -> row.get("beam").equals("0"))
                .toList();
        Path stem = results.resolve("lists").resolve(inBeam.get(0).get("scan") + "-beam0000");
        List<String> heimdall = Files.readAllLines(Path.of(stem + ".cand"));
        List<String> presto = Files.readAllLines(Path.of(stem + ".singlepulse"));

        assertThat(files(results.resolve("lists"))).hasSize(21);
        assertThat(heimdall).hasSameSizeAs(inBeam);
        assertThat(presto).hasSize(inBeam.size() + 1).first().asString().startsWith("# DM");
        for (int i = 0; i < inBeam.size(); i++) {
            Map<String, String> row = inBeam.get(i);
            double sample = number(row, "time_s") / GmrtBand.SAMPLE_S;
            double width = number(row, "width_ms") / 1.31072;
            double[] ours = numbers(heimdall.get(i).split("\t", -1));
            ours[4] = 0;
            assertThat(ours)
                    .containsExactly(
                            new double[] {
                                number(row, "snr"),
                                sample,
                                number(row, "time_s"),
                                Math.log(width) / Math.log(2),
                                0,
                                number(row, "dm"),
                                number(row, "members"),
                                Math.max(0, sample - width / 2 + 0.5),
                                sample + width / 2 - 0.5
                            },
                            within(0.51));
            assertThat(numbers(presto.get(i + 1).strip().split(" +", -1)))
                    .containsExactly(
                            new double[] {number(row, "dm"), number(row, "snr"), number(row, "time_s"), sample, width},
                            within(0.51));
        }
    }

    @Test
    void theReportSortsChoosesAndDraws() throws Exception {
        JsonNode seen = Programs.browse(results.resolve("report.html"), folder);

        assertUsable(seen, triggers.size());
        assertThat(seen.get("unknown").asInt()).isEqualTo(1);
        assertThat(seen.get("text").asText()).contains(HOSTILE, "Fluence", "90% region", "dedispersion", "dm-max");
        assertThat(seen.get("bold").asInt()).isZero();
    }

    @Test
    void theReportStaysUsableWithAThousandTriggers() throws Exception {
        TriggerFolders real = new TriggerFolders(results);
        TriggerFolders copies = new TriggerFolders(folder);
        BeamSource beam = Telescope.builder(GmrtBand.BAND_4.band(64), 1000, 1)
                .build()
                .sources()
                .get(0);
        RunTotals totals = new RunTotals();
        try (Extras extras = new Extras(new Run(folder, List.of(beam), Settings.DEFAULTS, totals), true, Set.of())) {
            for (int i = 0; i < 1000; i++) {
                Candidate candidate =
                        new Candidate(0, new Pulse(i, 20 + i * 7 % 1000, 10 + i * 13 % 1000, 5), 1, Verdict.TRIGGER);
                Event event = new Event(CandidateId.of(beam.scan(), candidate), candidate, List.of(), List.of());
                Trigger trigger =
                        new Trigger(new BeamPlace(0, Announcement.of(beam), List.of()), List.of(), event, null, "");
                Files.createDirectories(copies.folderOf(event.id()));
                Files.copy(
                        real.fileOf(triggers.get(i % 8).get("id"), TriggerFolders.PLOT_DATA),
                        copies.fileOf(event.id(), TriggerFolders.PLOT_DATA));
                Stream.of(Result.of(trigger).row(), Result.of(trigger.judged()).row())
                        .forEach(extras.andThen(totals::add));
            }
        }

        assertUsable(Programs.browse(folder.resolve("report.html"), folder), 1000);
        assertThat(Files.size(folder.resolve("report.html"))).isLessThan(30_000_000);
    }

    @Test
    void theReportSaysPlainlyThatNothingTriggered() throws Exception {
        Invocation.of("search", shared.resolve("sky/beam-0000.fil"), "--dm-max 50 --snr-min 1000 --out", folder)
                .succeeds();

        assertThat(Programs.browse(folder.resolve("report.html"), folder)
                        .get("text")
                        .asText())
                .contains("No triggers", "Nothing triggered")
                .doesNotContain("Choose a row", "NaN", "were searched");
    }

    @Test
    void theNotebooksRunAndSayThatTheDataAreSimulated() throws Exception {
        List<String> lines = Programs.notebooks(
                folder, Map.of("SEARCHLIGHT_RESULTS", results.toString()), "one-burst", "survey-figures");

        assertThat(lines)
                .filteredOn(line -> line.endsWith("This is simulated data."))
                .hasSize(2);
        assertThat(lines).filteredOn(line -> line.endsWith(": figure")).hasSize(3 + 4);
        assertThat(lines).anyMatch(line -> line.matches("one-burst: S/N [45]\\d\\.\\d in the raw data.*"));
    }

    @Test
    void everyColumnIsInTheManual() throws IOException {
        String manual = Files.readString(Needs.project().resolve("docs/results.md"));
        for (String name : List.of("triggers", "candidates", "timings", "counts", "flagged")) {
            assertThat(table(results, name).get(0).keySet())
                    .allSatisfy(column -> assertThat(manual).contains("`" + column + "`"));
        }
        assertThat(Verdict.values()).allSatisfy(verdict -> assertThat(manual).contains(verdict.text()));
    }

    private static void assertUsable(JsonNode seen, int rows) {
        assertThat(seen.get("by_snr"))
                .map(JsonNode::asDouble)
                .hasSize(rows)
                .isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(seen.get("by_dm")).map(JsonNode::asDouble).hasSize(rows).isSorted();
        assertThat(seen.get("chosen")).isEqualTo(seen.get("third"));
        assertThat(seen.get("redrawn").asBoolean()).isTrue();
        assertThat(seen.get("colours"))
                .map(JsonNode::asInt)
                .hasSize(3 + 6 + 1)
                .first()
                .matches(colours -> colours > 300);
    }

    private static double[] numbers(String[] cells) {
        return Stream.of(cells).mapToDouble(Double::parseDouble).toArray();
    }

    private static List<Map<String, String>> table(Path out, String name) throws IOException {
        return Invocation.rows(out.resolve(name + ".csv"));
    }

    private static List<String> files(Path out) throws IOException {
        try (Stream<Path> all = Files.walk(out)) {
            return all.filter(Files::isRegularFile)
                    .map(file -> out.relativize(file).toString())
                    .sorted()
                    .toList();
        }
    }
}
