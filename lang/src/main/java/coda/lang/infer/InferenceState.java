package coda.lang.infer;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import coda.lang.advice.JoinPoints;
import coda.lang.advice.TypeArguments;
import coda.lang.code.Symbol;
import coda.lang.effects.Effect;
import coda.lang.effects.EffectKind;
import coda.lang.layout.FieldIndexAssignment;
import coda.lang.layout.PlainTypes;
import coda.lang.syntax.AdviceUsage;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.types.DataType;
import coda.lang.types.ScalarType;
import coda.lang.types.Subtyping;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypeMismatch;
import coda.lang.types.TypeScheme;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The mutable state that all typing rules share: the current scope and level, and the results so
 * far.
 */
final class InferenceState {

  final DiagnosticCollector diagnostics;
  final PredicateChecker predicates;
  final EventRules events = new EventRules(this);
  final FieldIndexAssignment fieldIndexes = new FieldIndexAssignment();
  final EventFieldCheck eventFields = new EventFieldCheck();
  final TypeArguments typeArguments = new TypeArguments();
  final JoinPoints joinPoints;
  final Map<Name, Symbol> symbols = new HashMap<>();
  final Map<Pattern.Variable, ScalarType> goalVariables = new HashMap<>();

  /** The type of each splice of a goal, by its place. */
  final Map<Span, ScalarType> spliceTypes = new HashMap<>();

  /** The cases with splices, which are checked for effects once those are known. */
  final List<Effect> guards = new ArrayList<>();

  /** The {@code 'a}s of annotations. Their scope is one top-level declaration. */
  final Map<String, Type> annotationVariables = new HashMap<>();

  /**
   * The types of arithmetic in this top-level declaration. Those still unknown at its end default
   * to int.
   */
  final List<ScalarType> arithmeticTypes = new ArrayList<>();

  /** The types compared in this top-level declaration. At its end, they must hold no functions. */
  final Map<Span, Type> comparisons = new LinkedHashMap<>();

  private final Map<String, Type> parameters = new HashMap<>();
  private @Nullable Scope scope;

  /** The depth of {@code let} nesting, which new type variables get as their level. */
  int level;

  InferenceState(DiagnosticCollector diagnostics, AdviceUsage adviceUsage) {
    this.joinPoints = new JoinPoints(adviceUsage, typeArguments);
    this.diagnostics = diagnostics;
    this.predicates = new PredicateChecker(diagnostics);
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

  Effect.Variable effectVariable(Effect bound) {
    return new Effect.Variable(level).include(bound);
  }

  /** Returns the type of a scalar whose value is known only at run time. */
  Type computedScalar(ScalarType scalarType) {
    return Type.scalar(scalarType, effectVariable(Effect.COMPUTED));
  }

  Type literalType(Object value) {
    if (value instanceof Boolean) {
      return Type.bool();
    }
    ColumnType number = value instanceof Long ? ColumnType.INT : ColumnType.FLOAT;
    ScalarType scalarType = ScalarType.of(value instanceof String ? ColumnType.STRING : number);
    return Type.scalar(
        scalarType, effectVariable(Effect.of(new EffectKind.Known(Constant.of(value)))));
  }

  /** A parameter has one type in an app, which level 0 keeps from being generalised. */
  Type parameterType(String name) {
    return parameters.computeIfAbsent(name, n -> new Type.Variable(0));
  }

  /**
   * Constrains a value's type to fit an expected type, and reports an error at the span if it
   * cannot.
   */
  void expect(Type actual, Type expected, Span span, String help) {
    Subtyping.constrain(actual, expected)
        .ifPresent(
            mismatch ->
                diagnostics.add(TypeErrorMessages.of(mismatch, actual, expected, span, help)));
  }

  /**
   * Returns a type as an application of a constructor. If it has another, reports that and returns
   * a fresh application, so that checking can go on.
   */
  Type.Applied expectConstructor(Type actual, TypeConstructor constructor, Span span, String help) {
    Type.Applied applied = Subtyping.asApplication(actual, constructor);
    if (applied == null) {
      applied = Type.Applied.fresh(constructor, level);
      reportMismatch(actual, applied, span, help);
    }
    return applied;
  }

  Type.Applied expectScalar(Type actual, ScalarType scalarType, Span span, String help) {
    return expectConstructor(actual, new TypeConstructor.Scalar(scalarType), span, help);
  }

  void reportMismatch(Type actual, Type expected, Span span, String help) {
    diagnostics.add(
        TypeErrorMessages.of(TypeMismatch.Structural.DIFFERS, actual, expected, span, help));
  }

  /** Returns a constructor's type: a function to its data type, or with no payload that type. */
  Type instantiate(Name use, DataType.Constructor constructor) {
    Type payload = constructor.payload();
    Type result = constructor.owner().self();
    symbols.put(use, PlainTypes.symbolOf(constructor));
    return TypeScheme.declared(
            payload == null ? result : Type.function(payload, result, effectVariable(Effect.SKIP)))
        .instantiate(level);
  }
}
