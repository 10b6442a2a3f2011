package coda.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** The rules of the code's layout. {@link CompatibilityTest} holds the promises made to users. */
class ArchitectureTest {
  /**
   * The packages of each module, in ArchUnit's patterns. The API's diagnostics are in the support
   * module, but keep the package {@code coda.context} that they were released in.
   */
  private static final List<List<String>> MODULES =
      List.of(
          List.of("coda.support..", "coda.context"),
          List.of("coda.context.*.."),
          List.of("coda.lang.."),
          List.of("coda.analysis.."),
          List.of("coda.vm.."),
          List.of("coda.openfeature"),
          List.of("coda.host.."),
          List.of("coda.cli.."));

  private static final JavaClasses CODA = ProductionClasses.ALL;

  @Test
  void aModuleImportsOnlyThoseAboveIt() {
    for (int i = 0; i < MODULES.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packagesOf(MODULES.subList(i, i + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packagesOf(MODULES.subList(i + 1, MODULES.size())))
          .check(CODA);
    }
  }

  @Test
  void everyPackageBelongsToAModule() {
    classes().should().resideInAnyPackage(packagesOf(MODULES)).check(CODA);
  }

  private static String[] packagesOf(List<List<String>> modules) {
    return modules.stream().flatMap(List::stream).toArray(String[]::new);
  }

  @Test
  void noTopLevelClassNameOccursTwice() {
    assertThat(CODA.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName))
        .filteredOn(name -> !name.equals("package-info"))
        .doesNotHaveDuplicates();
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("coda.(**)").should().beFreeOfCycles().check(CODA);
  }

  @Test
  void theAnalysisReadsHistoriesAndCoreAndNeverSyntax() {
    noClasses()
        .that()
        .resideInAPackage("coda.analysis..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "coda\\.lang\\.(?!history\\.|core\\.|code\\.Symbol|code\\.PlainType)[a-z]+\\..*")
        .check(CODA);
  }

  @Test
  void theVmRunsCoreAndNeverSyntax() {
    noClasses()
        .that()
        .resideInAnyPackage("coda.vm..", "coda.lang.core")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("coda\\.lang\\.(syntax\\..*|code\\.(?!Symbol|PlainType).*)")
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

  @Test
  void theApiMentionsNoInternalType() {
    Stream<String> mentioned =
        Pattern.compile("coda(\\.[a-z]+)+\\.[A-Z][\\w$]*")
            .matcher(String.join("\n", PublicApi.listing()))
            .results()
            .map(MatchResult::group);

    assertThat(mentioned).isSubsetOf(PublicApi.types().stream().map(Class::getName).toList());
  }

  @Test
  void everyPackageIsCheckedForNull() {
    assertThat(CODA).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
  }
}
