package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import searchlight.cuda.Gpus;
import searchlight.testing.Needs;

/** Processes that load the driver of {@code gpu-udf/src/test/cuda} in place of NVIDIA's. */
record StandInDriver(Path folder) {
    /** Waits for a process to end well, and checks that the driver saw no misuse and got everything back. */
    static String endsCleanly(Child process) throws IOException, InterruptedException {
        assertThat(process.succeeds())
                .doesNotContain("misuse")
                .contains("leaked 0 buffers, 0 pinned buffers, 0 streams, 0 events");
        return process.output();
    }

    static StandInDriver build(Path folder) throws IOException, InterruptedException {
        Needs.program("nvcc");
        Needs.program("g++");
        Needs.that("amd64".equals(System.getProperty("os.arch")), "x86-64, for JCuda");
        Needs.that(Gpus.class.getResource("kernels.ptx") != null, "the kernels, which Maven compiles");
        StandInDriver driver = new StandInDriver(folder);
        Path script = Needs.project().resolve("gpu-udf/src/test/cuda/build");
        driver.start("", new ProcessBuilder("sh", script.toString(), folder.toString()))
                .succeeds();
        return driver;
    }

    String misuse(String settings, String mistake) throws IOException, InterruptedException {
        return start(settings, new ProcessBuilder(folder.resolve("misuse").toString(), mistake))
                .succeeds();
    }

    Child searchlight(String settings, Object... words) throws IOException {
        return start(settings, Child.searchlight(folder, Child.QUICK, words));
    }

    Child main(Class<?> program) throws IOException {
        return start("", Child.java(folder, Child.CLASS_PATH, Child.QUICK, program.getName()));
    }

    /** Settings are as {@code driver.cpp} lists them, without their prefix: {@code DEVICES=2 REVERSED=1}. */
    private Child start(String settings, ProcessBuilder builder) throws IOException {
        builder.environment().put("LD_LIBRARY_PATH", folder.toString());
        Stream.of(settings.split(" "))
                .filter(setting -> !setting.isEmpty())
                .map(setting -> setting.split("=", 2))
                .forEach(setting -> builder.environment().put("STAND_IN_" + setting[0], setting[1]));
        return new Child(folder, builder);
    }
}
