package coda.lang.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.lang.CompiledApp;
import coda.lang.Compiler;
import coda.lang.modules.SourceFolder;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each sample is a {@code .coda} resource, beside a {@code .core} file of what it elaborates to.
 */
class CoreTest {
  @ParameterizedTest
  @ValueSource(strings = {"data", "context", "advice"})
  void aSampleElaboratesToItsPinnedCore(String sample) throws IOException {
    CoreProgram core = compile(resource(sample + ".coda")).core();
    int prelude = compile("").core().declarations().size();
    List<CoreStatement> own = core.declarations().subList(prelude, core.declarations().size());
    assertThat(CorePrinter.print(own, core.entryPoints())).isEqualTo(resource(sample + ".core"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"data", "context", "advice"})
  void eachVariableIsBoundExactlyOnce(String sample) throws Exception {
    Inventory inventory = new Inventory();
    inventory.walk(compile(resource(sample + ".coda")).core(), false);
    assertThat(inventory.bound).doesNotHaveDuplicates().containsAll(inventory.used);
  }

  @Test
  void theDesignShowsTheCoreOfItsExample() throws IOException {
    String design = Files.readString(Path.of("../docs/design.md"));
    CoreProgram core = compile(design.split("```coda porch.coda\n")[1].split("```")[0]).core();

    assertThat(design)
        .contains("```core\n" + CorePrinter.print(core.declarations(), core.entryPoints()) + "```");
  }

  @Test
  void theSamplesHaveEveryKindOfNode() throws Exception {
    Inventory inventory = new Inventory();
    for (String sample : List.of("data", "context", "advice")) {
      inventory.walk(compile(resource(sample + ".coda")).core(), false);
    }
    assertThat(inventory.kinds)
        .containsAll(
            Stream.of(CoreExpr.class, CoreStatement.class, CorePattern.class)
                .flatMap(CoreTest::kindsOf)
                .toList());
  }

  @Test
  void aConsoleExpressionIsTheOnlyEntryPointAndSharesTheBindersOfTheApp() {
    CompiledApp app = compile("let answer = 42\nlet main () = ()\nevery 1s -> ()");
    CoreProgram core = Compiler.expression(app, new Source("input", "answer"), 0).core();

    assertThat(CorePrinter.print(core.declarations(), core.entryPoints()))
        .isEqualTo("(evaluate answer)\n");
    CoreExpr.Variable use =
        (CoreExpr.Variable) core.entryPoints(EntryPoint.Evaluation.class).get(0).body();
    assertThat(app.core().declarations())
        .anyMatch(
            each ->
                each instanceof CoreStatement.Let let
                    && let.pattern().equals(new CorePattern.Bind(use.binder())));
  }

  @Test
  void aConsoleExpressionBringsTheLibraryModulesThatTheAppLacks() {
    Source input = new Source("input", "List.length [1]");
    assertThat(Compiler.expression(compile(""), input, 0).core().declarations()).isNotEmpty();
    assertThat(
            Compiler.expression(compile("let n = List.length [2]"), input, 0).core().declarations())
        .isEmpty();
  }

  /** Collects the kinds of node in a tree, and where it binds and uses variables. */
  private static final class Inventory {
    final Set<Class<?>> kinds = new HashSet<>();
    final List<Binder> bound = new ArrayList<>();
    final List<Binder> used = new ArrayList<>();

    void walk(Object node, boolean binds) throws ReflectiveOperationException {
      if (node instanceof Binder binder) {
        (binds ? bound : used).add(binder);
      } else if (node instanceof Map<?, ?> map) {
        walk(map.values(), binds);
      } else if (node instanceof Collection<?> items) {
        for (Object item : items) {
          walk(item, binds);
        }
      } else if (node instanceof CoreStatement.Export export) {
        bound.add(export.generic());
        used.add(export.instance());
      } else if (node != null && node.getClass().getPackage().equals(Binder.class.getPackage())) {
        kinds.add(node.getClass());
        for (RecordComponent part :
            node instanceof Record
                ? node.getClass().getRecordComponents()
                : new RecordComponent[0]) {
          walk(part.getAccessor().invoke(node), node instanceof TypeRep ? binds : !isUse(node));
        }
      }
    }

    private static boolean isUse(Object node) {
      return Stream.of(
              CoreExpr.Variable.class,
              CoreExpr.Instantiate.class,
              CoreExpr.Proceed.class,
              CoreExpr.TypeValue.class,
              FieldOffset.class,
              JoinPoint.class)
          .anyMatch(kind -> kind.isInstance(node));
    }
  }

  private static Stream<Class<?>> kindsOf(Class<?> type) {
    return type.isSealed()
        ? Stream.of(type.getPermittedSubclasses()).flatMap(CoreTest::kindsOf)
        : Stream.of(type);
  }

  private static CompiledApp compile(String text) {
    return Compiler.compile(new Source("app.coda", text), "app.coda", SourceFolder.NONE);
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = CoreTest.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
