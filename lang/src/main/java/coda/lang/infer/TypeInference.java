package coda.lang.infer;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.host.AppContext;
import coda.context.host.GivenPredicates;
import coda.context.syntax.Clauses;
import coda.context.syntax.ColumnType;
import coda.context.syntax.HostParameter;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Watch;
import coda.lang.code.Code;
import coda.lang.code.Symbol;
import coda.lang.core.CallableFunction;
import coda.lang.effects.Effect;
import coda.lang.modules.LoadedModules;
import coda.lang.modules.SourceModule;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Statement;
import coda.lang.syntax.TopLevelItem;
import coda.lang.types.ScalarType;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypeParts;
import coda.lang.types.TypePrinter;
import coda.lang.types.TypeSize;
import coda.lang.types.TypedStatement;
import coda.support.text.DiagnosticCollector;
import coda.support.text.ResourceGuard;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the declarations of an app in order, and then the call of its {@code main}. */
public final class TypeInference {
  /**
   * What inference finds.
   *
   * @param start the effect of the declarations and of {@code main}
   * @param handlers the effect of each handler of the code, as a case
   * @param guards the cases whose splices must turn out to have no effect
   * @param types writes the types of the main file's names, one to a line
   */
  public record Result(
      AppContext context,
      Code code,
      Effect start,
      List<Effect> handlers,
      List<Effect> guards,
      TopLevelFunctions functions,
      Supplier<String> types) {}

  /**
   * A name whose type is listed. It is printed last, because later declarations may solve variables
   * in it.
   */
  private record ListedName(String name, Type type, Span span) {
    String line() {
      return (name.isEmpty() ? "" : name + " : ")
          + TypeSize.guard(span, () -> TypePrinter.signature(type))
          + "\n";
    }
  }

  private final LoadedModules app;
  private final InferenceState state;
  private final ExprChecker expressions;
  private final TypeDeclarations declarations;
  private final Map<SourceModule, Scope> scopes = new HashMap<>();
  private final List<Statement> statements = new ArrayList<>();
  private final List<TypedStatement> typedStatements = new ArrayList<>();
  private final List<TopLevelItem.Handler> handlers = new ArrayList<>();
  private final List<Effect> handlerEffects = new ArrayList<>();
  private final List<Symbol.Extern> externs = new ArrayList<>();
  private final List<ListedName> signatures = new ArrayList<>();

  private final Set<String> listedParameters = new HashSet<>();

  private final TopLevelFunctions functions;
  private @Nullable Expr mainCall;
  private @Nullable Expr evaluation;

  private TypeInference(LoadedModules app, DiagnosticCollector diagnostics) {
    this.app = app;
    this.functions = new TopLevelFunctions(Span.startOf(app.main().source()));
    this.state = new InferenceState(diagnostics, app.adviceUsage());
    this.expressions = new ExprChecker(state);
    this.declarations = new TypeDeclarations(state);
  }

  /**
   * Infers the types and effects of an app. Errors go to the collector, and the result is
   * meaningful only if there are none.
   *
   * @param app modules that loaded without errors
   * @param called functions that get a handler each, after the others, which stands for their calls
   * @throws DiagnosticException if a limit is passed, or there are too many errors to go on
   */
  public static Result infer(
      LoadedModules app,
      Clauses context,
      List<CallableFunction> called,
      DiagnosticCollector diagnostics) {
    return TypeSize.guard(
        Span.startOf(app.main().source()),
        () -> new TypeInference(app, diagnostics).run(context, called));
  }

