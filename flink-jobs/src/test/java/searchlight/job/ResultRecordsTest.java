package searchlight.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.apache.avro.Schema;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import searchlight.domain.Candidate;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.Scan;
import searchlight.domain.Verdict;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.RecordType;
import searchlight.results.Judged;
import searchlight.results.Result;
import searchlight.results.Row;
import searchlight.results.Sheet;
import searchlight.settings.Settings;

class ResultRecordsTest {
    @ParameterizedTest
    @EnumSource
    void theColumnsAreTheFieldsOfTheSchema(Sheet sheet) {
        assertThat(ResultRecords.typeOf(sheet).schema().getFields())
                .map(Schema.Field::name)
                .isEqualTo(sheet.columnNames());
    }

    @ParameterizedTest
    @CsvSource({"TRIGGERS, Trigger, ''", "CANDIDATES, Candidate, ''", "INJECTIONS, InjectionScore, recovered_"})
    void aRecordOfTheFirstVersionPrintsWholeWithNoShape(Sheet sheet, String name, String prefix) throws IOException {
        String json = new Row(sheet, ResultRecords.typeOf(sheet).decode(kept(name + ".v1"))).json();

        assertThat(json.replace(" ", ""))
                .contains("\"" + prefix + "snr\":0.25", "\"" + prefix + "snr_matched\":null")
                .endsWith("parts\":null}");
    }

    /** The kept records of both versions have the same values in the fields that they share. */
    @ParameterizedTest
    @CsvSource({"TRIGGERS, Trigger", "CANDIDATES, Candidate", "INJECTIONS, InjectionScore"})
    void theFirstSchemasAreWrittenOnRequestByteForByte(Sheet sheet, String name) throws IOException {
        RecordType type = ResultRecords.typeOf(sheet);

        assertThat(type.encodeAsFirst(type.decode(kept(name + ".v2")))).isEqualTo(kept(name + ".v1"));
    }

    @ParameterizedTest
    @CsvSource({"on, v1", "off, v2"})
    void theSettingChoosesTheFingerprint(String firstSchemas, String version) throws IOException {
        Scan scan = new Scan("scan", "", "", 0, GmrtBand.BAND_4.band(), 8, false, 1);
        Candidate candidate = new Candidate(0, new Pulse(1, 300, 7, 4), 1, Verdict.LOW_SNR);
        ResultRecords records = new ResultRecords(
                KafkaAccess.of("localhost:9"), Settings.DEFAULTS.with(ResultRecords.FIRST_SCHEMAS, firstSchemas));

        assertThat(records.serialize(Result.of(new Judged(scan, "", candidate, null)), null, null)
                        .value())
                .startsWith(Arrays.copyOf(kept("Candidate." + version), 10));
    }

    private static byte[] kept(String name) throws IOException {
        Path file = Path.of("../kafka-schemas/src/test/resources/kept", name + ".hex");
        return HexFormat.of().parseHex(Files.readString(file).strip());
    }
}
