package coda.lang.infer;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import coda.context.text.Diagnostics;
import coda.lang.code.Symbol;
import coda.lang.effects.Effect;
import coda.lang.effects.Label;
import coda.lang.syntax.Aspects;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.types.Clash;
import coda.lang.types.DataType;
import coda.lang.types.Flow;
import coda.lang.types.Former;
import coda.lang.types.Kind;
import coda.lang.types.Scheme;
import coda.lang.types.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the parts of inference share: where it is in the app, and what it has found so far. */
final class Checker {

  final Diagnostics diagnostics;
  final Columns columns;
  final Events events = new Events(this);
  final Indexes indexes = new Indexes();
  final Flatness flatness = new Flatness();
  final TypeArguments types = new TypeArguments();
  final JoinPoints joinPoints;
  final Map<Name, Symbol> symbols = new HashMap<>();
  final Map<Pattern.Variable, Kind> goalVariables = new HashMap<>();

  /** The type of each splice of a goal, by its place. */
  final Map<Span, Kind> splices = new HashMap<>();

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

  Checker(Diagnostics diagnostics, Aspects aspects) {
    this.joinPoints = new JoinPoints(this, aspects);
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
    Flow.of(actual, expected)
        .ifPresent(clash -> diagnostics.add(Mismatch.of(clash, actual, expected, span, help)));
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
    diagnostics.add(Mismatch.of(Clash.Whole.DIFFERS, actual, expected, span, help));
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
