package searchlight.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.apache.avro.Schema;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import searchlight.results.Row;
import searchlight.results.Sheet;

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
        Path kept = Path.of("../kafka-schemas/src/test/resources/kept", name + ".v1.hex");
        byte[] bytes = HexFormat.of().parseHex(Files.readString(kept).strip());

        String json = new Row(sheet, ResultRecords.typeOf(sheet).decode(bytes)).json();

        assertThat(json.replace(" ", ""))
                .contains("\"" + prefix + "snr\":0.25", "\"" + prefix + "snr_matched\":null")
                .endsWith("parts\":null}");
    }
}
