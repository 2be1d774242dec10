package searchlight.operators;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.api.common.externalresource.ExternalResourceInfo;
import org.apache.flink.runtime.operators.testutils.MockEnvironment;
import org.apache.flink.streaming.api.operators.StreamMap;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import searchlight.cuda.Gpus;
import searchlight.settings.Settings;

class GrantedGpusTest {
    /** As Flink's GPU plugin describes one. */
    record Gpu(String index) implements ExternalResourceInfo {
        @Override
        public Optional<String> getProperty(String key) {
            return key.equals("index") ? Optional.of(index) : Optional.empty();
        }

        @Override
        public Collection<String> getKeys() {
            return List.of("index");
        }
    }

    @Test
    void whatFlinkGrantsReplacesTheSetting() throws Exception {
        assertThat(gpusWith(Set.of(new Gpu("3"), new Gpu("1")))).containsExactly(1, 3);
    }

    @Test
    void theSettingStandsWhereFlinkGrantsNone() throws Exception {
        assertThat(gpusWith(Set.of())).containsExactly(0, 2);
    }

    private static List<Integer> gpusWith(Set<ExternalResourceInfo> granted) throws Exception {
        StreamMap<String, String> operator = new StreamMap<>(text -> text);
        try (MockEnvironment environment = MockEnvironment.builder()
                        .setExternalResourceInfoProvider(name -> name.equals("gpu") ? granted : Set.of())
                        .build();
                var harness = new OneInputStreamOperatorTestHarness<>(operator, environment)) {
            harness.open();
            Settings given = Settings.DEFAULTS.with(Gpus.SETTING, "0, 2");
            return GrantedGpus.addTo(given, operator.getRuntimeContext()).get(Gpus.SETTING);
        }
    }
}
