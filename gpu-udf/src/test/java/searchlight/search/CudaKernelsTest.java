package searchlight.search;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import searchlight.cuda.Kernel;
import searchlight.dedisperse.Method;
import searchlight.domain.GmrtBand;
import searchlight.plan.DmPlan;
import searchlight.settings.Settings;
import searchlight.testing.Needs;

/** The kernels as nvcc compiles them, and the launches that real plans make of them. CudaIT runs them. */
class CudaKernelsTest {
    private static final Path SOURCES = Needs.project().resolve("gpu-udf/src/main/cuda");

    /** What any device gives a block without being asked for more. */
    private static final int SHARED_BYTES = 48 << 10;

    @ParameterizedTest
    @EnumSource(Kernel.class)
    void aKernelCompilesOnItsOwnForTheA100WithNoSpills(Kernel kernel, @TempDir Path folder) throws Exception {
        Process nvcc = new ProcessBuilder(
                        Needs.program("nvcc").toString(),
                        "--cubin",
                        "--gpu-architecture=sm_80",
                        "--fmad=false",
                        "--resource-usage",
                        "--Werror=all-warnings",
                        "--output-file=" + folder.resolve("kernel.cubin"),
                        sourceOf(kernel).toString())
                .redirectErrorStream(true)
                .start();
        String report = new String(nvcc.getInputStream().readAllBytes(), UTF_8);

        assertThat(nvcc.waitFor()).as(report).isZero();
        assertThat(report).contains(" 0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads");
        Matcher shared = Pattern.compile("(\\d+) bytes smem").matcher(report);
        assertThat(shared.find() ? Integer.parseInt(shared.group(1)) : 0).isLessThanOrEqualTo(SHARED_BYTES);
    }

    @Test
    void thePackagedModuleIsPtx7AndAssemblesForTheA100(@TempDir Path folder) throws Exception {
        Path nvcc = Needs.program("nvcc");
        Path ptx = folder.resolve("kernels.ptx");
        try (InputStream packaged = Kernel.class.getResourceAsStream("kernels.ptx")) {
            Files.copy(Objects.requireNonNull(packaged), ptx);
        }
        Process assembler = new ProcessBuilder(
                        nvcc.toString(), "--cubin", "--gpu-architecture=sm_80", "-o", ptx + ".cubin", ptx.toString())
                .redirectErrorStream(true)
                .start();
        String report = new String(assembler.getInputStream().readAllBytes(), UTF_8);

        assertThat(Files.readAllLines(ptx)).contains(".version 7.0");
        assertThat(assembler.waitFor()).as(report).isZero();
    }

    @Test
    void theTiledKernelHasTheShapeThatTheHostCountsOn() throws IOException {
        assertThat(Files.readString(sourceOf(Kernel.DEDISPERSE_TILED)))
                .contains("MOST_SPREAD = " + DeviceTree.MOST_SPREAD + ";")
                .contains("HALF = " + DeviceTree.THREADS + ";", "HALF = " + DeviceTree.TILE_SAMPLES / 2 + ";")
                .doesNotContain("extern __shared__");
    }

    @ParameterizedTest
    @CsvSource({"3,auto", "4,auto", "5,auto", "4,spotlight", "5,spotlight"})
    void aSurveyPlanFitsItsTiles(int band, String name) {
        DmPlan plan = PulseSearch.plan(GmrtBand.numbered(band).band(), Settings.DEFAULTS.with(DmPlan.PLAN, name));

        assertThat(CompiledPlan.of(plan, Method.FAST).dedisperser().batches())
                .allMatch(batch -> new DeviceTree(batch.tree()).isTiled());
    }

    private static Path sourceOf(Kernel kernel) {
        return SOURCES.resolve(kernel.name().toLowerCase(Locale.ROOT) + ".cu");
    }
}
