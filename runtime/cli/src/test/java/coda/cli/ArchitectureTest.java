package coda.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import coda.support.Internal;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> MODULES =
      List.of("context", "lang", "analysis", "vm", "host", "cli");
  private static final JavaClasses CODA =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("coda");

  @Test
  void aModuleImportsOnlyThoseAboveIt() {
    for (int i = 0; i < MODULES.size() - 1; i++) {
      String[] below =
          MODULES.stream()
              .skip(i + 1L)
              .map(module -> "coda." + module + "..")
              .toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage("coda." + MODULES.get(i) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(below)
          .check(CODA);
    }
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("coda.(**)").should().beFreeOfCycles().check(CODA);
  }

  @Test
  void theAnalysisReadsHistoriesAndNeverCode() {
    noClasses()
        .that()
        .resideInAPackage("coda.analysis..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("coda.lang.*..").and(not(resideInAPackage("coda.lang.history"))))
        .check(CODA);
  }

  @Test
  void theRuntimeKnowsNeitherTheApiNorItsDrivers() {
    noClasses()
        .that()
        .resideInAnyPackage("coda.vm.runtime", "coda.vm.interop")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("coda.vm", "coda.vm.simulation", "coda.vm.supervision")
        .check(CODA);
  }

  @Test
  void theVmNeedsNoLibraryOfTheCommandLine() {
    noClasses()
        .that()
        .resideOutsideOfPackages("coda.cli..", "coda.host..", "coda.analysis.graph")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", "io.vertx..", "org.eclipse..", "coda.analysis.graph")
        .check(CODA);
  }

  /** A line that leaves this file breaks somebody's program. */
  @Test
  void theApiIsWhatWasPromised() throws IOException {
    String members =
        api()
            .flatMap(
                type ->
                    Stream.of(
                            Stream.of(type.toGenericString()),
                            Stream.of(type.getFields()).map(Field::toGenericString),
                            Stream.<Executable>concat(
                                    Stream.of(type.getConstructors()),
                                    Stream.of(type.getDeclaredMethods()))
                                .filter(
                                    member ->
                                        Modifier.isPublic(member.getModifiers())
                                            && !member
                                                .getName()
                                                .matches("equals|hashCode|toString|valueOf|values"))
                                .map(Executable::toGenericString))
                        .flatMap(lines -> lines))
            .map(line -> line.replaceAll("public |java(\\.[a-z]+)+\\.", "") + "\n")
            .collect(joining());
    Set<String> offered = api().map(Class::getName).collect(Collectors.toSet());

    Transcript.pin(
        Path.of("src/test/api.txt"),
        members
            .lines()
            .sorted(Comparator.comparing(line -> line.replaceFirst("^[^(]* (?=coda)", "")))
            .collect(joining("\n", "", "\n")));
    assertThat(
            Pattern.compile("coda(\\.[a-z]+)+\\.[A-Z][\\w$]*")
                .matcher(members)
                .results()
                .map(MatchResult::group))
        .isSubsetOf(offered);
  }

  private static Stream<Class<?>> api() {
    return CODA.stream().<Class<?>>map(JavaClass::reflect).filter(ArchitectureTest::isApi);
  }

  private static boolean isApi(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && !type.isAnnotationPresent(Internal.class)
        && !type.getPackage().isAnnotationPresent(Internal.class)
        && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
  }

  @Test
  void everyPackageIsCheckedForNull() {
    assertThat(CODA).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
  }
}
