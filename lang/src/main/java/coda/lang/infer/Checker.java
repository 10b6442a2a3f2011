package coda.lang.infer;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.context.support.Prose;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import coda.context.text.Diagnostics;
import coda.lang.code.Symbol;
import coda.lang.effects.Effect;
import coda.lang.effects.Label;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.types.DataType;
import coda.lang.types.Flow;
import coda.lang.types.Former;
import coda.lang.types.Kind;
import coda.lang.types.Scheme;
import coda.lang.types.Type;
import coda.lang.types.TypePrinter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the parts of inference share: where it is in the app, and what it has found so far. */
final class Checker {
  private static final int LONGEST_TYPE_SHOWN = 300;

  final Diagnostics diagnostics;
  final Columns columns;
  final Map<Name, Symbol> symbols = new HashMap<>();
  final Map<Pattern.Variable, Kind> goalVariables = new HashMap<>();

  /** The cases with splices, which are checked for effects once those are known. */
  final List<Effect> guards = new ArrayList<>();

  /** The {@code 'a}s of annotations, which reach over one top-level declaration. */
  final Map<String, Type> annotationVariables = new HashMap<>();

  /** What can be decided only at the end of the top-level declaration. */
  final List<Kind> operands = new ArrayList<>();

  final Map<Span, Type> comparisons = new LinkedHashMap<>();

  private final Map<String, Type> parameters = new HashMap<>();
  private @Nullable Scope scope;
  int level;

  Checker(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    this.columns = new Columns(diagnostics);
  }

  Scope scope() {
    return requireNonNull(scope);
  }

  void enter(Scope file) {
    scope = file;
  }

  Type fresh() {
    return new Type.Variable(level);
  }

  Effect.Variable effect(Effect bound) {
    return new Effect.Variable(level).include(bound);
  }

  /** Returns the type of a scalar whose value only the run can tell. */
  Type computed(Kind kind) {
    return Type.scalar(kind, effect(Effect.COMPUTED));
  }

  Type literal(Object value) {
    if (value instanceof Boolean) {
      return Type.bool();
    }
    ColumnType number = value instanceof Long ? ColumnType.INT : ColumnType.FLOAT;
    Kind kind = Kind.of(value instanceof String ? ColumnType.STRING : number);
    return Type.scalar(kind, effect(Effect.of(new Label.Known(Constant.of(value)))));
  }

  /** A parameter has one type in an app, which level 0 keeps from being generalised. */
  Type parameter(String name) {
    return parameters.computeIfAbsent(name, n -> new Type.Variable(0));
  }

  /** Lets the value at a place go where a type is expected, and reports it if it cannot. */
  void expect(Type actual, Type expected, Span span, String help) {
    Flow.Result result = Flow.of(actual, expected);
    if (result == Flow.Result.CIRCULAR) {
      diagnostics.error(
          "circular-type",
          span,
          "this would need a type that contains itself: " + contrast(actual, expected),
          "check for a missing or extra argument, or wrap the value in a data type");
    } else if (result == Flow.Result.DIFFERS) {
      mismatch(actual, expected, span, help);
    }
  }

  /** Returns a type's parts if it has a former, and otherwise reports it and makes some up. */
  Type.Applied view(Type actual, Former former, Span span, String help) {
    Type.Applied view = Flow.view(actual, former);
    if (view == null) {
      view = Type.Applied.fresh(former, level);
      mismatch(actual, view, span, help);
    }
    return view;
  }

  Type.Applied viewScalar(Type actual, Kind kind, Span span, String help) {
    return view(actual, new Former.Scalar(kind), span, help);
  }

  void mismatch(Type actual, Type expected, Span span, String help) {
    diagnostics.error(
        "type-mismatch", span, contrast(actual, expected), hint(actual, expected).orElse(help));
  }

  private static String contrast(Type actual, Type expected) {
    TypePrinter printer = TypePrinter.forMessage();
    String wanted = Prose.shortened(printer.print(expected), LONGEST_TYPE_SHOWN);
    String found = Prose.shortened(printer.print(actual), LONGEST_TYPE_SHOWN);
    return "expected "
        + wanted
        + ", found "
        + (found.equals(wanted) ? "another type of that name" : found);
  }

  /** Recognises the slips whose remedy the two types give away. */
  private static Optional<String> hint(Type actual, Type expected) {
    if (!(actual.resolved() instanceof Type.Applied found
            && expected.resolved() instanceof Type.Applied wanted)
        || found.former().equals(wanted.former())) {
      return Optional.empty();
    }
    if (found.former() instanceof Former.Scalar a && wanted.former() instanceof Former.Scalar b) {
      if (b.kind().is(ColumnType.STRING)) {
        return Optional.of("make a string of it with `show`, or insert it with \"${…}\"");
      }
      if (!a.kind().is(ColumnType.STRING)) {
        return Optional.of(
            "ints and floats do not mix: convert with `float` or `round`, or write 2.0 for 2");
      }
    }
    if (found.former() == Former.Builtin.FUNCTION && wanted.former() != Former.Builtin.VARIATION) {
      return Optional.of("this is a function: is an argument missing?");
    }
    return found.former() == Former.Builtin.VARIATION
        ? Optional.of("this is a variation: run it with `#v` or `#(v, argument)`")
        : Optional.empty();
  }

  /** Returns a constructor's type: a function to its data type, or with no payload that type. */
  Type instantiate(Name use, DataType.Constructor constructor) {
    Type payload = constructor.payload();
    Type result = constructor.owner().self();
    symbols.put(use, PlainTypes.symbolOf(constructor));
    return Scheme.declared(
            payload == null ? result : Type.function(payload, result, effect(Effect.SKIP)))
        .instantiate(level);
  }
}
