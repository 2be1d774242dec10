package searchlight.release;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class LicencesTest {
    @Test
    void aJarWithNoRowAndARowWithNoJarStopTheBuild() {
        List<String> table = List.of("| Jars | Licence |", "| `flink-*`, `kryo` | `not-a-jar` |", "| `gone` | MIT |");
        List<String> jars = List.of("flink-core-2.2.1.jar", "kryo-5.6.2.jar", "kryo-extras-1.0.jar");
        assertThatThrownBy(() -> Licences.check(table, jars))
                .hasMessageEndingWith("add [kryo-extras-1.0.jar], remove [gone]");
    }
}
