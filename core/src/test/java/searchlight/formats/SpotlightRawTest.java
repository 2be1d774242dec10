package searchlight.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static searchlight.formats.Reading.noise;
import static searchlight.formats.Reading.values;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.Instrument;
import searchlight.domain.SkyPosition;
import searchlight.testing.Filterbank;

class SpotlightRawTest {
    private static final int SLICE = 25_600 * 4;

    /** The first beam is the apparent place of RA 53.2475, Dec 54.5787 on that date, by ERFA. */
    static final String HEADER = """
            # Beam data header
            Source                 = B0329+54
            Source RA (Rad)        = 0.9376668
            Channels               = 4
            Bandwidth (MHz)        = 200.0
            Frequency Ch. 0  (Hz)  = 550000000.0
            Channel width (Hz)     = 50000000.0
            Sampling time  (uSec)  = 1310.72
            Beam mode              = PC
            Num bits/sample        = 8
            De-Disperion DM        = NA
            Total No. of Beams/host = 2
            # Beams: RA DEC BM-Idx BM-SubIdx
             0.9376668412 0.9541236407 10 0
             0.9377 0.9542 11 1
            Date                   = 01/03/2025
            IST Time               = 17:30:00.123456789
            """;

    @TempDir
    Path folder;

    private final Reading reading = new Reading();

    private Path write(String name, String header, int[] stored) throws IOException {
        Files.writeString(folder.resolve(name + ".ahdr"), header);
        return Files.write(folder.resolve(name), Filterbank.pack(stored, 8, ByteOrder.BIG_ENDIAN, false));
    }

    @ParameterizedTest
    @CsvSource({"0, 128", "64, 0"})
    void beamsTakeTurnsInSlicesSignedOrNot(int mean, int zero) throws IOException {
        int[] stored = noise(1, 3 * SLICE + 40, mean, 6);
        List<BeamSource> beams = reading.beams(write("s.raw.0", HEADER, stored));
        assertThat(beams).extracting(BeamSource::samples).containsExactly(51_200L, 25_610L);
        float[] acrossTheTurn = values(beams.get(1), 25_599, 2);
        assertThat(acrossTheTurn[0]).isEqualTo((float) (stored[2 * SLICE - 1] + zero));
        assertThat(acrossTheTurn[7]).isEqualTo((float) (stored[3 * SLICE] + zero));
    }

    @Test
    void aSliceLastsAsLongWhateverTheSampling() throws IOException {
        int[] stored = noise(1, SLICE, 64, 6);
        List<BeamSource> beams = reading.beams(write("s.raw.0", HEADER.replace("1310.72", "5242.88"), stored));
        assertThat(beams).extracting(BeamSource::samples).containsExactly(12_800L, 12_800L);
        assertThat(values(beams.get(1), 0, 1)[3]).isEqualTo((float) stored[6400 * 4]);
    }

    @Test
    void theIncoherentBeamHasItsFileToItselfAndPointsAtTheSource() throws IOException {
        String header = HEADER.replace("= PC", "= IA") + "Source DEC (Rad) = 0.9541236\n";
        BeamSource beam = reading.beam(write("s.raw.0", header, new int[2 * SLICE]));
        assertThat(beam.samples()).isEqualTo(51_200);
        assertThat(beam.beam().incoherent()).isTrue();
        assertThat(beam.beam().position().separationDeg(new SkyPosition(53.2475, 54.5787)) * 3600)
                .isLessThan(1);
    }

    @Test
    void theHeaderGivesUtcAndJ2000() throws IOException {
        BeamSource beam = reading.beams(
                        write("s.raw.0", HEADER.replace("Ch. 0 ", "Ch.1").replace("\n", "\r\n"), new int[2 * SLICE]))
                .get(0);
        assertThat(Instant.EPOCH.plusNanos(beam.scan().startNanos())).isEqualTo("2025-03-01T12:00:00.123456789Z");
        assertThat(beam.scan().band()).isEqualTo(Band.uniform(4, 700, 50, 1310.72 / 1e6));
        assertThat(beam.beam().position().separationDeg(new SkyPosition(53.2475, 54.5787)) * 3600)
                .isLessThan(1);
    }

    @ParameterizedTest
    @CsvSource({
        "5.024812715947, -0.657890858143, 2026-12-21T06:00:00Z, 287.44763, -37.7374",
        "0.006085763264, -0.001604523567, 2019-07-18T14:24:00Z, 0.1, -0.2"
    })
    void apparentPlacesAgreeWithErfaToAnArcsecond(double ra, double dec, Instant date, double raDeg, double decDeg) {
        assertThat(ApparentPlace.toJ2000(ra, dec, date).separationDeg(new SkyPosition(raDeg, decDeg)) * 3600)
                .isLessThan(1);
    }

