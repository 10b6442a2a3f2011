package coda.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import coda.vm.Internal;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.List;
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
  void theVmNeedsNoLibraryOfTheCommandLine() {
    noClasses()
        .that()
        .resideOutsideOfPackages("coda.cli..", "coda.host..", "coda.analysis.draw")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", "io.vertx..", "org.eclipse..", "coda.analysis.draw")
        .check(CODA);
  }

  @Test
  void theApiExposesOnlyRootPackages() {
    for (JavaClass type : CODA.that(resideInAPackage("coda.vm"))) {
      Class<?> api = type.reflect();
      boolean internal =
          Stream.concat(Stream.of(type), type.getEnclosingClass().stream())
              .anyMatch(each -> each.isAnnotatedWith(Internal.class));
      if (java.lang.reflect.Modifier.isPublic(api.getModifiers()) && !internal) {
        Stream<Executable> members =
            Stream.concat(Stream.<Method>of(api.getMethods()), Stream.of(api.getConstructors()));
        assertThat(members.map(Executable::toGenericString))
            .noneMatch(signature -> signature.matches(".*coda\\.[a-z]+\\.[a-z]+\\..*"));
      }
    }
  }

  @Test
  void everyPackageIsCheckedForNull() {
    assertThat(CODA).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
  }
}
