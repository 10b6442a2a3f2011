package coda.lang;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.check.Floats;
import coda.context.check.RuleGraph;
import coda.context.check.Safety;
import coda.context.syntax.Clauses;
import coda.context.text.Diagnostics;
import coda.context.text.Resources;
import coda.lang.code.Code;
import coda.lang.effects.Extractor;
import coda.lang.history.Behaviour;
import coda.lang.history.Case;
import coda.lang.history.ParameterCheck;
import coda.lang.infer.Inference;
import coda.lang.modules.Assembly;
import coda.lang.modules.Folder;
import coda.lang.modules.Loader;
import coda.lang.syntax.Cause;
import coda.lang.syntax.FileParser;
import coda.lang.syntax.Item;
import java.util.List;
import java.util.stream.IntStream;

/** Compiles an app. Each method throws {@link DiagnosticException} with all the errors it finds. */
public final class Compiler {
  private Compiler() {}

  /**
   * Compiles a source and what it imports. Takes the name of its own file in the folder, which a
   * cycle would import.
   */
  public static CompiledApp compile(Source source, String file, Folder folder) {
    Diagnostics diagnostics = new Diagnostics();
    return Resources.guard(
        Span.startOf(source),
        () -> pipeline(source, Loader.load(source, file, folder, diagnostics), diagnostics));
  }

  /**
   * Compiles an expression in the scope at the end of an app. In the result, it is the only handler
   * of the code, and the start of the behaviour; and the types are its own.
   */
  public static CompiledApp expression(CompiledApp app, Source source, int offset) {
    return Resources.guard(
        Span.startOf(source),
        () -> {
          Diagnostics diagnostics = new Diagnostics();
          CompiledApp whole =
              pipeline(
                  source,
                  Loader.extend(app.assembly(), FileParser.expression(source, offset), diagnostics),
                  diagnostics);
          Behaviour.Handler expression = whole.behaviour().handlers().get(0);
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
              new Behaviour(expression.trigger().body(), List.of()),
              whole.types(),
              List.of());
        });
  }

  private static CompiledApp pipeline(Source source, Assembly app, Diagnostics diagnostics) {
    diagnostics.stopOnErrors();

    Clauses context = app.context();
    Safety.check(context, diagnostics);
    new RuleGraph(context.rules()).checkStratified(diagnostics);
    Inference.Result typed = Inference.infer(app, context, diagnostics);
    diagnostics.stopOnErrors();

    Floats floats = typed.context().floats();
    Extractor.Result histories =
        Extractor.extract(
            typed.start(),
            typed.handlers(),
            typed.guards(),
            goal -> floats.marked(typed.code().typed(goal)),
            Span.startOf(source),
            diagnostics);
    Behaviour behaviour = behaviour(histories, typed.code());
    ParameterCheck.check(behaviour, Span.startOf(source), diagnostics);
    diagnostics.stopOnErrors();

    return new CompiledApp(
        source, app, typed.context(), typed.code(), behaviour, typed.types(), diagnostics.sorted());
  }

  private static Behaviour behaviour(Extractor.Result histories, Code code) {
    return new Behaviour(
        histories.start(),
        IntStream.range(0, code.handlers().size())
            .mapToObj(i -> handler(histories.handlers().get(i), code.handlers().get(i)))
            .toList());
  }

  private static Behaviour.Handler handler(Case trigger, Item.Handler handler) {
    return new Behaviour.Handler(
        trigger,
        handler.cause() instanceof Cause.Timer timer ? timer.period() : null,
        handler.cause() instanceof Cause.Arrival arrival ? arrival.event().text() : null,
        handler.span());
  }
}