    @Test
    void theHostsInAFolderMakeOneScan() throws IOException {
        write("s.raw.0", HEADER, new int[2 * SLICE]);
        write("s.raw.1", HEADER.replace(" 10 0", " 12 0").replace(" 11 1", " 13 1"), new int[2 * SLICE]);
        List<BeamSource> beams = reading.beams(folder);
        assertThat(beams).extracting(beam -> beam.beam().index()).containsExactly(0, 1, 2, 3);
        assertThat(beams.get(3).name()).endsWith("s.raw.1 (beam 13)");
        assertThat(reading.notes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "1310.72, NA, Sampling time",
        "host = 2, host = 3, Beams/host",
        "01/03/2025, 2025-03-01, Date",
        "= 8, = 16, Num bits"
    })
    void aFaultyHeaderIsRefusedByItsField(String good, String bad, String field) throws IOException {
        reading.refusal(write("s.raw.0", HEADER.replace(good, bad), new int[8]))
                .hasMessageContainingAll("s.raw.0.ahdr", field);
    }

    @Test
    void hostsThatStartABlockApartMakeOneScan() throws IOException {
        int[] stored = noise(2, 2 * SLICE, 64, 6);
        write("s.raw.0", HEADER.replace("00.123456789", "01.172032789"), stored);
        write("s.raw.1", HEADER.replace(" 10 0", " 12 0").replace(" 11 1", " 13 1"), noise(1, 2 * SLICE, 64, 6));
        List<BeamSource> beams = reading.beams(folder);
        assertThat(beams).extracting(BeamSource::samples).containsExactly(26_400L, 26_400L, 25_600L, 25_600L);
        assertThat(beams).extracting(BeamSource::scan).containsOnly(beams.get(0).scan());
        assertThat(Instant.EPOCH.plusNanos(beams.get(0).scan().startNanos()))
                .isEqualTo("2025-03-01T12:00:00.123456789Z");
        assertThat(values(beams.get(0), 799, 2))
                .containsExactly(0, 0, 0, 0, stored[3], stored[2], stored[1], stored[0]);
        assertThat(reading.notes).singleElement().asString().contains("1.048576 s after");
    }

    @Test
    void aHostThatRecordedNothingIsNamedOnceAndLeftOut() throws IOException {
        write("s.raw.0", HEADER, new int[2 * SLICE]);
        write("s.raw.1", HEADER.substring(0, HEADER.indexOf("Date")), new int[0]);
        assertThat(reading.beams(folder)).hasSize(2);
        assertThat(reading.notes).singleElement().asString().contains("s.raw.1 is empty", "left out");
    }

    @ParameterizedTest
    @CsvSource({
        "Antennas pol1 = C00 C01 E02 W06, 4, PC, post-correlation",
        "Antenna mask pol1 = 0x3fffff, 22, PA, phased",
        "Antenna mask pol1 = 7|Antenna mask pol2  = 0xF, 3.5, IA, incoherent",
        "Antennas pol1 = NA|Antenna mask pol1 = 0x0, 0, VLT, ''"
    })
    void theHeaderGivesTheAntennasAndTheMode(String lines, double antennas, String mode, String meaning)
            throws IOException {
        String header = HEADER.replace("= PC", "= " + mode) + lines.replace('|', '\n');
        assertThat(reading.beams(write("s.raw.0", header, new int[2 * SLICE])))
                .extracting(beam -> beam.beam().instrument())
                .containsOnly(new Instrument(0, 0, antennas, meaning));
        assertThat(reading.notes).hasSize(antennas == 0 ? 2 : 0);
    }

    @Test
    void filterbanksAreSearchedWithWhatTheHeaderOfTheirLostRawFileSays() throws IOException {
        Files.writeString(folder.resolve("s.raw.0.ahdr"), HEADER + "Antenna mask pol1 = 0x3fffff\n");
        Filterbank file =
                new Filterbank(4).with("tstart", 60_735.5).with("machine_id", 7).values(noise(1, 40, 64, 6));
        file.write(folder.resolve("other.fil"));
        file.with("rawdatafile", "s.raw.0").write(folder.resolve("BM10.fil"));
        file.with("rawdatafile", "s.raw.1").write(folder.resolve("BM12.fil"));
        List<BeamSource> beams = reading.beams(folder);
        Instrument survey = new Instrument(0, 7, 22, "post-correlation");
        assertThat(beams)
                .extracting(beam -> beam.beam().instrument())
                .containsExactly(survey, survey, new Instrument(0, 7, 0, ""));
        assertThat(beams.get(0).scan().telescope()).isEqualTo("GMRT");
        assertThat(reading.notes).singleElement().asString().contains("s.raw.0.ahdr is only a header", "left out");
        assertThat(reading.beam(folder.resolve("BM10.fil")).beam().instrument()).isEqualTo(survey);
    }

    @Test
    void halfOfThePairIsRefusedWithWhatIsLacking() throws IOException {
        reading.refusal(Files.write(folder.resolve("a.raw.0"), new byte[99])).hasMessageContaining(".ahdr");
        reading.refusal(Files.writeString(folder.resolve("b.raw.0.ahdr"), HEADER))
                .hasMessageContaining("only a header");
    }
}
