package coda.lang.infer;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.lang.code.PlainType;
import coda.lang.core.CallableFunction;
import coda.lang.layout.PlainTypes;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Statement;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypePrinter;
import coda.lang.types.TypeSize;
import coda.support.GraphAlgorithms;
import coda.support.Prose;
import coda.support.Spelling;
import coda.support.text.ResourceGuard;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The values that an app's main file has at its end, as functions to be called. Any thread may use
 * this.
 */
public final class TopLevelFunctions {
  private record Definition(Span span, Type type, List<Pattern> parameters) {}

  private final Span app;
  private final Map<String, Definition> definitions = new LinkedHashMap<>();

  TopLevelFunctions(Span app) {
    this.app = app;
  }

  /** Notes that a name now stands for an extern. */
  void hide(String name) {
    definitions.remove(name);
  }

  void define(Statement statement, Pattern.Variable name, Type type) {
    if (statement instanceof Statement.Let let && let.isGenericEvent()) {
      hide(name.name());
      return;
    }
    Expr value =
        statement instanceof Statement.LetRec group
            ? group.values().get(group.names().indexOf(name))
            : statement instanceof Statement.Let let ? let.value() : null;
    definitions.put(
        name.name(),
        new Definition(
            name.span(),
            type,
            value instanceof Expr.Lambda lambda ? lambda.parameters() : List.of()));
  }

  /** Tells whether a name is defined, whatever its type. */
  public boolean has(String name) {
    return definitions.containsKey(name);
  }

  /** Returns the names of those that can be called, in source order and without {@code main}. */
  public synchronized List<String> names() {
    return ResourceGuard.guard(
        app,
        () ->
            definitions.entrySet().stream()
                .filter(
                    each ->
                        !each.getKey().equals("main") && isCallable(partsOf(each.getValue().type)))
                .map(Map.Entry::getKey)
                .toList());
  }

  /**
   * Returns a function by its name.
   *
   * @throws DiagnosticException if there is no such function, or its type is not plain
   */
  public CallableFunction get(String name) {
    Definition definition = definitions.get(name);
    if (definition == null) {
      List<String> known = names();
      throw new DiagnosticException(
          Diagnostic.error(
              "unknown-function",
              app,
              app.file() + " has no top-level function `" + name + "`",
              Spelling.suggest(
                  name,
                  known,
                  known.isEmpty()
                      ? "define it with `let`"
                      : "it has " + Prose.list(known, "and"))));
    }
    return ResourceGuard.guard(
        definition.span, () -> TypeSize.guard(definition.span, () -> describe(name, definition)));
  }

  private synchronized CallableFunction describe(String name, Definition definition) {
    List<Type> parts = partsOf(definition.type);
    String signature = TypePrinter.signature(definition.type);
    if (parts.size() < 2) {
      throw new DiagnosticException(
          Diagnostic.error(
              "call-type",
              definition.span,
              "`" + name + "` cannot be called, since its type is " + signature,
              "give it a parameter: `let " + name + " () = …`"));
    }
    if (!isCallable(parts)) {
      throw new DiagnosticException(
          Diagnostic.error(
              "call-type",
              definition.span,
              "a call takes and returns plain data, but the type of `" + name + "` is " + signature,
              "use numbers, strings and bools, and tuples, lists, records and data types of them; state an open type, as in `(x : int)`"));
    }
    List<PlainType> plain = parts.stream().map(PlainTypes::of).toList();
    int arity = plain.size() - 1;
    return new CallableFunction(
        name,
        definition.span,
        plain.subList(0, arity),
        plain.get(arity),
        signature,
        labels(definition.parameters, arity));
  }

  private static List<String> labels(List<Pattern> parameters, int arity) {
    List<String> labels = new ArrayList<>();
    for (int i = 0; i < arity; i++) {
      Pattern parameter = i < parameters.size() ? parameters.get(i) : null;
      while (parameter instanceof Pattern.Annotated annotated) {
        parameter = annotated.pattern();
      }
      labels.add(
          parameter instanceof Pattern.Variable variable && !labels.contains(variable.name())
              ? variable.name()
              : "argument " + (i + 1));
    }
    return labels;
  }

  private static boolean isCallable(List<Type> parts) {
    return parts.size() > 1
        && parts.stream().allMatch(part -> PlainTypes.isPlainWhenClosed(part) && isFinite(part));
  }

  /** An inferred record may hold itself, which no plain type can say. */
  private static boolean isFinite(Type type) {
    Function<Type, List<Type>> arguments =
        each ->
            each instanceof Type.Applied applied
                ? applied.arguments().stream().map(Type::resolved).toList()
                : List.of();
    return GraphAlgorithms.components(
            GraphAlgorithms.reachable(List.of(type.resolved()), arguments), arguments)
        .stream()
        .allMatch(component -> component.size() == 1);
  }

  /** Returns the parameters of a curried function, and then its result. */
  static List<Type> partsOf(Type type) {
    List<Type> parts = new ArrayList<>();
    Type result = type.resolved();
    while (result instanceof Type.Applied arrow
        && arrow.constructor() == TypeConstructor.Builtin.FUNCTION) {
      parts.add(arrow.argument(0));
      result = arrow.argument(1).resolved();
    }
    parts.add(result);
    return parts;
  }
}
