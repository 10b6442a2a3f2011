package coda.lang.modules;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Diagnostic;
import coda.context.Source;
import coda.lang.syntax.TopLevelItem;
import coda.support.text.DiagnosticCollector;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModuleLoaderTest {
  private final DiagnosticCollector diagnostics = new DiagnosticCollector();

  private LoadedModules load(String main, Map<String, String> others) {
    Map<String, String> files = new HashMap<>(others);
    files.put("main.coda", main);
    return ModuleLoader.load(
        new Source("main.coda", main), "main.coda", SourceFolder.of(files), diagnostics);
  }

  /** Returns the app's own definitions, in the order that they run. */
  private static List<String> definitions(LoadedModules app) {
    return app.declarations().stream()
        .filter(part -> !part.module().inLibrary() && part.item() instanceof TopLevelItem.Define)
        .map(part -> ((TopLevelItem.Define) part.item()).span().text())
        .toList();
  }

  @Test
  void aModuleIsLoadedOnceWhereItIsFirstImported() {
    LoadedModules app =
        load(
            "let first = 0\nimport Left\nimport Right\nlet last = 4",
            Map.of(
                "left.coda",
                "import Base\nlet left = 2",
                "right.coda",
                "import Base\nlet right = 3",
                "base.coda",
                "let base = 1"));
    assertThat(diagnostics.sorted()).isEmpty();
    assertThat(definitions(app))
        .containsExactly(
            "let first = 0", "let base = 1", "let left = 2", "let right = 3", "let last = 4");
  }

  @ParameterizedTest
  @ValueSource(strings = {"smarthome", "smart_home", "smartHome", "SmartHome"})
  void aModulesFileMayBeSpeltInFourWays(String file) {
    assertThat(definitions(load("import SmartHome", Map.of(file + ".coda", "let x = 1"))))
        .containsExactly("let x = 1");
  }

  @Test
  void onlyTheLibraryModulesThatAreUsedAreLoaded() {
    assertThat(load("let x = 1", Map.of()).implicitImports()).isEmpty();
    assertThat(load("let x = Math.abs", Map.of()).implicitImports())
        .extracting(SourceModule::name)
        .containsExactly("Math");
  }

  @Test
  void aFileHidesTheLibraryModuleOfItsNameButCanImportIt() {
    LoadedModules app = load("import Device", Map.of("device.coda", "import Device\nlet own = 1"));
    assertThat(diagnostics.sorted()).isEmpty();
    assertThat(definitions(app)).containsExactly("let own = 1");
    assertThat(app.context().declarations()).isNotEmpty();
  }

  @Test
  void aCycleIsReportedWithItsPath() {
    load("import A", Map.of("a.coda", "import B", "b.coda", "import Main"));
    assertThat(diagnostics.sorted())
        .extracting(Diagnostic::message)
        .containsExactly(
            "imports form a cycle: main.coda imports a.coda imports b.coda imports main.coda");
  }

  @Test
  void anUnknownModuleIsReportedAtItsImport() {
    load("import Garden", Map.of());
    Diagnostic error = diagnostics.sorted().get(0);
    assertThat(error.code()).isEqualTo("unknown-module");
    assertThat(error.span().text()).isEqualTo("import Garden");
    assertThat(error.help()).isEqualTo("put garden.coda beside this file");
  }
}
