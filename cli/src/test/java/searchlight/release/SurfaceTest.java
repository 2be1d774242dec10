package searchlight.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import searchlight.testing.Needs;

/** Whatever a release made public is still there. To mend a failure, bring back what is named; never edit a list. */
public class SurfaceTest {
    private static Map<String, SortedSet<String>> today;

    @BeforeAll
    static void describeToday(@TempDir Path scratch) throws IOException, ClassNotFoundException {
        today = Surface.of(Needs.project(), scratch);
    }

    @ParameterizedTest
    @MethodSource("searchlight.release.Release#all")
    void nothingThatAReleaseHadIsLost(Release release) {
        SoftAssertions.assertSoftly(softly -> today.forEach((part, offered) -> {
            softly.assertThat(release.promises(part)).isNotEmpty();
            softly.assertThat(lost(release.promises(part), offered))
                    .as("%s: in %s, and gone today", part, release)
                    .isEmpty();
        }));
    }

    @ParameterizedTest
    @MethodSource("searchlight.release.Release#all")
    void whoeverImplementsAReleasedTypeHasNothingMoreToWrite(Release release) {
        assertThat(demanded(release.promises("java"), today.get("java")))
                .as("abstract methods that %s did not have; give each a default body", release)
                .isEmpty();
    }

    @Test
    void aLostMethodAChangedOneAndANewDemandAreSeenAndAnAdditionIsNot() {
        List<String> before = lines(Before.class);
        Set<String> after = Set.copyOf(lines(After.class));
        assertThat(lost(before, after)).containsExactlyInAnyOrder("T: int lost()", "T: List<String> changed()");
        assertThat(demanded(before, after)).containsExactly("T: demands int demanded()");
    }

    private static List<String> lost(List<String> promised, Set<String> offered) {
        return promised.stream()
                .filter(line -> !line.contains(JavaSurface.DEMANDS) && !offered.contains(line))
                .toList();
    }

    private static List<String> demanded(List<String> promised, Set<String> offered) {
        return offered.stream()
                .filter(line -> line.contains(JavaSurface.DEMANDS) && !promised.contains(line))
                .filter(line -> promised.contains(line.replaceFirst(":.*", ": public")))
                .toList();
    }

    private static List<String> lines(Class<?> type) {
        return JavaSurface.of(type).map(line -> line.replaceFirst("[^:]*", "T")).toList();
    }

    public interface Before {
        int kept();

        int lost();

        default List<String> changed() {
            return List.of();
        }
    }

    public interface After {
        int kept();

        int demanded();

        default int added() {
            return 0;
        }

        default List<Integer> changed() {
            return List.of();
        }
    }
}
