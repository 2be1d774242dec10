package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static searchlight.cli.Invocation.number;
import static searchlight.cli.Invocation.rows;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import searchlight.testing.Filterbank;
import searchlight.testing.Needs;

/** Files as telescopes write them, through the whole command. */
class InputIT {
    private static final int CHANNELS = 256;
    private static final int SAMPLES = 3000;
    private static final double TIME_S = 1.5;
    private static final double DM = 300;
    private static final String FLAGS = "--dm-max 600 --save-features none --trigger-files none";

    /** Unit noise and one burst of S/N 35, laid out [time][channel] from 1400 MHz down in steps of 1 MHz. */
    private static final double[] SKY = sky();

    private static Map<String, String> reference;

    @TempDir
    Path folder;

    @BeforeAll
    static void searchThePlainFile(@TempDir Path own) throws IOException {
        List<Map<String, String>> triggers = search(own, quantised(8).write(own.resolve("plain.fil")));
        assertThat(triggers).hasSize(1);
        reference = triggers.get(0);
        assertThat(number(reference, "time_s")).isCloseTo(TIME_S, within(0.002));
        assertThat(number(reference, "dm")).isCloseTo(DM, within(2.0));
        assertThat(number(reference, "snr")).isCloseTo(0.94 * 35, withinPercentage(12));
    }

