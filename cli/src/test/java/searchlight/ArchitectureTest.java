package searchlight;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import searchlight.release.Release;
import searchlight.testing.Needs;

/** The arrows between modules and packages. A module's packages are those that its source folder has. */
class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("searchlight/testing/"))
            .importPackages("searchlight");

    private static final Map<String, List<String>> MAY_USE = Map.of(
            "core", List.of(),
            "kafka-schemas", List.of("core"),
            "gpu-udf", List.of("core"),
            "injector", List.of("core", "kafka-schemas"),
            "flink-jobs", List.of("core", "kafka-schemas", "gpu-udf", "injector"),
            "cli", List.of("core", "kafka-schemas", "gpu-udf", "injector", "flink-jobs"));

    @Test
    void aModuleUsesOnlyThoseBelowIt() throws IOException {
        for (String module : MAY_USE.keySet()) {
            for (String other : MAY_USE.keySet()) {
                if (!other.equals(module) && !MAY_USE.get(module).contains(other)) {
                    noClasses()
                            .that(areIn(module))
                            .should()
                            .dependOnClassesThat(areIn(other))
                            .check(CODE);
                }
            }
        }
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("searchlight.(**)").should().beFreeOfCycles().check(CODE);
    }

    @Test
    void theScienceKnowsNothingOfFlink() {
        noClasses()
                .that()
                .resideOutsideOfPackages("searchlight.job", "searchlight.operators", "searchlight.embedded")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.flink..")
                .check(CODE);
    }

    @Test
    void theScienceAndTheOperatorsKnowNothingOfKafka() {
        noClasses()
                .that()
                .resideOutsideOfPackages("searchlight.kafka", "searchlight.job", "searchlight.embedded")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "org.apache.avro..")
                .check(CODE);
    }

    @Test
    void oneClassMakesTheNativeCallsForRings() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.SystemV(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.sun.jna..")
                .check(CODE);
    }

    /**
     * A public name can never be taken back, so a released one stays. Flink needs the records of its state public, and
     * loads the others by name.
     */
    @Test
    void aClassIsPublicOnlyIfAnotherPackageNeedsIt() throws IOException {
        List<Release> releases = Release.all();
        assertThat(CODE.stream()
                        .filter(type ->
                                type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                        .filter(type -> type.getDirectDependenciesToSelf().stream()
                                .allMatch(use ->
                                        use.getOriginClass().getPackageName().equals(type.getPackageName())))
                        .filter(type -> releases.stream().noneMatch(release -> release.published(type.getName())))
                        .map(JavaClass::getSimpleName))
                .isSubsetOf("Heard", "LaneMark", "LaneState", "Waiting", "LocalPrometheus", "SearchJob");
    }

    @Test
    void noClassIsNamedForNothingInParticular() {
        noClasses().should().haveNameMatching(".*(Utils?|Helper|Manager)").check(CODE);
    }

    @Test
    void everyPackageSaysWhatItIsFor() throws IOException {
        for (String module : MAY_USE.keySet()) {
            assertThat(folders(module))
                    .isNotEmpty()
                    .allSatisfy(folder ->
                            assertThat(folder.resolve("package-info.java")).exists());
        }
    }

    private static DescribedPredicate<JavaClass> areIn(String module) throws IOException {
        return JavaClass.Predicates.resideInAnyPackage(folders(module).stream()
                .map(folder -> "searchlight." + folder.getFileName() + "..")
                .toArray(String[]::new));
    }

    private static List<Path> folders(String module) throws IOException {
        try (Stream<Path> folders = Files.list(Needs.project().resolve(module + "/src/main/java/searchlight"))) {
            return folders.toList();
        }
    }
}
