package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static searchlight.cli.Invocation.number;
import static searchlight.cli.Invocation.rows;
import static searchlight.cli.StandInDriver.endsCleanly;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.cuda.Kernel;
import searchlight.testing.Needs;

/** The CUDA back end through the real JCuda jar, with a stand-in driver that runs the kernels on the CPU. */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class CudaIT {
    private static final String SMALL = "--dm-max 300 --classifier none --save-features none --trigger-files none";

    @TempDir
    static Path folder;

    private static StandInDriver driver;
    private static Path sky;
    private static String onCpu;

    @TempDir
    Path out;

    @BeforeAll
    static void buildTheDriverAndSearchOnTheCpu() throws Exception {
        driver = StandInDriver.build(folder);
        sky = folder.resolve("sky");
        Invocation.of(
                        "simulate --band 5 --channels 48 --seconds 9 --beams 2 --beam 1 --bursts 5 --dm 50:280",
                        "--snr 20:40 --width-ms 2:20 --out",
                        sky)
                .succeeds();
        Invocation.of("search", sky, SMALL, "--backend scalar --out", folder.resolve("cpu"))
                .succeeds();
        onCpu = Files.readString(folder.resolve("cpu/candidates.csv"));
        assertThat(rows(onCpu)).hasSizeGreaterThanOrEqualTo(5);
    }

    @ParameterizedTest
    @CsvSource({
        "none, results 1 2 3 0",
        "after-buffer, 'an access out of bounds, in thread 3'",
        "before-buffer, 'an access out of bounds, in thread 0'",
        "after-shared, an index out of an array's bounds",
        "split-barrier, not all threads reach the same barrier",
        "tall-grid, gridY <= 65535",
        "large-block, mostThreads",
        "long-copy, cuMemcpyDtoHAsync_v2 needs",
        "leak, leaked 1 buffers"
    })
    void theStandInNoticesAMistake(String mistake, String report) throws Exception {
        assertThat(driver.misuse("", mistake)).contains(report);
    }

    @Test
    void aMissingBarrierGivesOtherResultsInTheOtherOrder() throws Exception {
        assertThat(driver.misuse("REVERSED=1", "none")).contains("results 1 2 3 0");
        assertThat(driver.misuse("", "no-barrier")).containsPattern("results -\\d+ -\\d+ -\\d+ 0");
        assertThat(driver.misuse("REVERSED=1", "no-barrier")).containsPattern("results 1 2 3 -\\d+");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "REVERSED=1"})
    void everySumAndPeakEqualsTheScalarOneInEitherOrderOfThreads(String order) throws Exception {
        String output = endsCleanly(driver.searchlight(order, "gpu-check --no-bench"));

        assertThat(output).contains("Every sum and peak equals").doesNotContain("DIFFERS");
        assertThat(Kernel.values())
                .allSatisfy(kernel -> assertThat(output).containsIgnoringCase("launches of " + kernel));
    }

    @Test
    void theJobFindsTheAskapBurstAsTheCpuDoes() throws Exception {
        Path file = Needs.realData("bursts/askap-beam28.fil");
        String output;
        try (var gpu = driver.searchlight("", "search", file, "--backend cuda --out", out.resolve("gpu"))) {
            Invocation.of("search", file, "--backend scalar --out", out.resolve("cpu"))
                    .succeeds();
            output = endsCleanly(gpu);
        }

        List<Map<String, String>> triggers = rows(out.resolve("gpu/triggers.csv"));
        assertThat(triggers).hasSize(1);
        assertThat(number(triggers.get(0), "time_s")).isCloseTo(2.0289, within(0.003));
        assertThat(number(triggers.get(0), "dm")).isCloseTo(475, within(2.5));
        for (String sheet : List.of("triggers.csv", "candidates.csv")) {
            assertThat(out.resolve("gpu/" + sheet)).hasSameTextualContentAs(out.resolve("cpu/" + sheet));
        }
        assertThat(figure(output, "launches of make_images: (\\d+)"))
                .as("the self-check's and the burst's")
                .isEqualTo(2);
        assertThat(figure(output, "(\\d+) bytes up"))
                .as("each sample goes up once, and with the tables and the self-check that is little more")
                .isBetween(Files.size(file), Files.size(file) * 3 / 2);
    }

    @Test
    void beamsShareTheGpusThatTheSettingNames() throws Exception {
        String output = endsCleanly(search("DEVICES=3", "--gpus 0,2 --parallelism 1"));

        assertThat(out.resolve("candidates.csv")).hasContent(onCpu);
        assertThat(output).contains("Running on GPU 0", "Running on GPU 2", "GPU 1: 0 launches");
        assertThat(output).as("a job gives its GPUs back").doesNotContain("is still held");
        assertThat(figure(output, "GPU 2: (\\d+) launches"))
                .as("the self-checks and one beam each")
                .isEqualTo(figure(output, "GPU 0: (\\d+) launches"));
    }

    @Test
    void autoFallsBackToTheCpuWhereMemoryRunsOutAndSaysWhy() throws Exception {
        // The self-checks and the maker of features come first, and take 32 buffers.
        String output = endsCleanly(search("FAIL=cuMemAlloc:36:2", "--parallelism 1"));

        assertThat(out.resolve("candidates.csv")).hasContent(onCpu);
        assertThat(output).containsOnlyOnce("on the CPU: GPU 0 (stand-in): cuMemAlloc gave CUDA_ERROR_OUT_OF_MEMORY");
    }

    @Test
    void autoLeavesOutAGpuThatFailsItsSelfCheck() throws Exception {
        String output = endsCleanly(search("SKIP=gather_peaks", "--parallelism 1"));

        assertThat(out.resolve("candidates.csv")).hasContent(onCpu);
        assertThat(output).containsOnlyOnce("Running on the CPU: GPU 0 (stand-in) failed its self-check");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "DEVICES=0 | --gpus all | finds no GPU that it can use (CUDA_ERROR_NO_DEVICE)",
                "DEVICES=2 | --gpus 2 | numbers its GPUs from 0 to 1",
                "MEMORY_MB=700 | --gpus all | none has that much free",
                "FAIL=cuModuleLoadData:1:222 | --gpus all | They need a driver for CUDA 11.0",
                "SKIP=dedisperse_cached | --gpus all | failed its self-check"
            })
    void cudaRefusesToStartWithItsCause(String settings, String flags, String cause) throws Exception {
        assertThat(search(settings, "--backend cuda " + flags).endsWith(2))
                .contains("searchlight: --backend cuda: ", cause)
                .doesNotContain("misuse")
                .doesNotContainPattern("leaked [1-9]");
        assertThat(out).isEmptyDirectory();
    }

    @Test
    void aNewClassLoaderLoadsJCudaAndOnnxRuntimeAgain() throws Exception {
        assertThat(driver.main(Failover.class).succeeds())
                .containsPattern("(?s)loader 1: (\\[GPU 0 [^\\n]*\\d)\\n.*loader 2: \\1\\n.*loader 3: \\1\\n")
                .doesNotContain("misuse");
    }

    @Test
    void cudaWithNoDriverNamesIt() {
        Assumptions.assumeFalse(Files.exists(Path.of("/proc/driver/nvidia")), "this machine has the driver");

        Invocation.of("search", sky.resolve("beam-0000.fil"), "--backend cuda --out", out)
                .isRefusedWith("NVIDIA driver (libcuda.so.1)");
    }

    /** The first error passes, and the GPU is used again. The second lasts, and the CPU takes over. */
    @Test
    void aLiveJobLosesNothingToErrorsOfTheDevice() throws Exception {
        String ports = "--kafka-port 0 --ui-port 0 --metrics-port 0";
        String faults = "FAIL=gather_peaks:9:1,gather_peaks:17:719";
        try (var job = driver.searchlight(faults, "run", SMALL, ports, "--parallelism 1 --beams 2 --state", out)) {
            String kafka = "--kafka " + job.await("Ready: Kafka (\\S+) ").group(1);
            Invocation.of("replay", sky, kafka, "--realtime").succeeds();
            while (!follow(kafka, "status").toString().contains("scan-ended")) {
                assertThat(job.isAlive()).as(job.output()).isTrue();
            }
            List<JsonNode> candidates = follow(kafka, "candidates");
            for (int tries = 0; tries < 20 && candidates.size() < rows(onCpu).size(); tries++) {
                candidates = follow(kafka, "candidates");
            }

            assertThat(candidates)
                    .map(row -> row.get("id").asText() + " " + row.get("snr").asDouble())
                    .containsExactlyInAnyOrderElementsOf(rows(onCpu).stream()
                            .map(row -> row.get("id") + " " + number(row, "snr"))
                            .toList());
            assertThat(job.output())
                    .contains("failing gather_peaks with 1", "failing gather_peaks with 719", "Running on the CPU")
                    .doesNotContain("misuse");
        }
    }

    private Child search(String settings, String flags) throws IOException {
        return driver.searchlight(settings, "search", sky, SMALL, flags, "--out", out);
    }

    private static List<JsonNode> follow(String kafka, String topic) throws IOException {
        List<JsonNode> records = new ArrayList<>();
        String printed = Invocation.of("triggers --from-start --idle-exit 0.5", kafka, "--topic", topic)
                .succeeds()
                .out();
        for (String line : printed.lines().toList()) {
            records.add(new ObjectMapper().readTree(line));
        }
        return records;
    }

    private static long figure(String output, String pattern) {
        Matcher matcher = Pattern.compile(pattern).matcher(output);
        assertThat(matcher.find()).as(output).isTrue();
        return Long.parseLong(matcher.group(1));
    }
}