    static Stream<Arguments> theSameSamples() {
        int[] levels = levels(8);
        byte[] whole = quantised(8).bytes();
        int[] rising = IntStream.range(0, levels.length)
                .map(i -> levels[i + CHANNELS - 1 - 2 * (i % CHANNELS)])
                .toArray();
        return Stream.of(
                Arguments.of(
                        "signed",
                        new Filterbank(CHANNELS)
                                .with("signed", new byte[] {1})
                                .values(Arrays.stream(levels).map(v -> v - 128).toArray())
                                .bytes()),
                Arguments.of(
                        "rising",
                        new Filterbank(CHANNELS)
                                .with("fch1", 1400.0 - (CHANNELS - 1))
                                .with("foff", 1.0)
                                .values(rising)
                                .bytes()),
                Arguments.of("nsamples 0", quantised(8).with("nsamples", 0).bytes()),
                Arguments.of("cut short", Arrays.copyOf(whole, whole.length - 100 * CHANNELS - 7)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void theSameSamples(String how, byte[] file) throws IOException {
        assertIsTheBurst(search(folder, Files.write(folder.resolve("beam"), file)), 1, 0.5);
    }

    @Test
    void aSweepThatDwarfsTheFileIsNoted() throws IOException {
        Path file =
                quantised(8).with("fch1", 30.0).with("foff", -20.0 / CHANNELS).write(folder.resolve("low.fil"));

        Invocation search = Invocation.of("search", file, "--dm-max 20 --classifier none --out", folder.resolve("out"));

        assertThat(search.succeeds().err()).contains("low.fil lasts 3.00 s, and a burst of DM 20 takes 725 s");
    }

    /** A coarse digitiser keeps a known share of S/N: the root of 2/pi at one bit, and of 0.88 at two. */
    @ParameterizedTest
    @CsvSource({"1, 0.80", "2, 0.94", "4, 0.99", "16, 1"})
    void eachBitDepthGivesTheSameTrigger(int bits, double share) throws IOException {
        assertIsTheBurst(search(folder, quantised(bits).write(folder.resolve("beam.fil"))), share, bits < 4 ? 10 : 3);
    }

    @ParameterizedTest
    @CsvSource({"0, 1, ''", "1e9, 2e3, ''", "0, 1e-25, ''", "1e9, 2e3, --kafka embedded"})
    void floatsLoseNothingToTheirOffsetOrScale(double offset, double scale, String route) throws IOException {
        ByteBuffer data = ByteBuffer.allocate(Float.BYTES * SKY.length).order(ByteOrder.LITTLE_ENDIAN);
        Arrays.stream(SKY).forEach(value -> data.putFloat((float) (offset + scale * value)));
        Path file =
                new Filterbank(CHANNELS).with("nbits", 32).data(data.array()).write(folder.resolve("beam.fil"));

        assertIsTheBurst(route.isEmpty() ? search(folder, file) : search(folder, file, route), 1, 3);
    }

    /** The shell makes the name, since this JVM may have started in a locale that cannot. */
    @Test
    void aNameMayHoldAnyLetters() throws Exception {
        quantised(8).write(folder.resolve("plain"));
        String script = "name=$(printf 'Gr\\303\\266\\303\\237e \\303\\274.FIL') && mv plain \"$name\" &&"
                + " LC_ALL=C.UTF-8 \"$@\" \"$name\"; status=$?; rm \"$name\"; exit $status";
        List<String> command = new ArrayList<>(List.of(Needs.program("sh").toString(), "-c", script, "sh"));
        command.addAll(java("search " + FLAGS + " --out results"));

        run(command, 0);

        List<Map<String, String>> triggers = rows(folder.resolve("results/triggers.csv"));
        assertIsTheBurst(triggers, 1, 0);
        assertThat(triggers.get(0).get("beam_name")).endsWith("Größe ü.FIL");
    }

    static Stream<Arguments> anImpossibleFieldIsRefusedByNameInASmallHeap() {
        return Stream.of(
                Arguments.of("tsamp", 0.0),
                Arguments.of("nchans", Integer.MAX_VALUE),
                Arguments.of("foff", Double.NaN));
    }

    @ParameterizedTest
    @MethodSource
    void anImpossibleFieldIsRefusedByNameInASmallHeap(String field, Object value) throws Exception {
        quantised(8).with(field, value).write(folder.resolve("bad.fil"));

        assertThat(run(java("search bad.fil --out results"), 2))
                .hasLineCount(1)
                .startsWith("searchlight: bad.fil: ")
                .contains(field);
    }

    @Test
    void oneBadFileAmongSeveralIsNamedBeforeTheSearchStarts() throws IOException {
        Path good = quantised(8).write(folder.resolve("a.fil"));
        Path bad = quantised(8).with("nbits", 7).write(folder.resolve("b.fil"));
        Path last = quantised(4).write(folder.resolve("c.fil"));

        Invocation.of("search", good, bad, last, "--out", folder.resolve("results"))
                .isRefusedWith(bad + ": nbits");
        assertThat(folder.resolve("results")).doesNotExist();
    }

    @Test
    void bothPsrfitsCopiesOfTheAskapBeamGiveItsBurst() throws IOException {
        Path contradictory = Needs.realData("formats/chan-bw-sign.fits");
        Invocation refused = Invocation.of("search", contradictory, "--out", folder.resolve("refused"));
        refused.isRefusedWith("--frequency-order");
        assertThat(refused.err()).contains("CHAN_BW", "DAT_FREQ");

        Map<String, String> burst =
                search(folder, Needs.realData("bursts/askap-beam28.fil")).get(0);
        assertThat(number(burst, "dm")).isCloseTo(475, within(2.5));
        for (var triggers : List.of(
                search(folder, Needs.realData("bursts/askap-beam28.fits")),
                search(folder, contradictory, "--frequency-order rising"))) {
            assertThat(triggers).hasSize(1);
            assertThat(number(triggers.get(0), "time_s")).isCloseTo(number(burst, "time_s"), within(0.001));
            assertThat(number(triggers.get(0), "dm")).isCloseTo(number(burst, "dm"), within(1.0));
            assertThat(number(triggers.get(0), "snr")).isCloseTo(number(burst, "snr"), withinPercentage(3));
        }
    }

    @ParameterizedTest
    @CsvSource({"parkes_4bit.sf", "float32.fil", "ten-samples.fil"})
    void aRealFileWithNoBurstGivesNoTrigger(String name) throws IOException {
        Path out = folder.resolve("results");
        Invocation.of("search", Needs.realData("formats/" + name), "--out", out).succeeds();

        assertThat(rows(out.resolve("triggers.csv"))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"no-rows.fits, no rows", "header-only.fil, nchans"})
    void aRealFileThatIsBrokenIsRefusedWithItsCause(String name, String cause) {
        Invocation.of("search", Needs.realData("formats/" + name), "--out", folder.resolve("results"))
                .isRefusedWith(cause);
    }

    private static void assertIsTheBurst(List<Map<String, String>> triggers, double share, double percent) {
        assertThat(triggers).hasSize(1);
        assertThat(number(triggers.get(0), "time_s")).isCloseTo(number(reference, "time_s"), within(0.0015));
        assertThat(number(triggers.get(0), "dm")).isCloseTo(number(reference, "dm"), within(2.0));
        assertThat(number(triggers.get(0), "snr"))
                .isCloseTo(share * number(reference, "snr"), withinPercentage(percent));
    }

    private static List<Map<String, String>> search(Path scratch, Object... words) throws IOException {
        Path out = Files.createTempDirectory(scratch, "results");
        Invocation.of(Stream.concat(Stream.of("search", FLAGS, "--out", out), Stream.of(words))
                        .toArray())
                .succeeds();
        return rows(out.resolve("triggers.csv"));
    }

    private List<String> java(String arguments) {
        return Child.searchlight(folder, List.of("-Xmx256m", "-XX:TieredStopAtLevel=1"), arguments)
                .command();
    }

    private String run(List<String> command, int exitCode) throws IOException, InterruptedException {
        return new Child(folder, new ProcessBuilder(command).directory(folder.toFile())).endsWith(exitCode);
    }

    private static Filterbank quantised(int bits) {
        return new Filterbank(CHANNELS).with("nbits", bits).values(levels(bits));
    }

    private static int[] levels(int bits) {
        double perSigma = Map.of(1, 1.0, 2, 1.0, 4, 3.0, 8, 20.0, 16, 3000.0).get(bits);
        int count = 1 << bits;
        return Arrays.stream(SKY)
                .mapToInt(value -> (int) Math.max(0, Math.min(count - 1, Math.floor(count / 2.0 + perSigma * value))))
                .toArray();
    }

    private static double[] sky() {
        Random random = new Random(9);
        double sigmaS = 0.003;
        double peak = 35 / Math.sqrt(CHANNELS * Math.sqrt(Math.PI) * sigmaS / Filterbank.SAMPLE_S);
        double[] sky = new double[SAMPLES * CHANNELS];
        for (int i = 0; i < sky.length; i++) {
            double arrivalS = TIME_S + 4148.808 * DM * (Math.pow(1400 - i % CHANNELS, -2) - Math.pow(1400, -2));
            int sample = i / CHANNELS;
            double sigmas = (sample * Filterbank.SAMPLE_S - arrivalS) / sigmaS;
            sky[i] = random.nextGaussian() + peak * Math.exp(-sigmas * sigmas / 2);
        }
        return sky;
    }
}
