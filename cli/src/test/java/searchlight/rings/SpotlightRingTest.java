package searchlight.rings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static searchlight.rings.SpotlightLayout.FRB;
import static searchlight.rings.SpotlightLayout.TEL;
import static searchlight.rings.SpotlightWriter.BLOCK_NANOS;
import static searchlight.rings.SpotlightWriter.CHANNELS;
import static searchlight.rings.SpotlightWriter.START;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.domain.BadInputException;
import searchlight.domain.BeamSource;
import searchlight.domain.GmrtBand;
import searchlight.domain.Instrument;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.domain.Spectra;
import searchlight.formats.ReadOptions;
import searchlight.settings.Settings;
import searchlight.settings.SettingsFile;
import searchlight.simulate.Telescope;
import searchlight.stream.Announcement;
import searchlight.stream.Block;
import searchlight.stream.BlockOrder;
import searchlight.stream.Outlet.Tail;

@Timeout(60)
class SpotlightRingTest {
    private static final double PATIENT_S = 600;

    private final OwnIpc ipc = new OwnIpc();
    private final KeptOutlet outlet = new KeptOutlet();
    private final SpotlightWriter tel = new SpotlightWriter(ipc, TEL, false, 0);

    @AfterEach
    void removeSegments() {
        ipc.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eitherHeaderGivesBandTimePositionsAndAntennas(boolean longer) {
        var writer = new SpotlightWriter(ipc, TEL, longer, 1);
        writer.write(START, 5, 8);
        List<Announcement> beams = writer.source(1).describe(ReadOptions.DEFAULTS, (key, value) -> {});
        Scan scan = beams.get(0).scan();
        assertThat(beams).extracting(beam -> beam.beam().index()).containsExactly(2, 3);
        assertThat(scan.beams()).isEqualTo(4);
        assertThat(scan.source()).isEqualTo("B1929+10");
        assertThat(scan.startNanos()).isEqualTo(START);
        assertThat(scan.rising()).isEqualTo(longer);
        assertThat(scan.band().topMhz()).isEqualTo(longer ? 737.5 : 750);
        assertThat(scan.band().sampleS()).isCloseTo(1.31072e-3, within(1e-15));
        assertThat(beams.get(0).beam().instrument())
                .isEqualTo(new Instrument(0, 0, 9, longer ? "post-correlation" : "phased"));
        // The apparent place of B1929+10, and 0.002 rad to the north of it for beam 2.
        assertThat(beams.get(0).beam().position().separationDeg(new SkyPosition(293.058, 10.992 + 0.1146)))
                .isLessThan(0.02);
    }

    @ParameterizedTest
    @EnumSource(SpotlightLayout.class)
    void everyBlockIsSentOnceAndTheSegmentsAreReadOnly(SpotlightLayout layout) throws Exception {
        var writer = new SpotlightWriter(ipc, layout, true, 0);
        try (var reader = outlet.read(writer.source(PATIENT_S))) {
            for (int count = 0; count < 14; count++) {
                writer.write(START, count, count + 1);
                reader.catchUp();
            }
            assertThat(outlet.ends).isEmpty();
            writer.finish();
            reader.catchUp();
            assertThat(mappings(writer.dataKey)).containsOnlyOnce("r--s");
            assertThat(mappings(writer.headerKey)).containsOnlyOnce("r--s");
        }
        assertThat(rows(1)).isEqualTo(range(0, 14L * layout.rows()));
        assertThat(outlet.ends).hasSize(2);
        assertThat(outlet.gaps()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(SpotlightLayout.class)
    void aBlockThatIsOverwrittenWhileItIsReadIsNotSent(SpotlightLayout layout) throws Exception {
        var writer = new SpotlightWriter(ipc, layout, false, 0);
        writer.write(START, 0, 2);
        outlet.onWrite = () -> {
            outlet.onWrite = () -> {};
            writer.write(START, 2, layout.slots() + 1);
        };
        try (var reader = outlet.read(writer.source(PATIENT_S))) {
            reader.catchUp();
        }
        assertThat(rows(0)).startsWith(0L);
        assertThat(rows(1)).isNotEmpty().doesNotContain(0L);
    }

    @Test
    void noBlockIsTornByAWriterThatRacesTheReader() throws Exception {
        try (var reader = outlet.read(tel.source(PATIENT_S))) {
            var writing = CompletableFuture.runAsync(() -> tel.write(START, 0, 3000));
            while (!writing.isDone()) {
                reader.catchUp();
            }
            reader.catchUp();
        }
        assertThat(rows(1)).isSorted().doesNotHaveDuplicates().endsWith(2998L);
        assertThat(outlet.scans()).hasSize(1);
    }

    @Test
    void aReaderThatIsLappedCountsTheGapAndLosesNoMoreToTheJob() throws Exception {
        try (var reader = outlet.read(tel.source(PATIENT_S))) {
            tel.write(START, 0, 3);
            reader.catchUp();
            tel.write(START, 3, 50);
            reader.catchUp();
        }
        assertThat(rows(0)).containsExactly(0L, 1L, 43L, 44L, 45L, 46L, 47L, 48L);
        assertThat(outlet.gaps()).singleElement().satisfies(gap -> {
            assertThat(gap.message()).contains("overwritten");
            assertThat(gap.values().get("time_s")).isCloseTo(2 * 1.048576, within(1e-9));
            assertThat(gap.values().get("length_s")).isCloseTo(41 * 1.048576, within(1e-9));
        });
        BlockOrder order = BlockOrder.from(0);
        for (Block block : blocks(0)) {
            BlockOrder.Fate fate = order.fateOf(block, GmrtBand.SAMPLE_S);
            assertThat(fate).isEqualTo(block.samples() == 1 ? BlockOrder.Fate.DOUBTED : BlockOrder.Fate.TAKEN);
            order = order.after(block, fate);
        }
    }

    @Test
    void afterAnOutageItSendsWhatTheRingStillHoldsAndCountsTheRest() throws Exception {
        try (var reader = outlet.read(tel.source(PATIENT_S))) {
            tel.write(START, 0, 3);
            reader.catchUp();
            outlet.away = true;
            tel.write(START, 3, 12);
            reader.catchUp();
            outlet.away = false;
            reader.catchUp();
        }
        assertThat(rows(1)).containsExactly(0L, 1L, 5L, 6L, 7L, 8L, 9L, 10L);
        assertThat(outlet.gaps())
                .extracting(gap -> gap.message())
                .containsExactly("3.146 s are lost from 2.097 s on: the broker was away");
    }

    @Test
    void hostsThatStartApartMakeOneScanAndEachRejoinsItWithNothingSentTwice() throws Exception {
        var late = new SpotlightWriter(ipc, TEL, false, 1);
        for (int round = 0; round < 3; round++) {
            tel.write(START, 3 * round, 3 * round + 3);
            late.write(START + BLOCK_NANOS, 3 * round, 3 * round + 3);
            for (var host : List.of(tel, late)) {
                try (var reader = outlet.read(host.source(PATIENT_S))) {
                    reader.catchUp();
                }
            }
            outlet.reports.removeIf(report -> !report.kind().equals("ring-gap"));
        }
        assertThat(outlet.scans()).extracting(Scan::startNanos).containsExactly(START);
        assertThat(rows(0)).isEqualTo(range(0, 8));
        assertThat(blocks(3)).extracting(block -> block.firstSample() / 800).isEqualTo(range(1, 9));
        assertThat(outlet.gaps()).isEmpty();
    }

    @Test
    void aRestartAfterTheWriterDroppedBlocksKeepsTheScan() throws Exception {
        var frb = new SpotlightWriter(ipc, FRB, false, 0);
        frb.write(START, 0, 2);
        try (var reader = outlet.read(frb.source(PATIENT_S))) {
            reader.catchUp();
            frb.write(START + 20 * BLOCK_NANOS, 2, 12);
            reader.catchUp();
        }
        outlet.reports.clear();
        frb.write(START + 20 * BLOCK_NANOS, 12, 13);
        try (var reader = outlet.read(frb.source(PATIENT_S))) {
            reader.catchUp();
        }
        assertThat(outlet.scans()).hasSize(1);
        assertThat(blocks(0))
                .extracting(block -> block.firstSample() / 800)
                .hasSize(13 * 32)
                .doesNotHaveDuplicates()
                .containsSequence(63L, 84L);
    }

    @Test
    void aWriterThatDiesEndsTheScanAndItsRingIsNotSentAgain() throws Exception {
        tel.header.setDouble(790_184, 5242.88);
        tel.write(START, 0, 1);
        try (var reader = outlet.read(tel.source(0.01))) {
            while (outlet.ends.isEmpty()) {
                reader.catchUp();
            }
        }
        assertThat(outlet.notes).anyMatch(note -> note.endsWith("the writer has fallen silent"));
        for (boolean retained : new boolean[] {true, false}) {
            outlet.tails.replaceAll((beam, tail) -> retained ? tail : new Tail("", 0, null, false, false));
            tel.finish();
            try (var reader = outlet.read(tel.source(0.01))) {
                reader.catchUp();
            }
        }
        assertThat(rows(0)).containsExactly(0L);
    }

    @Test
    void scanFollowsScanByTheCounterAndByTheHeader() throws Exception {
        long second = START + 6 * BLOCK_NANOS;
        try (var reader = outlet.read(tel.source(PATIENT_S))) {
            tel.write(START, 0, 4);
            reader.catchUp();
            tel.restart();
            tel.write(second, 0, 3);
            reader.catchUp();
            tel.header.setString(40_096, "B0329+54");
            tel.write(second, 3, 5);
            reader.catchUp();
        }
        try (var reader = outlet.read(tel.source(PATIENT_S))) {
            tel.write(second, 5, 6);
            reader.catchUp();
        }
        assertThat(outlet.scans())
                .extracting(Scan::startNanos)
                .containsExactly(START, second, second + 2 * BLOCK_NANOS);
        assertThat(blocks(0))
                .extracting(block -> block.firstSample() / 800)
                .containsExactly(0L, 1L, 2L, 0L, 1L, 0L, 1L, 2L);
        assertThat(outlet.ends).hasSize(4);
    }

    @Test
    void aRelayWaitsForARingAndFollowsItsSuccessor() throws Exception {
        List<BeamSource> beams =
                Telescope.builder(GmrtBand.BAND_4.band(CHANNELS), 2, 1).build().sources();
        int key = ipc.freeKey();
        var source = new RingSource.Spotlight(TEL, key, key + 1, false, PATIENT_S);
        List<SimulatedBeamformer> running = new ArrayList<>();
        try (Relay relay = new Relay(source, ReadOptions.DEFAULTS, true, outlet.notes::add)) {
            relay.run(outlet::reach, 9, () -> {
                long waits = outlet.notes.stream()
                        .filter(note -> note.contains("there is no ring"))
                        .count();
                if (running.size() < waits && waits <= 2) {
                    running.add(new SimulatedBeamformer(TEL, key, key + 1, 1, beams));
                    write(running.get(running.size() - 1));
                } else {
                    running.forEach(SimulatedBeamformer::close);
                }
                return waits == 3;
            });
        } finally {
            running.forEach(SimulatedBeamformer::close);
        }
        assertThat(outlet.notes)
                .filteredOn(note -> note.matches("(Reading|Rejoining) scan.*"))
                .hasSize(2);
        assertThat(blocks(0)).hasSize(2);
    }

    @ParameterizedTest
    @EnumSource(SpotlightLayout.class)
    void aSimulationIsReadBackAsItWasMade(SpotlightLayout layout) throws Exception {
        List<BeamSource> beams = Telescope.builder(GmrtBand.BAND_4.band(CHANNELS), 3, 1)
                .beams(4)
                .rising(true)
                .build()
                .sources();
        int key = ipc.freeKey();
        try (var beamformer = new SimulatedBeamformer(layout, key, key + 4, 2, beams);
                var reader = outlet.read(new RingSource.Spotlight(layout, key + 1, key + 5, false, PATIENT_S))) {
            write(beamformer);
            reader.catchUp();
            assertThatThrownBy(() -> new SimulatedBeamformer(layout, key, key + 2, 1, beams))
                    .hasMessageContaining("exists already");
        }
        KeptOutlet.Sent last = outlet.sent.get(3);
        Scan made = beams.get(3).scan();
        Spectra spectra = made.newSpectra(800);
        try (RawBeam raw = beams.get(3).open()) {
            raw.read(800, spectra);
        }
        assertThat(last.block().bytes())
                .isEqualTo(Block.of(made, 800, spectra, 800).bytes());
        assertThat(last.beam().scan().band().topMhz()).isCloseTo(made.band().topMhz(), within(1e-9));
        assertThat(last.beam().scan().startNanos()).isEqualTo(made.startNanos());
        assertThat(last.beam()
                        .beam()
                        .position()
                        .separationDeg(beams.get(3).beam().position()))
                .isLessThan(0.1 / 3600);
        assertThat(SystemV.load().attach(key, false, "the simulation's")).isEmpty();
    }

    @Test
    void downsampledBeamsRejoinToo() throws Exception {
        var flag = SettingsFile.named("downsample", ReadOptions.SETTINGS);
        for (int count = 0; count < 4; count += 2) {
            tel.write(START, count, count + 2);
            try (var reader = outlet
            .new Reader(tel.source(PATIENT_S), ReadOptions.of(Settings.DEFAULTS.with(flag, "4"), note -> {}))) {
                reader.catchUp();
            }
        }
        assertThat(outlet.scans()).hasSize(1);
        assertThat(blocks(0)).extracting(Block::firstSample).containsExactly(0L, 200L, 400L);
        Spectra spectra = outlet.scans().get(0).newSpectra(1);
        blocks(0).get(2).copyTo(400, spectra, 0, 1, false);
        assertThat(spectra.value(0, 5)).isEqualTo(SpotlightWriter.level(2, 0, 5));
    }

    @ParameterizedTest
    @CsvSource({
        "724116, 0, channels is",
        "724116, 32, are not a ring of the header's 2 beams of 32 channels",
        "724160, 0, f_step is",
        "790048, 2, BeamHostID is",
        "790188, -1, SampInterval is",
        "790188, 1093664768, s apart",
        "790344, 3, voltages",
        "790360, 4, NStokes is",
        "790376, 16, OutputDataFormat is",
        "791584, 0, nSteeringBeamsPerNode is",
        "40204, 0, freq[0] is"
    })
    void aHeaderThatMakesNoSenseIsRefusedByItsField(int offset, int word, String message) {
        tel.write(START, 0, 6);
        tel.header.setInt(offset, word);
        assertRefused(tel.source(1), message);
    }

    @Test
    void aRingThatIsAbsentOrOfAnUnknownSizeOrOnAnotherSystemIsRefused() {
        int key = ipc.freeKey();
        assertRefused(
                new RingSource.Spotlight(TEL, key, tel.headerKey, false, 1), "there is no ring under the keys " + key);
        ipc.segment(key, 1000);
        assertRefused(new RingSource.Spotlight(TEL, tel.dataKey, key, false, 1), "its size is 1000 bytes");
        assertRefused(new RingSource.Spotlight(FRB, key, tel.headerKey, false, 1), "its 1000 bytes are not a ring");
        assertThatThrownBy(() -> SystemV.load("Mac OS X", "aarch64"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("64-bit Linux, and this is Mac OS X");
    }

    private void assertRefused(RingSource source, String message) {
        assertThatThrownBy(() -> {
                    try (Relay relay = new Relay(source, ReadOptions.DEFAULTS, false, note -> {})) {
                        relay.run(outlet::reach, 1, () -> !outlet.sent.isEmpty());
                    }
                })
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    private static void write(SimulatedBeamformer beamformer) {
        try {
            beamformer.write(Double.POSITIVE_INFINITY, skyS -> {}, () -> false);
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    private List<Block> blocks(int beam) {
        return outlet.sent.stream()
                .filter(sent -> sent.beam().beam().index() == beam)
                .map(KeptOutlet.Sent::block)
                .toList();
    }

    /** The rows that were sent of a beam, each checked to hold what was written for its time. */
    private List<Long> rows(int beam) {
        List<Long> rows = new ArrayList<>();
        for (Block block : blocks(beam)) {
            long row = block.firstSample() / 800;
            if (block.samples() > 1) {
                byte[] written = new byte[800 * CHANNELS];
                for (int i = 0; i < written.length; i++) {
                    written[i] = SpotlightWriter.level(row, beam, i % CHANNELS);
                }
                assertThat(Arrays.mismatch(block.bytes(), written))
                        .as("row %d", row)
                        .isNegative();
                assertThat(block.firstSample() % 800).isZero();
                rows.add(row);
            }
        }
        return rows;
    }

    private static List<Long> range(long from, long to) {
        return LongStream.range(from, to).boxed().toList();
    }

    private static List<String> mappings(int key) throws IOException {
        return Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .filter(line -> line.contains("SYSV%08x".formatted(key)))
                .map(line -> line.split(" ", 3)[1])
                .toList();
    }
}
