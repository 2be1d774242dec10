package searchlight.rings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.domain.BadInputException;
import searchlight.domain.Scan;
import searchlight.formats.ReadOptions;
import searchlight.stream.Block;

@Timeout(60)
class DadaRingTest {
    private static final int CHANNELS = 48;
    private static final int BUFFER = 1000;
    private static final String HEADER = """
            HDR_SIZE 4096
            UTC_START 2025-06-30-18:00:00
            OBS_OFFSET 0
            FREQ 1400
            BW -96
            NCHAN 48
            NBIT 8
            TSAMP 1000
            """;

    private final OwnIpc ipc = new OwnIpc();
    private final KeptOutlet outlet = new KeptOutlet();
    private final DadaWriter writer = new DadaWriter(ipc, 4, BUFFER);
    private final RingSource draining = new RingSource.Dada(writer.key(), false, -1, 0);
    private final RingSource passive = new RingSource.Dada(writer.key(), true, -1, 0);
    private final byte[] sky = new byte[40 * BUFFER];

    DadaRingTest() {
        Random random = new Random(1);
        for (int i = 0; i < sky.length; i++) {
            sky[i] = (byte) (100 + random.nextInt(50));
        }
    }

    @AfterEach
    void removeSegments() {
        ipc.close();
    }

    /** More than the ring remembers, under one header, and with an empty last buffer among them. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachObservationIsAScanWithAllItsSpectra(boolean isPassive) throws Exception {
        writer.data.drained = isPassive;
        writer.headers.drained = isPassive;
        try (var reader = outlet.read(isPassive ? passive : draining)) {
            for (int observation = 0; observation < 11; observation++) {
                writer.begin(HEADER);
                feed(0, 6, reader);
                assertThat(writer.data.put(Arrays.copyOfRange(sky, 6000, 6000 + CHANNELS * observation)))
                        .isTrue();
                reader.catchUp();
                assertThat(samples(observation)).isEqualTo(125 + observation);
            }
        }
        assertThat(outlet.ends).hasSize(11);
        assertThat(outlet.gaps()).isEmpty();
        assertThat(writer.data.semaphores()).containsExactly(1, 1, 8, 8, 0, isPassive ? 0 : 4, 1);
    }

    @Test
    void aReaderThatStopsLeavesTheRingToTheNextWhichRejoinsTheScan() throws Exception {
        writer.begin(HEADER);
        for (int buffer = 0; buffer < 18; buffer += 6) {
            try (var reader = outlet.read(draining)) {
                feed(buffer, buffer + 6, reader);
            }
            assertThat(writer.data.semaphores()).containsExactly(0, 1, 8, 8, 0, 4, 1);
            assertThat(writer.headers.semaphores().get(4))
                    .as("the header waits")
                    .isEqualTo(1);
        }
        assertThat(outlet.scans()).hasSize(1);
        assertThat(samples(0)).isEqualTo(375);
        assertThat(outlet.gaps()).isEmpty();
    }

    @Test
    void itTakesOverFromAReaderThatWasKilledWithTheHeaderClearedAndABufferTaken() throws Exception {
        writer.begin(HEADER);
        feed(0, 4, null);
        ipc.change(writer.headers.reader, 2, -1);
        writer.headers.sync.setLong(88, 1);
        writer.headers.sync.setInt(152, 6);
        ipc.change(writer.data.reader, 2, -2);
        ipc.change(writer.data.reader, 3, 1);
        writer.data.sync.setLong(88, 1);
        writer.data.sync.setInt(152, 6);
        try (var reader = outlet.read(draining)) {
            reader.catchUp();
            feed(4, 12, reader);
        }
        assertThat(samples(0)).isEqualTo(250 - 21);
        assertThat(outlet.gaps())
                .extracting(gap -> gap.message())
                .containsExactly("0.021 s are lost from 0.000 s on: no reader was running");
    }

    @Test
    void itFinishesTheStepOfAReaderThatWasKilledBeforeItCleared() throws Exception {
        writer.begin(HEADER);
        feed(0, 4, null);
        writer.data.sync.setLong(88, 1);
        writer.data.sync.setInt(152, 6);
        try (var reader = outlet.read(draining)) {
            reader.catchUp();
        }
        assertThat(writer.data.semaphores().subList(4, 6)).containsExactly(0, 4);
    }

    @Test
    void aPassiveReaderChangesNothingAndCountsWhatItMissed() throws Exception {
        writer.data.drained = true;
        writer.begin(HEADER);
        try (var reader = outlet.read(passive)) {
            feed(0, 6, reader);
            feed(6, 15, null);
            byte[] counters = writer.data.sync.getByteArray(0, 548);
            List<Integer> semaphores = writer.data.semaphores();
            reader.catchUp();
            assertThat(writer.data.sync.getByteArray(0, 548)).isEqualTo(counters);
            assertThat(writer.data.semaphores())
                    .isEqualTo(semaphores)
                    .element(1)
                    .isEqualTo(1);
        }
        assertThat(samples(0)).isEqualTo(125 + 62);
        assertThat(outlet.gaps())
                .singleElement()
                .satisfies(gap -> assertThat(gap.message())
                        .startsWith("0.125 s are lost from 0.125 s on: the ring was overwritten"));
    }

    @Test
    void theWriterIsNotStalledWhileTheBrokerIsAway() throws Exception {
        writer.begin(HEADER);
        try (var reader = outlet.read(draining)) {
            feed(0, 6, reader);
            outlet.away = true;
            feed(6, 18, reader);
            outlet.away = false;
            feed(18, 24, reader);
            outlet.away = true;
            feed(24, 30, reader);
            writer.data.put(new byte[0]);
            reader.catchUp();
            outlet.away = false;
            reader.catchUp();
        }
        assertThat(samples(0)).isEqualTo(250);
        assertThat(outlet.ends).hasSize(1);
        assertThat(outlet.gaps())
                .extracting(gap -> gap.message())
                .containsExactly(
                        "0.250 s are lost from 0.125 s on: the broker was away",
                        "0.125 s are lost from 0.500 s on: the broker was away");
    }

    @Test
    void aWriterThatDiesEndsTheScanAndTheNextBeginsAnother() throws Exception {
        writer.begin(HEADER);
        try (var reader = outlet.read(draining)) {
            feed(0, 6, reader);
            assertThat(outlet.ends).isEmpty();
            writer.die();
            reader.catchUp();
            assertThat(outlet.notes).last().asString().endsWith("the writer has died");
            writer.begin(HEADER.replace("18:00:00", "18:05:00"));
            feed(0, 7, reader);
        }
        assertThat(samples(1)).isEqualTo(125);
        assertThat(outlet.scans().get(1).startNanos() - outlet.scans().get(0).startNanos())
                .isEqualTo(300_000_000_000L);
    }

    @Test
    void theRingsOfSeveralBeamsMakeOneScan() throws Exception {
        for (int beam = 1; beam <= 2; beam++) {
            DadaWriter host = new DadaWriter(ipc, 4, BUFFER);
            host.observe(HEADER + "NBEAM 2\nBEAM " + beam + "\n", Arrays.copyOf(sky, 960));
            try (var reader = outlet.read(new RingSource.Dada(host.key(), false, -1, 0))) {
                reader.catchUp();
            }
        }
        assertThat(outlet.scans()).extracting(Scan::beams).containsExactly(2);
        assertThat(outlet.ends).extracting(beam -> beam.beam().index()).containsExactly(0, 1);
    }

    @Test
    void voltagesAreRefusedAtFirstAndDrainedLater() throws Exception {
        writer.observe(HEADER + "NDIM 2\n", Arrays.copyOf(sky, 1500));
        assertRefused(draining, "NDIM is 2, so it holds voltages");
        assertThat(writer.data.semaphores().subList(4, 7))
                .as("nothing was taken")
                .containsExactly(2, 0, 1);

        writer.observe(HEADER, Arrays.copyOf(sky, 1440));
        try (Relay relay = new Relay(draining, ReadOptions.DEFAULTS, true, outlet.notes::add)) {
            relay.run(outlet::reach, 1, () -> false);
        }
        assertThat(outlet.notes).filteredOn(note -> note.contains("voltages")).hasSize(1);
        assertThat(samples(0)).isEqualTo(30);
    }

    @Test
    void aRingThatIsAbsentForeignTakenOrOnAGpuIsRefused() {
        int key = ipc.freeKey();
        assertRefused(new RingSource.Dada(key, false, -1, 0), "there is no ring under that key");
        ipc.segment(key, 600);
        assertRefused(new RingSource.Dada(key, false, -1, 0), "its 600 bytes are not the counters of a PSRDADA ring");
        ipc.change(writer.data.locks, 1, -1);
        assertRefused(draining, "Read beside them with --passive");
        assertThat(writer.headers.semaphores()).containsExactly(1, 1, 8, 8, 0, 0, 1);
        writer.data.sync.setInt(520, 1);
        assertRefused(passive, "its buffers are on GPU 1");
    }

    private void assertRefused(RingSource source, String message) {
        assertThatThrownBy(() -> {
                    try (Relay relay = new Relay(source, ReadOptions.DEFAULTS, false, note -> {})) {
                        relay.run(outlet::reach, 1, () -> false);
                    }
                })
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    private void feed(int from, int to, KeptOutlet.Reader reader) throws InterruptedException {
        for (int buffer = from; buffer < to; buffer++) {
            assertThat(writer.data.put(Arrays.copyOfRange(sky, buffer * BUFFER, (buffer + 1) * BUFFER)))
                    .as("room for buffer %d", buffer)
                    .isTrue();
            if (reader != null) {
                reader.catchUp();
            }
        }
    }

    /** How many spectra of a scan were sent, each checked to come once and to hold what was written for its time. */
    private long samples(int scan) {
        String id = outlet.scans().get(scan).id();
        long samples = 0;
        long end = 0;
        for (Block block : outlet.sent.stream().map(KeptOutlet.Sent::block).toList()) {
            if (block.scan().equals(id)) {
                assertThat(block.firstSample()).isGreaterThanOrEqualTo(end);
                end = block.endSample();
                assertThat(block.bytes())
                        .isEqualTo(Arrays.copyOfRange(sky, (int) block.firstSample() * CHANNELS, (int) end * CHANNELS));
                samples += block.samples();
            }
        }
        return samples;
    }
}
