package searchlight.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.logging.Level;
import java.util.logging.Logger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.domain.BadInputException;
import searchlight.domain.SkyPosition;
import searchlight.testing.Fuzz;
import searchlight.testing.Needs;

class TableTest {
    private static final Column NAME = Column.optional("name", "psrj");
    private static final Column DM = Column.required("dm");
    private static final Column WIDTH = Column.optional("width_ms", "width");
    private static final Column RA = Column.optional("ra", "raj", "ra_rad");
    private static final Column DEC = Column.optional("dec", "decj");
    private static final List<Column> COLUMNS = List.of(NAME, DM, WIDTH, RA, DEC);

    @TempDir
    Path folder;

    private static Table parse(String text) {
        return Table.parse("t.csv", text, COLUMNS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,dm,width_ms\nGröße,26.7,1.5\n",
                "My DM list\n\nNAME;DM (pc/cc);Width (ms)\n;;\nGröße;26,7;1,5\n\n",
                "# bursts by dm\n#  width [ms]  dm   name\n-------- ---- ----\n 1.5 26.7 Größe # the first\n",
                "sep=,\n\"name\",\"dm\",\"width_ms\"\n\"Größe\",\"26,7\",\"1,5\",,\n",
                "dm\tname\twidth\n(cm^-3pc)\t\t(ms)\n2.67E+01\tGröße\t1.5",
                "| name | dm | width_ms |\n|---|---|---|\n| Größe | 26.7 | 1.5 |\n"
            })
    void aTableIsTheSameHoweverItWasTyped(String text) {
        assertThat(parse(text).rows()).singleElement().satisfies(row -> {
            assertThat(row.text(NAME)).isEqualTo("Größe");
            assertThat(row.number(DM)).isEqualTo(26.7);
            assertThat(row.number(WIDTH)).isEqualTo(1.5);
        });
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "UTF-32LE, true",
        "windows-1252, false"
    })
    void everyEncodingAndLineEndGivesTheSameText(Charset charset, boolean marked) throws IOException {
        Path file = Files.write(folder.resolve("t"), ((marked ? "\uFEFF" : "") + "dm\r\nGröße\r1\n").getBytes(charset));
        assertThat(TextFile.read(file)).isEqualTo("dm\nGröße\n1\n");
    }

    @ParameterizedTest
    @CsvSource({"windows-1251, Краб, J1Êðàá", "GBK, 脉冲星, J1Âö³åÐÇ", "UTF-8, Краб,"})
    void aGuessedEncodingIsShownWithItsRemedy(Charset charset, String name, String garbled) throws IOException {
        Path file = Files.write(folder.resolve("t.csv"), ("dm,name\r\n57,J1" + name + ",x\r\n").getBytes(charset));
        List<String> warnings = new ArrayList<>();
        Logger log = Logger.getLogger(TextFile.class.getName());
        log.setLevel(Level.WARNING);
        log.setFilter(entry -> !warnings.add(entry.getMessage()));
        try {
            TextFile.read(file);
        } finally {
            log.setFilter(null);
            log.setLevel(null);
        }
        assertThat(warnings)
                .hasSize(garbled == null ? 0 : 1)
                .allSatisfy(warning -> assertThat(warning)
                        .contains("t.csv", "Windows-1252", "line 2 has '" + garbled + "'", "save the file as UTF-8"));
    }

    @Test
    void whatIsNotTextOrTooLargeIsRefused() throws IOException {
        Path file = Files.write(folder.resolve("t.xlsx"), "PK\3\4rest".getBytes(UTF_8));
        assertThatThrownBy(() -> TextFile.read(file)).hasMessageContainingAll("t.xlsx", "CSV");
        assertThatThrownBy(() -> TextFile.read(file, 4)).hasMessageContainingAll("t.xlsx", "limit");
        assertThatThrownBy(() -> parse("dm\n" + "1\n".repeat(Table.MAX_ROWS + 1)))
                .hasMessageContaining("limit");
    }

    @Test
    void aNumberThatCouldBeThousandsIsReadOnlyWhereTheTableShowsItsMark() {
        assertThat(parse("dm;width\n1,250;0,5").rows().get(0).number(DM)).isEqualTo(1.25);
        assertThat(parse("dm;width\n1.250;2").rows().get(0).number(DM)).isEqualTo(1.25);
        assertThat(parse("dm;width\n1.250,5;2").rows().get(0).number(DM)).isEqualTo(1250.5);
        for (String ambiguous : List.of("dm;width\n1,250;2", "dm;width\n1.250;0,5")) {
            assertThatThrownBy(() -> parse(ambiguous).rows().get(0).number(DM))
                    .hasMessageContainingAll("t.csv, line 2", "dm", "thousands");
        }
    }

    @Test
    void decimalCommasBetweenCommasAreRefused() {
        assertThatThrownBy(() -> parse("dm,width\n26,7,1,5"))
                .hasMessageContainingAll("line 2", "4 cells for 2 columns");
    }

    @Test
    void headingsOfSeveralWordsStayOverTheirColumns() {
        Column low = Column.required("low_dm", "low");
        Column high = Column.required("high_dm", "high");
        String rows = "\n 0.0 336.0 0.5 1\n";
        assertThat(Table.parse("t", " Low DM   High DM   dDM  DownSamp" + rows, List.of(low, high))
                        .rows()
                        .get(0)
                        .number(high))
                .isEqualTo(336);
        assertThatThrownBy(() -> Table.parse("t", "Low DM High DM dDM DownSamp" + rows, List.of(low, high)))
                .hasMessageContaining("4 cells for 6 columns");
    }

    @ParameterizedTest
    @ValueSource(strings = {"dm,width,ra\n#DIV/0!,1,2", "dm;width;ra\n#N/A;1;2", "1O 2 3\n4 5 6"})
    void aFaultyRowIsNotTakenForACommentOrATitle(String text) {
        Table.Row first =
                Table.parseNumbers("t", text, List.of(DM, WIDTH, RA)).rows().get(0);
        assertThatThrownBy(() -> first.number(DM)).hasMessageContaining("dm: expected a number");
    }

    @Test
    void aQuotedCellMayHoldALineBreak() {
        assertThat(parse("name,dm\n\"a\nb,2\",1").rows())
                .singleElement()
                .extracting(row -> row.text(NAME))
                .isEqualTo("a\nb,2");
        assertThatThrownBy(() -> parse("name,dm\n\"a,1\nb,2")).hasMessageContainingAll("line 2", "not closed");
    }

    @Test
    void aMissingOrMisspeltColumnIsNamed() {
        assertThatThrownBy(() -> parse("name,width\na,1")).hasMessageContainingAll("line 1", "lacks dm");
        assertThatThrownBy(() -> parse("dm,widht_ms\n1,1").withoutOtherColumns())
                .hasMessageContaining("did you mean width_ms");
        assertThat(parse("dm,width (s)\n1,1").has(WIDTH)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.5 10\n1.5 20",
                "A title\n0,5 10\n1,5 20",
                "0,5;10\n1,5;20",
                "0.5, 10\n1.5, 20",
                "0.5,10\n1.5,20",
                "width dm\n10 0.5\n20 1.5"
            })
    void aTableOfNumbersNeedsNoHeader(String text) {
        assertThat(Table.parseNumbers("t", text, List.of(DM, Column.required("width")))
                        .rows())
                .extracting(row -> row.number(DM))
                .containsExactly(0.5, 1.5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "12:30:00|-00:30:00",
                "12h30m|\u22120°30'00\"",
                "12 30 00,0|-0 30 0",
                "187.5|-0.5",
                "187,5|-,5",
                "12.5h|-0.5d",
                "187.5°|-0d30m"
            })
    void positionsAreSexagesimalOrDecimal(String ra, String dec) {
        assertThat(Positions.parse(ra, dec)).isEqualTo(new SkyPosition(187.5, -0.5));
    }

    @Test
    void aHeadingGivesThePositionItsUnit() {
        assertThat(parse("dm,RA (hours),dec\n1,12.5,3")
                        .rows()
                        .get(0)
                        .position(RA, DEC)
                        .raDeg())
                .isEqualTo(187.5);
        assertThat(parse("dm,ra_rad,dec\n1,1,3").rows().get(0).position(RA, DEC).raDeg())
                .isCloseTo(57.2958, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"25:00:00, 0", "12:61:00, 0", "0, 91", "north, 0", "1:2:3:4, 0", "'', 0"})
    void anImpossiblePositionIsRefused(String ra, String dec) {
        assertThatThrownBy(() -> Positions.parse(ra, dec)).isInstanceOf(BadInputException.class);
    }

    @Test
    void theAtnfExportIsRead() {
        Table.Row row = Table.read(Needs.realData("lists/atnf-pulsars.txt"), COLUMNS).rows().stream()
                .filter(pulsar -> pulsar.text(NAME).equals("B0329+54"))
                .findFirst()
                .orElseThrow();
        assertThat(row.number(DM)).isCloseTo(26.76, within(0.01));
        assertThat(row.position(RA, DEC).separationDeg(new SkyPosition(53.2475, 54.5787)))
                .isLessThan(1e-3);
    }

    @Property(tries = 200, seed = "1")
    void anyNumberSurvivesADecimalComma(@ForAll double value) {
        String typed = String.format(Locale.GERMANY, "%.17e", value);
        assertThat(Numbers.parse(typed).doubleValue()).isEqualTo(value);
    }

    @Test
    void aDamagedTableGivesOnlyOurOwnError() {
        byte[] good = "name;dm;width;ra;dec\n\"a;b\";26,7;1;03:32:59;+54.5\nc;1.000,5;2;10;-3d4m\n".getBytes(UTF_8);
        Fuzz.run(
                good,
                good.length,
                bytes -> Table.parse("t", TextFile.decode("t", bytes), COLUMNS)
                        .withoutOtherColumns()
                        .rows()
                        .forEach(row -> {
                            row.number(DM);
                            row.whole(WIDTH);
                            row.position(RA, DEC);
                        }));
        Fuzz.run(
                "0.5 1\n2 3\n".getBytes(UTF_8),
                10,
                bytes -> Table.parseNumbers("t", TextFile.decode("t", bytes), List.of(DM, WIDTH))
                        .rows()
                        .forEach(row -> row.number(DM)));
    }
}
