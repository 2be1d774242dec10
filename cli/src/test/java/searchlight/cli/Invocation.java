package searchlight.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One command line, run in this process. */
record Invocation(int exitCode, String out, String err) {
    /** Each String is split at its spaces, and each array taken apart; anything else, such as a path, is one argument. */
    static Invocation of(Object... words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int exitCode = Searchlight.run(out, err, arguments(words));
        return new Invocation(exitCode, out.toString(UTF_8), err.toString(UTF_8));
    }

    static String[] arguments(Object... words) {
        return Arrays.stream(words).flatMap(Invocation::split).toArray(String[]::new);
    }

    private static Stream<String> split(Object word) {
        if (word instanceof Object[] words) {
            return Stream.of(arguments(words));
        }
        return word instanceof String text ? Stream.of(text.split(" ")) : Stream.of(word.toString());
    }

    Invocation succeeds() {
        assertThat(exitCode).as(err).isZero();
        return this;
    }

    void isRefusedWith(String cause) {
        assertThat(err).contains(cause).hasLineCount(1);
        assertThat(exitCode).isEqualTo(2);
    }

    /** The rows of CSV that has no quotes, by their headings. */
    static List<Map<String, String>> rows(String csv) {
        List<String[]> lines = csv.lines().map(line -> line.split(",", -1)).toList();
        return lines.stream()
                .skip(1)
                .map(cells -> {
                    Map<String, String> row = new HashMap<>();
                    for (int i = 0; i < cells.length; i++) {
                        row.put(lines.get(0)[i], cells[i]);
                    }
                    return row;
                })
                .toList();
    }

    static List<Map<String, String>> rows(Path file) throws IOException {
        return rows(Files.readString(file));
    }

    static double number(Map<String, String> row, String heading) {
        return Double.parseDouble(row.get(heading));
    }
}
