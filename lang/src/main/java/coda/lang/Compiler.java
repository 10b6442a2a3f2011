package coda.lang;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.check.DependencyGraph;
import coda.context.check.FloatColumns;
import coda.context.check.SafetyCheck;
import coda.context.host.AppContext;
import coda.context.syntax.Atom;
import coda.context.syntax.AtomPattern;
import coda.context.syntax.Clauses;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateScope;
import coda.context.syntax.Rule;
import coda.context.syntax.Watch;
import coda.lang.code.Code;
import coda.lang.core.CallableFunction;
import coda.lang.core.CoreProgram;
import coda.lang.effects.EffectKind;
import coda.lang.effects.HistoryExtractor;
import coda.lang.elaborate.Elaborator;
import coda.lang.history.AppHistory;
import coda.lang.history.Case;
import coda.lang.history.Equation;
import coda.lang.history.History;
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
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The front end: source in, a {@link CompiledApp} out. The phases are loading and parsing, the
 * checks of the Datalog context, type and effect inference, extraction of the history expression,
 * and elaboration to core.
 */
public final class Compiler {
  /** What the phases that apps and console expressions share have found. */
  private record Checked(TypeInference.Result typed, HistoryExtractor.Result histories) {}

  private Compiler() {}

  /**
   * Compiles a source and what it imports.
   *
   * @param file the source's own name in the folder, so that an import of it is seen as a cycle
   * @throws DiagnosticException with all the errors of the first phase that finds any
   */
  public static CompiledApp compile(Source source, String file, SourceFolder folder) {
    return ResourceGuard.guard(Span.startOf(source), () -> compileApp(source, file, folder));
  }

  /**
   * Compiles a console expression, which starts at an offset, in the scope at the end of an app. In
   * the result, the expression is the only entry point of the core, and the start of the history
   * expression; and the types are its own.
   *
   * @throws DiagnosticException if it has errors, or would change a type of the app
   */
  public static CompiledApp expression(CompiledApp app, Source source, int offset) {
    return ResourceGuard.guard(Span.startOf(source), () -> compileExpression(app, source, offset));
  }

  /**
   * Compiles an app again, with a handler that stands for the calls of each of some functions.
   *
   * @throws DiagnosticException if one does not exist, has a type that is not plain, can emit, or
   *     lacks a parameter
   */
  public static CompiledCalls calls(CompiledApp app, Collection<String> names) {
    List<CallableFunction> functions =
        new TreeSet<>(names).stream().map(app.functions()::get).toList();
    return ResourceGuard.guard(
        Span.startOf(app.source()),
        () -> new CompiledCalls(functions, compileCalls(app, functions)));
  }

  private static CompiledApp compileCalls(CompiledApp app, List<CallableFunction> functions) {
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    LoadedModules modules =
        ModuleLoader.reparse(
            app.modules(), app.context().given().declarations().keySet(), diagnostics);
    Checked checked = check(app.source(), modules, functions, diagnostics);
    TypeInference.Result typed = checked.typed;
    List<AppHistory.Handler> handlers =
        new ArrayList<>(history(checked.histories, typed.code()).handlers());
    int index = handlers.size() - functions.size();
    for (CallableFunction function : functions) {
      checkNoEmit(function, checked.histories.reach().get(1 + index).get(), diagnostics);
      handlers.set(index, call(function, handlers.get(index).trigger()));
      index++;
    }
    AppHistory history = new AppHistory(checked.histories.start(), handlers);
    checkParameters(history, app.source(), diagnostics);
    return new CompiledApp(
        app.source(),
        modules,
        typed.context().onCallHost(),
        typed.code(),
        Elaborator.app(typed.code()),
        List.of(),
        history,
        app.functions(),
        app.types(),
        List.of());
  }

  /** The history of a call never returns, so no later activation sees its updates. */
  private static AppHistory.Handler call(CallableFunction function, Case trigger) {
    Equation<History> body = new Equation<>(null, trigger.body().reads());
    body.define(new History.Sequence(List.of(trigger.body().body(), History.NEVER)));
    return new AppHistory.Handler(
        new Case(trigger.goal(), List.of(), body), null, function.name(), function.span(), true);
  }

  private static void checkNoEmit(
      CallableFunction function, List<EffectKind> reached, DiagnosticCollector diagnostics) {
    reached.stream()
        .filter(EffectKind.Emit.class::isInstance)
        .map(EffectKind.Emit.class::cast)
        .findFirst()
        .ifPresent(
            emit ->
                diagnostics.add(
                    Diagnostic.error(
                            "call-emit",
                            emit.span(),
                            "a call may not emit, but `" + function.name() + "` can get here",
                            "return the value, and let the caller emit it")
                        .withNote(function.span(), "this function is called")));
  }

  private static void checkGiven(Checked checked, DiagnosticCollector diagnostics) {
    if (checked.typed.context().given().isEmpty()) {
      return;
    }
    GivenDependenceCheck check = new GivenDependenceCheck(checked.typed.context(), diagnostics);
    List<Supplier<List<EffectKind>>> reach = checked.histories.reach();
    Code code = checked.typed.code();
    check.checkContext();
    check.checkCode(reach.get(0).get(), "the start", null);
    for (int i = 0; i < code.handlers().size(); i++) {
      check.checkCode(reach.get(1 + i).get(), "a handler", code.handlers().get(i).header());
    }
    if (code.evaluation() != null) {
      check.checkCode(reach.get(1).get(), "an expression", null);
    }
    diagnostics.stopOnErrors();
  }

