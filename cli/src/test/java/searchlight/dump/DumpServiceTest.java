package searchlight.dump;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.results.DumpRequest;

/** Against a recorder of the test's own, whose bytes are known for every offset. It writes 10,000 of them a second. */
class DumpServiceTest {
    private static final long START_NANOS = 1_735_689_600_000_000_000L;
    private static final int RATE = 10_000;
    private static final int SLOTS = 5;
    private static final byte[] RECORDED = new byte[60 * RATE];
    private static final Limits GENEROUS = new Limits(1, 1000, 3600);

    static {
        new Random(1).nextBytes(RECORDED);
    }

    @TempDir
    Path ring;

    @TempDir
    Path out;

    private final Map<String, String> outcomes = new LinkedHashMap<>();
    private int written;

    @Test
    void aSpanIsCopiedAsItArrivesWhereverTheServiceIsRestarted() throws IOException {
        Random random = new Random(2);
        for (int i = 0; written < 45 * RATE; i++) {
            int from = written / 8 * 8 + 8 * random.nextInt(500);
            int to = from + 8 * random.nextInt(1, 9000); // often longer than the ring
            DumpRequest request = request("r" + i, (from + 3.0) / RATE, (to - 3.0) / RATE, null);
            while (!outcomes.containsKey(request.id())) {
                recordUntil(written + random.nextInt(2 * RATE));
                serve(GENEROUS, request);
                cutShort(out.resolve(request.id()).resolve(name(0) + ".part"), random.nextInt(300));
            }

            assertThat(outcomes.get(request.id())).isEqualTo("complete");
            assertHolds(request.id(), 0, from, to);
        }
    }

    @Test
    void whatHadExpiredOrNeverCameIsReported() throws IOException {
        recordUntil(95_000);

        serve(
                new Limits(1, 100, 0),
                request("gone", 1, 2, null),
                request("half", 4, 6, null),
                request("early", 9, 12, null),
                request("never", 20, 21, null));

        assertThat(outcomes)
                .containsOnly(
                        Map.entry("gone", "expired"),
                        Map.entry("half", "partial"),
                        Map.entry("early", "partial"),
                        Map.entry("never", "never-came"));
        assertHolds("half", 0, 50_000, 60_000);
        assertThat(missing("half")).containsExactly("4.0 to 5.0 expired");
        assertThat(missing("early")).containsExactly("9.5 to 12.0 never-came");
    }

    @Test
    void aGapInTheRingSplitsTheDumpAndAStrayFileIsPassedOver() throws IOException {
        recordUntil(45_000);
        Files.writeString(slot(2), "not DADA\n".repeat(1000));

        serve(GENEROUS, request("gap", 1.6, 4, null));

        assertHolds("gap", 0, 16_000, 20_000);
        assertHolds("gap", 1, 30_000, 40_000);
        assertThat(missing("gap")).containsExactly("2.0 to 3.0 not-recorded");
    }

    @Test
    void theOldBytesUnderANewHeaderAreNotTakenForNew() throws IOException {
        recordUntil(50_000);
        Files.write(slot(5), header(5), StandardOpenOption.WRITE);
        Files.setLastModifiedTime(slot(5), FileTime.fromMillis(System.currentTimeMillis() + 1500));
        DumpRequest request = request("in-place", 4.8, 5.2, null);

        serve(GENEROUS, request);
        assertThat(outcomes).isEmpty();
        recordUntil(55_000);
        serve(GENEROUS, request);

        assertHolds("in-place", 0, 48_000, 52_000);
    }

    @Test
    void aSegmentThatIsOverwrittenWhileItIsReadIsNotBelieved() throws IOException {
        recordUntil(45_000);
        Segment oldest = new Ring(ring).segments().get(0);
        assertThat(oldest.copy(0, ByteBuffer.allocate(100))).isTrue();

        recordUntil(55_000);

        assertThat(oldest.copy(0, ByteBuffer.allocate(100))).isFalse();
    }

    @Test
    void aRingTakesOnlyTheSpansOfItsOwnBand() throws IOException {
        recordUntil(45_000);
        List<DumpRequest.Span> spans = List.of(span(700, 750, 0, 1), span(600, 700, 1.2, 2), span(550, 600, 2, 4));

        serve(
                GENEROUS,
                new DumpRequest("middle", "", 1, 1, null, false, spans),
                new DumpRequest("above", "", 1, 1, null, false, spans.subList(0, 1)));

        assertHolds("middle", 0, 12_000, 20_000);
        assertThat(outcomes).containsEntry("above", "outside-band");
    }

    @ParameterizedTest
    @CsvSource({"1, 4, rate-limit", "0.000045, 100, disk-limit"})
    void aPulsarGetsHalfOfALimitAndAnUnknownSourceGoesFirst(double maxGb, int perHour, String refusal)
            throws IOException {
        recordUntil(45_000);
        Limits limits = new Limits(maxGb, perHour, 3600);

        serve(limits, request("p1", 0, 1, "B0329+54"), request("p2", 1, 2, "B0329+54"), request("u1", 2, 3, null));
        serve(
                limits,
                request("p1", 0, 1, "B0329+54"),
                request("p3", 0, 1, "B0329+54"),
                request("u2", 0, 1, null),
                request("u3", 1, 2, null),
                request("u4", 2, 3, null));

        assertThat(outcomes)
                .containsOnly(
                        Map.entry("u1", "complete"),
                        Map.entry("p1", "complete"),
                        Map.entry("p2", refusal),
                        Map.entry("p3", refusal),
                        Map.entry("u2", "complete"),
                        Map.entry("u3", "complete"),
                        Map.entry("u4", refusal));
        assertThat(out.resolve("p2")).doesNotExist();
    }

