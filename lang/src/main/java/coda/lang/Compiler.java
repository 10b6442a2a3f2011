package coda.lang;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.check.DependencyGraph;
import coda.context.check.FloatColumns;
import coda.context.check.SafetyCheck;
import coda.context.syntax.Clauses;
import coda.lang.code.Code;
import coda.lang.effects.HistoryExtractor;
import coda.lang.history.AppHistory;
import coda.lang.history.Case;
import coda.lang.history.ParameterCheck;
import coda.lang.infer.TypeInference;
import coda.lang.modules.LoadedModules;
import coda.lang.modules.ModuleLoader;
import coda.lang.modules.SourceFolder;
import coda.lang.syntax.FileParser;
import coda.lang.syntax.HandlerTrigger;
import coda.lang.syntax.TopLevelItem;
import coda.support.text.DiagnosticCollector;
import coda.support.text.ResourceGuard;
import java.util.List;
import java.util.stream.IntStream;

/** Compiles an app. Each method throws {@link DiagnosticException} with all the errors it finds. */
public final class Compiler {
  private Compiler() {}

  /**
   * Compiles a source and what it imports. Takes the name of its own file in the folder, which a
   * cycle would import.
   */
  public static CompiledApp compile(Source source, String file, SourceFolder folder) {
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    return ResourceGuard.guard(
        Span.startOf(source),
        () -> pipeline(source, ModuleLoader.load(source, file, folder, diagnostics), diagnostics));
  }

  /**
   * Compiles an expression in the scope at the end of an app. In the result, it is the only handler
   * of the code, and the start of the behaviour; and the types are its own.
   */
  public static CompiledApp expression(CompiledApp app, Source source, int offset) {
    return ResourceGuard.guard(
        Span.startOf(source),
        () -> {
          DiagnosticCollector diagnostics = new DiagnosticCollector();
          CompiledApp whole =
              pipeline(
                  source,
                  ModuleLoader.extend(
                      app.assembly(), FileParser.expression(source, offset), diagnostics),
                  diagnostics);
          AppHistory.Handler expression = whole.behaviour().handlers().get(0);
          // The running code was lowered for the types that the app has by itself.
          boolean retypes =
              !whole.context().own().equals(app.context().own())
                  || whole.code().floats().stream()
                      .anyMatch(
                          variable ->
                              variable.span().source() != source
                                  && !app.code().floats().contains(variable));
          if (retypes) {
            throw new DiagnosticException(
                Diagnostic.error(
                    "column-type",
                    expression.span(),
                    "this would give the app a new predicate, or one of its columns another type",
                    "use the predicates that the app has, with values of their types"));
          }
          if (!whole.code().layout().agreesWith(app.code().layout())
              || !whole.code().weaving().agreesWith(app.code().weaving())) {
            throw new DiagnosticException(
                Diagnostic.error(
                    "type-mismatch",
                    expression.span(),
                    "this would fix a type that the app leaves open, and was not compiled for",
                    "give the definition whose type has a '_a a parameter, so that it is polymorphic"));
          }
          return new CompiledApp(
              source,
              whole.assembly(),
              app.context(),
              whole.code(),
              new AppHistory(expression.trigger().body(), List.of()),
              whole.types(),
              List.of());
        });
  }

  private static CompiledApp pipeline(
      Source source, LoadedModules app, DiagnosticCollector diagnostics) {
    diagnostics.stopOnErrors();

    Clauses context = app.context();
    SafetyCheck.check(context, diagnostics);
    new DependencyGraph(context.rules()).checkStratified(diagnostics);
    TypeInference.Result typed = TypeInference.infer(app, context, diagnostics);
    diagnostics.stopOnErrors();

    FloatColumns floats = typed.context().floats();
    HistoryExtractor.Result histories =
        HistoryExtractor.extract(
            typed.start(),
            typed.handlers(),
            typed.guards(),
            goal -> floats.marked(typed.code().typed(goal)),
            Span.startOf(source),
            diagnostics);
    AppHistory behaviour = behaviour(histories, typed.code());
    ParameterCheck.check(behaviour, Span.startOf(source), diagnostics);
    diagnostics.stopOnErrors();

    return new CompiledApp(
        source, app, typed.context(), typed.code(), behaviour, typed.types(), diagnostics.sorted());
  }

  private static AppHistory behaviour(HistoryExtractor.Result histories, Code code) {
    return new AppHistory(
        histories.start(),
        IntStream.range(0, code.handlers().size())
            .mapToObj(i -> handler(histories.handlers().get(i), code.handlers().get(i)))
            .toList());
  }

  private static AppHistory.Handler handler(Case trigger, TopLevelItem.Handler handler) {
    return new AppHistory.Handler(
        trigger,
        handler.cause() instanceof HandlerTrigger.Timer timer ? timer.period() : null,
        handler.cause() instanceof HandlerTrigger.Arrival arrival ? arrival.event().text() : null,
        handler.span());
  }
}