  private Result run(Clauses context, List<CallableFunction> called) {
    state.predicates.checkContext(context);
    // Each scope lies within the prelude's, so that is made first.
    scopeOf(app.prelude());
    context.declaredParameters().forEach(this::bindToHost);
    app.declarations().forEach(this::declare);
    state.enter(scopeOf(app.main()));
    boolean evaluates =
        app.declarations().stream().anyMatch(part -> part.item() instanceof TopLevelItem.Evaluate);
    if (!evaluates) {
      callMain();
    }
    for (CallableFunction function : called) {
      withinSizeLimit(
          function.span(),
          () -> declareHandler(new CallRules(state, function).handler(scopeOf(app.prelude()))));
    }
    List<Watch> watches = state.predicates.watches();
    GivenPredicates given = GivenPredicates.of(context);
    AppContext typed =
        new AppContext(
            given.removedFrom(context).with(watches), state.predicates.finish(app), watches, given);
    Set<Pattern.Variable> floats = new HashSet<>(state.goalVariables.keySet());
    floats.removeIf(
        variable -> !requireNonNull(state.goalVariables.get(variable)).is(ColumnType.FLOAT));
    state.eventFields.finish(state.diagnostics);
    typedStatements.addAll(0, expressions.adviceRules.weaver.prologue());
    Code code =
        new Code(
            statements,
            mainCall,
            handlers,
            evaluation,
            state.symbols,
            floats,
            state.spliceTypes.entrySet().stream()
                .filter(splice -> splice.getValue().is(ColumnType.FLOAT))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet()),
            externs,
            state.events.symbols(),
            state.events.emitted,
            state.fieldIndexes.finish(),
            expressions.adviceRules.weaver.finish());
    EventRules events = state.events;
    List<ListedName> named = signatures;
    Span whole = Span.startOf(app.main().source());
    Supplier<String> types =
        () ->
            named.stream().map(ListedName::line).collect(joining())
                + (evaluates ? "" : TypeSize.guard(whole, events::describe));
    return new Result(
        typed,
        code,
        TypedStatement.sequence(typedStatements, Effect.SKIP),
        handlersUnderDlets(),
        state.guards,
        functions,
        types);
  }

  /** Every top-level {@code dlet} is in force for every handler, even one that stands before it. */
  private List<Effect> handlersUnderDlets() {
    UnaryOperator<Effect> underDlets = TypedStatement.underDlets(typedStatements);
    return handlerEffects.stream().map(trigger -> Effect.withBody(trigger, underDlets)).toList();
  }

  private Scope scopeOf(SourceModule file) {
    Scope scope = scopes.get(file);
    if (scope == null) {
      scope = new Scope(file, scopes.get(app.prelude()), state.diagnostics);
      scopes.put(file, scope);
      for (SourceModule module : app.implicitImports()) {
        scope.modules.put(module.name(), scopeOf(module));
      }
    }
    return scope;
  }

  private void declare(LoadedModules.Part part) {
    ResourceGuard.checkHeap(Span.startOf(app.main().source()));
    Scope scope = scopeOf(part.module());
    state.enter(scope);
    boolean inMainFile = part.module().equals(app.main());
    TopLevelItem item = part.item();
    if (item instanceof TopLevelItem.Import wanted) {
      scope.modules.put(wanted.module(), scopeOf(requireNonNull(part.imported())));
    } else if (item instanceof TopLevelItem.Types types) {
      withinSizeLimit(types.definitions().get(0).span(), () -> declarations.declare(types));
    } else if (item instanceof TopLevelItem.Event event) {
      withinSizeLimit(event.name().span(), () -> state.events.declare(event));
    } else if (item instanceof TopLevelItem.Extern extern) {
      withinSizeLimit(extern.span(), () -> declareExtern(extern, inMainFile));
    } else if (item instanceof TopLevelItem.Define define) {
      withinSizeLimit(define.span(), () -> define(define.statement(), inMainFile));
    } else if (item instanceof TopLevelItem.Handler handler) {
      withinSizeLimit(handler.header(), () -> declareHandler(handler));
    } else if (item instanceof TopLevelItem.Evaluate evaluate) {
      withinSizeLimit(evaluate.expression().span(), () -> declareEvaluation(evaluate.expression()));
    }
  }

  /** The host's cases of a parameter are its outermost {@code dlet}, wherever it is declared. */
  private void bindToHost(PredicateDeclaration parameter) {
    Span span = parameter.span();
    Expr value = new Expr.Use(new Name(null, HostParameter.VALUE, span));
    Expr.Case cases = new Expr.Case(HostParameter.goalOf(parameter), List.of(), value);
    state.enter(scopeOf(app.main()));
    define(new Statement.Dlet(parameter.predicate().name().substring(1), cases, span), true);
  }

  private void declareEvaluation(Expr expression) {
    Stream.of(handlers, handlerEffects, signatures).forEach(List::clear);
    Type type = new Type.Variable(1);
    signatures.add(new ListedName("", type, expression.span()));
    evaluation = expression;
    handlerEffects.add(expressions.bindings.evaluation(expression, type));
    finishDeclaration();
  }

  private void declareHandler(TopLevelItem.Handler handler) {
    handlers.add(handler);
    handlerEffects.add(expressions.bindings.handler(handler));
    finishDeclaration();
  }

  private void declareExtern(TopLevelItem.Extern item, boolean inMainFile) {
    Scope.Value value = declarations.declare(item);
    if (value.symbol() instanceof Symbol.Extern extern) {
      externs.add(extern);
    }
    if (inMainFile) {
      functions.hide(item.name());
      signatures.add(new ListedName(item.name(), value.scheme().instantiate(1), item.span()));
    }
  }

  private void define(Statement statement, boolean inMainFile) {
    TypedStatement step = expressions.bindings.statement(statement);
    statements.add(statement);
    typedStatements.add(step);
    finishDeclaration();
    if (inMainFile) {
      step.names().forEach((binder, type) -> functions.define(statement, binder, type));
      step.names()
          .forEach(
              (binder, type) -> signatures.add(new ListedName(binder.name(), type, binder.span())));
    }
    if (inMainFile
        && statement instanceof Statement.Dlet dlet
        && listedParameters.add(dlet.parameter())) {
      signatures.add(
          new ListedName(
              "~" + dlet.parameter(), state.parameterType(dlet.parameter()), dlet.span()));
    }
  }

  /** Ends a top-level declaration. Arithmetic whose type is still unknown defaults to int. */
  private void finishDeclaration() {
    if (state.arithmeticTypes.stream().anyMatch(scalarType -> scalarType.candidateCount() > 1)) {
      state.predicates.propagate();
      state.arithmeticTypes.forEach(
          scalarType -> scalarType.unify(ScalarType.of(scalarType.defaulted())));
    }
    state.comparisons.forEach(
        (span, type) -> {
          if (holdsCode(type)) {
            state.diagnostics.error(
                "compares-functions",
                span,
                "functions and variations cannot be compared",
                "compare their results, or names that you give them");
          }
        });
    state.fieldIndexes.finishDeclaration();
    state.typeArguments.finishDeclaration();
    state.arithmeticTypes.clear();
    state.comparisons.clear();
    state.annotationVariables.clear();
  }

  private static boolean holdsCode(Type type) {
    return TypeParts.reachable(type, true).stream()
        .anyMatch(
            part ->
                part instanceof Type.Applied applied
                    && (applied.constructor() == TypeConstructor.Builtin.FUNCTION
                        || applied.constructor() == TypeConstructor.Builtin.VARIATION));
  }

  private void callMain() {
    Scope.Value main = state.scope().ownValue("main");
    if (main == null) {
      return;
    }
    Span span =
        main.symbol() instanceof Symbol.Variable variable
            ? variable.binder().span()
            : Span.startOf(app.main().source());
    withinSizeLimit(
        span,
        () -> {
          int errors = state.diagnostics.errorCount();
          Type.Applied wanted = Type.function(Type.unit(), state.fresh(), new Effect.Variable(1));
          state.expect(
              main.scheme().instantiate(1),
              wanted,
              span,
              "main is called with (): write `let main () = …`");
          if (state.diagnostics.errorCount() == errors) {
            Expr call =
                new Expr.Apply(
                    new Expr.Use(new Name(null, "main", span)),
                    List.of(new Expr.Tuple(List.of(), span)),
                    span);
            mainCall = call;
            typedStatements.add(
                expressions.bindings.statement(
                    new Statement.Let(new Pattern.Wildcard(span), call)));
            finishDeclaration();
          }
        });
  }

  private static void withinSizeLimit(Span declaration, Runnable check) {
    TypeSize.guard(
        declaration,
        () -> {
          check.run();
          return true;
        });
  }
}