    @Test
    void aJournalThatACrashCutShortLosesNoDump() throws IOException {
        recordUntil(45_000);
        serve(GENEROUS, request("done", 0, 2, null));
        cutShort(out.resolve("journal.jsonl"), 10);
        recordUntil(200_000);
        outcomes.clear();

        serve(GENEROUS, request("done", 0, 2, null));

        assertThat(outcomes).containsEntry("done", "complete");
        assertHolds("done", 0, 0, 20_000);
        assertThat(Files.readAllLines(out.resolve("journal.jsonl"))).hasSize(1);
    }

    @Test
    void bytesPastASegmentsEndAreNotData() throws IOException {
        recordUntil(45_000);
        byte[] unsized = new String(header(0), US_ASCII)
                .replace("FILE_SIZE", "#ILE_SIZE")
                .getBytes(US_ASCII);
        Files.write(slot(0), unsized, StandardOpenOption.WRITE);
        for (int segment = 0; segment < 3; segment++) {
            Files.write(slot(segment), new byte[2400], StandardOpenOption.APPEND);
        }
        Files.delete(slot(3));

        serve(GENEROUS, request("padded", 0.8, 4.4, null));

        assertHolds("padded", 0, 8000, 30_000);
        assertThat(missing("padded")).containsExactly("3.0 to 4.0 not-recorded");
    }

    @Test
    void twoServicesCannotShareAFolder() throws IOException {
        try (DumpService first = new DumpService(List.of(new Ring(ring)), out, GENEROUS, line -> {})) {
            assertThatThrownBy(() -> serve(GENEROUS)).hasMessageContaining("another dump service");
            assertThat(first.isIdle()).isTrue();
        }
    }

    /** Starts a service, lets it do what it can, and drops it. */
    private void serve(Limits limits, DumpRequest... requests) throws IOException {
        List<String> lines = new ArrayList<>();
        try (DumpService service = new DumpService(List.of(new Ring(ring)), out, limits, lines::add)) {
            for (DumpRequest request : requests) {
                service.offer(request);
            }
            for (boolean busy = true; busy; ) {
                busy = service.work();
            }
        }
        for (String line : lines) {
            JsonNode entry = new ObjectMapper().readTree(line);
            assertThat(outcomes.put(
                            entry.get("id").asText(), entry.get("status").asText()))
                    .as("said before")
                    .isNull();
        }
    }

    private void assertHolds(String id, int piece, int from, int to) throws IOException {
        byte[] file = Files.readAllBytes(out.resolve(id).resolve(name(piece)));
        assertThat(new String(file, 0, 4096, US_ASCII))
                .contains("OBS_OFFSET " + from + "\n", "FILE_SIZE " + (to - from) + "\n", "INSTRUMENT test");
        assertThat(Arrays.copyOfRange(file, 4096, file.length)).isEqualTo(Arrays.copyOfRange(RECORDED, from, to));
        assertThat(out.resolve(id).resolve(name(piece)))
                .hasDigest(
                        "SHA-256",
                        manifest(id).at("/rings/0/files/" + piece + "/sha256").asText());
    }

    private List<String> missing(String id) throws IOException {
        List<String> missing = new ArrayList<>();
        manifest(id)
                .at("/rings/0/missing")
                .forEach(span -> missing.add((span.get("start_ns").asLong() - START_NANOS) / 1e9 + " to "
                        + (span.get("end_ns").asLong() - START_NANOS) / 1e9 + " "
                        + span.get("reason").asText()));
        return missing;
    }

    private JsonNode manifest(String id) throws IOException {
        return new ObjectMapper()
                .readTree(out.resolve(id).resolve("manifest.json").toFile());
    }

    private void recordUntil(int offset) throws IOException {
        while (written < offset) {
            int end = Math.min(offset, (written / RATE + 1) * RATE);
            if (written % RATE == 0) {
                Files.write(slot(written / RATE), header(written / RATE));
            }
            Files.write(slot(written / RATE), Arrays.copyOfRange(RECORDED, written, end), StandardOpenOption.APPEND);
            written = end;
        }
    }

    private static byte[] header(int segment) {
        String text =
                "HDR_SIZE     4096   # bytes\nINSTRUMENT test\nUTC_START 2025-01-01-00:00:00\nFREQ 650\nBW -100\nNBIT 16\nNDIM 2\n"
                        + "NPOL 2\nTSAMP 800\nFILE_SIZE 10000\nOBS_OFFSET\t" + segment * RATE + "\n";
        return Arrays.copyOf(text.getBytes(US_ASCII), 4096);
    }

    /** As a kill in the middle of a write would. */
    private static void cutShort(Path file, int bytes) throws IOException {
        if (Files.exists(file)) {
            byte[] all = Files.readAllBytes(file);
            Files.write(file, Arrays.copyOf(all, all.length - bytes));
        }
    }

    private Path slot(int segment) {
        return ring.resolve(segment % SLOTS + ".dada");
    }

    private String name(int piece) {
        return new Ring(ring).name() + "." + piece + ".dada";
    }

    private static DumpRequest request(String id, double fromS, double toS, String knownSource) {
        return new DumpRequest(id, "scan", 100, 20, knownSource, false, List.of(span(550, 750, fromS, toS)));
    }

    private static DumpRequest.Span span(double lowMhz, double highMhz, double fromS, double toS) {
        return new DumpRequest.Span(
                lowMhz, highMhz, START_NANOS + Math.round(fromS * 1e9), START_NANOS + Math.round(toS * 1e9));
    }
}
