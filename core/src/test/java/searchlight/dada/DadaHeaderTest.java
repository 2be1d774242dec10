package searchlight.dada;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DadaHeaderTest {
    @Test
    void aValueIsTheFirstWordAfterItsKey(@TempDir Path folder) throws IOException {
        String text = """
                HDR_SIZE     4096                   # bytes
                UTC_START    2025-06-30-18:00:00    UTC
                OBS_OFFSET\t6400 bytes
                TSAMP        0.5 microseconds
                NBIT         8
                NPOL         2
                FREQ         650 MHz
                BW           -200
                """;
        Path file = Files.write(folder.resolve("a.dada"), Arrays.copyOf(text.getBytes(US_ASCII), 4096));
        try (FileChannel channel = FileChannel.open(file)) {
            DadaHeader header = DadaHeader.read(channel).orElseThrow();
            assertThat(Instant.EPOCH.plusNanos(header.startNanos())).isEqualTo("2025-06-30T18:00:00Z");
            assertThat(header.offset()).isEqualTo(6400);
            assertThat(header.bytesPerSecond()).isEqualTo(4e6);
            assertThat(header.covers(760, 800)).isFalse();
        }
    }
}
