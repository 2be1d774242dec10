package searchlight.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.StringReader;
import java.util.stream.Stream;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;
import searchlight.domain.Beam;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.results.Trigger;
import searchlight.results.Triggers;
import searchlight.settings.Settings;

class AlertsTest {
    private static final Scan SCAN = Triggers.scan(GmrtBand.BAND_4.band(), Triggers.HOSTILE, "GMRT");
    private static final Beam BEAM = new Beam(0, false, new SkyPosition(266.40499, -28.93617), 0.01);
    private static final Pulse PULSE = new Pulse(1.5, 500, 20, 2.62144);

    @Test
    void theVoEventHasTheStandardsParametersAndKeepsANameAsText() throws Exception {
        Settings settings =
                Triggers.settings("alert-stream", "ivo://org.example/frb", "alert-contact", "frb@example.org");
        Trigger trigger = Triggers.of(SCAN, BEAM, PULSE, null, settings);

        String xml = new Alerts(settings).voEvent(trigger);

        assertThat(find(xml, "namespace-uri(/*)")).isEqualTo("http://www.ivoa.net/xml/VOEvent/v2.0");
        assertThat(find(xml, "/*/@ivorn"))
                .isEqualTo("ivo://org.example/frb#" + trigger.event().id());
        assertThat(find(xml, "/*/@role")).isEqualTo("observation");
        assertThat(find(xml, "//Who/Author/contactEmail")).isEqualTo("frb@example.org");
        assertThat(find(xml, "//ISOTime")).isEqualTo("2023-02-25T00:00:01.500000");
        assertThat(find(xml, "concat(//C1, ' ', //C2, ' ', //Error2Radius)"))
                .startsWith("266.4049900 -28.9361700 0.00744");
        assertThat(find(xml, "//Group[@name='event parameters']/Param[@name='dm']/@value"))
                .isEqualTo("500.000");
        assertThat(Double.parseDouble(find(xml, "//Param[@name='gb']/@value"))).isCloseTo(0, within(1e-4));
        assertThat(find(xml, "//Why/@importance")).isEqualTo("0.9000");
        assertThat(find(xml, "//Group[@name='observation parameters']/Param[@name='target_name']/@value"))
                .isEqualTo(Triggers.HOSTILE.replace('\u0001', '\uFFFD'));
    }

    @Test
    void anInjectionIsATestInBothForms() throws Exception {
        Trigger trigger = Triggers.of(SCAN, Beam.numbered(0), PULSE, "fake-1", Settings.DEFAULTS);

        JsonNode json = new ObjectMapper()
                .readTree(new Alerts(Settings.DEFAULTS).json(trigger).json());

        assertThat(json.get("role").asText()).isEqualTo("test");
        assertThat(json.get("target").asText()).isEqualTo(Triggers.HOSTILE);
        assertThat(json.get("ra_deg").isNull()).isTrue();
        assertThat(find(json.get("voevent").asText(), "concat(/*/@role, count(//Position2D))"))
                .isEqualTo("test0");
    }

    @Test
    void bothFormsGiveTheShapeAndANarrowBurstsDmIsLessSure() throws Exception {
        Pulse pulse = new Pulse(1.5, 500, 20, 2.62144, new PulseShape(23, 600, 620, 8, 2, 3));
        Trigger trigger = Triggers.of(SCAN, BEAM, pulse, null, Settings.DEFAULTS);

        JsonNode json = new ObjectMapper()
                .readTree(new Alerts(Settings.DEFAULTS).json(trigger).json());

        assertThat(Stream.of("snr_matched", "freq_low_mhz", "freq_high_mhz", "scattering_ms", "parts"))
                .map(key -> json.get(key).asDouble())
                .containsExactly(23.0, 600.0, 620.0, 8.0, 3.0);
        String xml = json.get("voevent").asText();
        assertThat(Stream.of("snr_matched", "freq_low", "freq_high", "scattering_time", "parts"))
                .map(name -> Double.valueOf(find(xml, "//Param[@name='" + name + "']/@value")))
                .containsExactly(23.0, 600.0, 620.0, 8.0, 3.0);
        // Unit DM crosses those 20 MHz in 0.7315 ms, and the width with a sample in quadrature is 2.931 ms.
        assertThat(Double.parseDouble(find(xml, "//Param[@name='dm_error']/@value")))
                .isCloseTo(Math.sqrt(12) * 2.931 / (20 * 0.7315), within(0.005));
    }

    @Test
    void aStreamThatIsNoIdentifierIsRefused() {
        assertThatThrownBy(() -> Triggers.settings("alert-stream", "my stream")).hasMessageContaining("ivo://");
    }

    private static String find(String xml, String path) throws Exception {
        return XPathFactory.newDefaultInstance().newXPath().evaluate(path, new InputSource(new StringReader(xml)));
    }
}