  private static CompiledApp compileApp(Source source, String file, SourceFolder folder) {
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    LoadedModules modules = ModuleLoader.load(source, file, folder, diagnostics);
    Checked checked = check(source, modules, List.of(), diagnostics);
    checkGiven(checked, diagnostics);
    TypeInference.Result typed = checked.typed;
    AppHistory history = history(checked.histories, typed.code());
    checkParameters(history, source, diagnostics);
    CoreProgram core = Elaborator.app(typed.code());
    return new CompiledApp(
        source,
        modules,
        typed.context(),
        typed.code(),
        core,
        List.of(),
        history,
        typed.functions(),
        typed.types(),
        diagnostics.sorted());
  }

  private static CompiledApp compileExpression(CompiledApp app, Source source, int offset) {
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    PredicateScope scope = scopeAtEndOf(app);
    LoadedModules modules =
        ModuleLoader.extend(
            app.modules(), FileParser.expression(source, offset, scope), diagnostics);
    Checked checked = check(source, modules, List.of(), diagnostics);
    checkGiven(checked, diagnostics);
    TypeInference.Result typed = checked.typed;
    AppHistory history = new AppHistory(checked.histories.handlers().get(0).body(), List.of());
    checkParameters(history, source, diagnostics);
    checkTypesAreKept(app, typed, source);
    checkWatchesAreKept(app.context(), typed.context());
    CoreProgram core = Elaborator.evaluation(app.code(), typed.code());
    return new CompiledApp(
        source,
        modules,
        app.context(),
        typed.code(),
        core,
        app.core().declarations(),
        history,
        typed.functions(),
        typed.types(),
        List.of());
  }

  /** An expression can read those of the clock's predicates that the app does. */
  private static PredicateScope scopeAtEndOf(CompiledApp app) {
    Set<Predicate> own = app.context().own().keySet();
    Set<Predicate> system = app.context().system();
    PredicateScope ofFile = PredicateScope.of(app.modules().main().predicateQualifier(), own);
    return (written, place) ->
        ClockPredicate.writtenAs(written)
            .map(ClockPredicate::predicate)
            .filter(
                clock ->
                    system.contains(clock) && !system.contains(written) && !own.contains(written))
            .orElseGet(() -> ofFile.resolve(written, place));
  }

  private static Checked check(
      Source source,
      LoadedModules modules,
      List<CallableFunction> called,
      DiagnosticCollector diagnostics) {
    diagnostics.stopOnErrors();

    Clauses context = modules.context();
    SafetyCheck.check(context, diagnostics);
    new DependencyGraph(context.with(Watch.of(context.goals())).rules())
        .checkStratified(diagnostics);
    TypeInference.Result typed = TypeInference.infer(modules, context, called, diagnostics);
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
    return new Checked(typed, histories);
  }

  private static void checkParameters(
      AppHistory history, Source source, DiagnosticCollector diagnostics) {
    ParameterCheck.check(history, Span.startOf(source), diagnostics);
    diagnostics.stopOnErrors();
  }

  /**
   * The running app was compiled for the types that it has by itself. Inferring it again with an
   * expression at its end must give the same columns, field offsets and run-time types.
   */
  private static void checkTypesAreKept(
      CompiledApp app, TypeInference.Result extended, Source source) {
    Code code = extended.code();
    Span expression = requireNonNull(code.evaluation()).span();
    boolean changesColumns =
        !extended.context().own().equals(app.context().own())
            || code.floats().stream()
                .anyMatch(
                    variable ->
                        variable.span().source() != source
                            && !app.code().floats().contains(variable));
    if (changesColumns) {
      throw new DiagnosticException(
          Diagnostic.error(
              "column-type",
              expression,
              "this would give the app a new predicate, or one of its columns another type",
              "use the predicates that the app has, with values of their types"));
    }
    if (!code.layout().agreesWith(app.code().layout())
        || !code.weaving().agreesWith(app.code().weaving())) {
      throw new DiagnosticException(
          Diagnostic.error(
              "type-mismatch",
              expression,
              "this would fix a type that the app leaves open, and was not compiled for",
              "give the definition whose type has a '_a a parameter, so that it is polymorphic"));
    }
  }

  /** The running app has rules and memory only for the literals over time that it has itself. */
  private static void checkWatchesAreKept(AppContext app, AppContext extended) {
    List<Rule> running = Watch.rulesOf(app.watches());
    Set<Predicate> hidden = app.hidden().keySet();
    for (Watch watch : extended.watches()) {
      for (Rule rule : watch.rules()) {
        Atom wanted = rule.head();
        boolean defined =
            running.stream()
                .map(Rule::head)
                .anyMatch(
                    head ->
                        head.predicate().equals(wanted.predicate())
                            && AtomPattern.of(head).covers(wanted.constants()));
        if (!defined || !hidden.containsAll(watch.memory())) {
          throw new DiagnosticException(
              Diagnostic.error(
                  "unwatched",
                  (defined ? watch.rules().get(watch.rules().size() - 1).head() : wanted).span(),
                  "an expression can only use the literals over time that the app has",
                  "ask with `?-`, or add the literal to the app and `reload`"));
        }
      }
    }
  }

  private static AppHistory history(HistoryExtractor.Result histories, Code code) {
    return new AppHistory(
        histories.start(),
        IntStream.range(0, code.handlers().size())
            .mapToObj(i -> handler(histories.handlers().get(i), code.handlers().get(i)))
            .toList());
  }

  private static AppHistory.Handler handler(Case trigger, TopLevelItem.Handler handler) {
    return new AppHistory.Handler(
        trigger,
        handler.trigger() instanceof HandlerTrigger.Timer timer ? timer.schedule() : null,
        handler.trigger() instanceof HandlerTrigger.OnEvent onEvent ? onEvent.event().text() : null,
        handler.header(),
        false);
  }
}
