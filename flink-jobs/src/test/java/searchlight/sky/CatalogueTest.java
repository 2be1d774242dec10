package searchlight.sky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.SkyPosition;
import searchlight.results.Triggers;
import searchlight.settings.SettingsFile;
import searchlight.testing.Needs;
import searchlight.text.Column;
import searchlight.text.Table;

class CatalogueTest {
    private static final Band BAND = GmrtBand.BAND_4.band();
    private static final SkyPosition B0329 = new SkyPosition(53.24754, 54.57870);

    @TempDir
    Path folder;

    @Test
    void aPulsarIsNamedOnlyAtItsPositionAndDm() {
        Catalogue atnf = catalogue(Needs.realData("lists/atnf-pulsars.txt"));

        assertThat(match(atnf, B0329, 27.2)).contains("B0329+54");
        assertThat(match(atnf, B0329, 267.6)).isEmpty();
        assertThat(match(atnf, B0329.offset(0, 0.1), 26.8)).isEmpty();
        assertThat(match(atnf, new SkyPosition(6.05784, -72.07885), 24.7))
                .as("among the many of 47 Tucanae")
                .contains("B0021-72D");
        assertThat(match(atnf, new SkyPosition(2.89, 8.3), 24.9))
                .as("known to minutes only")
                .contains("J0011+08");
        assertThat(match(atnf, new SkyPosition(8.3, 57.7), 76))
                .as("known to whole degrees only")
                .contains("J0033+57");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,ra,dec,dm\nB0329+54,03:32:59.4,+54:34:43,26.76\n",
                "\uFEFFMy sources\r\n\r\nDM;Source;RA (deg);Dec (deg)\r\n26,76;B0329+54;53,24754;54,5787\r\n",
                "NAME RAJ DECJ DM\nB0329+54 03:32:59.4 +54:34:43 26.76\nJ0537-6910 05:37:47.4 -69:10:19 *\n",
                """
        ------------------------------------------------------------------------------------------
        #     NAME                 RAJ                        DECJ                      DM
                                   (hms)                      (dms)                     (cm^-3 pc)
        ------------------------------------------------------------------------------------------
        1     B0329+54    cp68     03:32:59.4096  1  dgb+19   +54:34:43.329  1  dgb+19    26.7641  1 hsh+12
        2     J0537-6910  mgz+98   05:37:47.416   11 tbf+06   -69:10:19.88   60 tbf+06          *  0 *
        ------------------------------------------------------------------------------------------
        """
            })
    void everyLayoutGivesTheSameSource(String text) throws IOException {
        assertThat(match(catalogue(Files.writeString(folder.resolve("sources.txt"), text)), B0329, 26.5))
                .contains("B0329+54");
    }

    @Test
    void theSettingsOfARunHoldItsCatalogueWhateverTheNames() throws IOException {
        Path file = Files.writeString(
                folder.resolve("sources.csv"), "ra,dec,dm,name\n53.24754,54.5787,26.76,\"#<b>&=1+1, \"\"x\"\"\"\n");
        SettingsFile.write(
                folder.resolve("settings.yaml"), Triggers.settings("catalogue", file.toString()), Catalogue.SETTINGS);
        Files.delete(file);

        Catalogue again = new Catalogue(SettingsFile.read(folder.resolve("settings.yaml"), Catalogue.SETTINGS));

        assertThat(match(again, B0329, 26.5)).contains("#<b>&=1+1, \"x\"");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "name,ra,dec;A,1,2 | lacks dm",
                "name,ra,dec,dm;A,1,2,3;B,1,95,3 | line 3: the declination",
                "name,ra,dec,dm;A,1,2,many | line 2: dm",
                "name,ra,dec,dm;A,1,2,-3 | negative",
                "name,ra,dec,dm;A,1,2,* | no source"
            })
    void aFaultIsNamed(String lines, String fault) throws IOException {
        Path file = Files.writeString(folder.resolve("sources.csv"), lines.replace(';', '\n'));

        assertThatThrownBy(() -> catalogue(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("--catalogue", "sources.csv", fault);
    }

    @Test
    void galacticCoordinatesAreThoseOfThePulsarCatalogue() {
        List<Column> columns =
                Stream.of("RAJ", "DECJ", "Gl", "Gb").map(Column::required).toList();
        List<Table.Row> rows =
                Table.read(Needs.realData("lists/atnf-pulsars.txt"), columns).rows();

        assertThat(rows).hasSizeGreaterThan(4000).allSatisfy(row -> {
            Galactic ours = Galactic.of(row.position(columns.get(0), columns.get(1)));
            SkyPosition theirs = new SkyPosition(row.number(columns.get(2)), row.number(columns.get(3)));
            assertThat(theirs.separationDeg(new SkyPosition(ours.longitudeDeg(), ours.latitudeDeg())))
                    .isLessThan(0.002);
        });
    }

    private static Catalogue catalogue(Path file) {
        return new Catalogue(Triggers.settings("catalogue", file.toString()));
    }

    private static Optional<String> match(Catalogue catalogue, SkyPosition position, double dm) {
        return catalogue.match(
                new Localisation(position, new ErrorEllipse(1e-3, 1e-3, 0), 3e-3), new Pulse(0, dm, 20, 5), BAND);
    }
}
