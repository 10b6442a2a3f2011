package coda.lang.infer;

import static java.util.Objects.requireNonNull;

import coda.context.Source;
import coda.context.Span;
import coda.context.check.SafetyCheck;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import coda.lang.code.Symbol;
import coda.lang.effects.Effect;
import coda.lang.effects.EffectKind;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Operator;
import coda.lang.syntax.Pattern;
import coda.lang.types.ScalarType;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The typing rules of what touches the context: goals, facts, variations and dispatch. */
final class ContextRules {
  /** What follows the last case of a dispatch. */
  private static final Effect NO_CASES =
      Effect.of(new EffectKind.Cases(null, Span.startOf(new Source("", ""))));

  /** What a {@code proceed} in the case at hand gives, and the cases that it tries. */
  private record Proceeding(Expr.Variation variation, Type result, Effect cases) {}

  private static final String ONE_TYPE = "all cases have one type";

  private @Nullable Proceeding proceeding;
  private final Map<Object, Span> origins = new HashMap<>();
  private final InferenceState state;
  private final PatternChecker patterns;
  private final Function<Expr, Typed> infer;

  ContextRules(InferenceState state, PatternChecker patterns, Function<Expr, Typed> infer) {
    this.state = state;
    this.patterns = patterns;
    this.infer = infer;
  }

  /** What the {@code $} terms of one goal or fact are, may be, and do. */
  private record Splices(
      List<ScalarType> scalarTypes, List<Effect> values, List<Effect> histories) {}

  private Splices splices(List<Expr> expressions) {
    Splices splices = new Splices(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (Expr expr : expressions) {
      Typed typed = infer.apply(expr);
      ScalarType scalarType = ScalarType.any();
      Type.Applied scalar =
          state.viewScalar(
              typed.type(), scalarType, expr.span(), "a column holds an int, a float or a string");
      boolean intLiteral = expr instanceof Expr.Scalar literal && literal.value() instanceof Long;
      splices.scalarTypes.add(intLiteral ? ScalarType.number() : scalarType);
      splices.values.add(scalar.effect());
      splices.histories.add(typed.effect());
    }
    return splices;
  }

  /** Checks a case whose value goes where a type is expected, and returns its effect. */
  Effect guarded(Expr.Case each, Type result, String help) {
    return guarded(each, false, result, help);
  }

  Effect guarded(Expr.Case each, boolean ofAdvice, Type result, String help) {
    each.goal().literals().forEach(literal -> warnOfMissingDollars(literal.leaves()));
    Splices splices = splices(each.splices());
    SafetyCheck.check(
        each.binders().stream().map(b -> new Term.Variable(b.name(), true, b.span())).toList(),
        each.goal(),
        state.diagnostics);
    Map<String, ScalarType> scalarTypes = state.predicates.goal(each.goal(), splices.scalarTypes);
    for (Literal literal : each.goal().literals()) {
      for (Term leaf : literal.leaves()) {
        if (leaf instanceof Term.Splice splice) {
          state.splices.put(splice.span(), splices.scalarTypes.get(splice.index()));
        }
      }
    }
    Map<Pattern.Variable, Type> bound = new LinkedHashMap<>();
    for (Pattern.Variable binder : each.binders()) {
      ScalarType scalarType = requireNonNull(scalarTypes.get(binder.name()));
      state.goalVariables.put(binder, scalarType);
      bound.put(binder, state.computed(scalarType));
    }
    Typed body = state.scope().with(bound, () -> infer.apply(each.body()));
    state.expect(body.type(), result, BindingRules.resultSpan(each.body()), help);

    List<Effect> parts = new ArrayList<>(List.of(body.effect()));
    parts.addAll(splices.values);
    parts.addAll(splices.histories);
    Effect effect =
        Effect.of(
            new EffectKind.Guarded(
                each.goal(), each.splices().stream().map(this::origin).toList(), ofAdvice),
            parts);
    if (!splices.histories.stream().allMatch(Effect.SKIP::equals)) {
      state.guards.add(effect);
    }
    return effect;
  }

  /**
   * A bare word is a constant even where a variable has its name, which is rarely what was meant.
   */
  private void warnOfMissingDollars(List<Term> terms) {
    for (Term term : terms) {
      String word = term instanceof Term.Value ? term.span().text() : "";
      Scope.Value variable = state.scope().ownValue(word);
      if (variable != null && mayBeScalar(variable.scheme().instantiate(state.level))) {
        state.diagnostics.warning(
            "bare-word",
            term.span(),
            "this is the constant \"" + word + "\", and not the variable " + word,
            "write `$" + word + "` for the variable's value, or put the constant in quotes");
      }
    }
  }

  private static boolean mayBeScalar(Type type) {
    return !(type.resolved() instanceof Type.Applied applied)
        || applied.constructor() instanceof TypeConstructor.Scalar;
  }

  /** Returns the place of the first splice that is sure to have the same value as this one. */
  private Span origin(Expr splice) {
    return origins.computeIfAbsent(structure(splice), key -> splice.span());
  }

  /**
   * Returns a key that two expressions share if they apply the same operators and fields to the
   * same variables and literals. Anything else, such as a call, may give another value each time,
   * so its key is its own place.
   */
  private Object structure(Expr expr) {
    if (expr instanceof Expr.Use use
        && state.symbols.get(use.name()) instanceof Symbol.Variable variable) {
      return variable.binder();
    } else if (expr instanceof Expr.Scalar literal) {
      return literal.value();
    } else if (expr instanceof Expr.Annotated annotated) {
      return structure(annotated.value());
    } else if (expr instanceof Expr.Select select) {
      return List.of("field", select.label().text(), structure(select.record()));
    } else if (expr instanceof Expr.Negate negate) {
      return List.of("negate", structure(negate.operand()));
    } else if (expr instanceof Expr.Interpolation text) {
      return List.of("text", text.parts().stream().map(this::structure).toList());
    } else if (expr instanceof Expr.Binary binary && binary.operator() != Operator.PIPE) {
      return List.of(binary.operator(), structure(binary.left()), structure(binary.right()));
    }
    return expr.span();
  }

  Type variation(Expr.Variation expr, @Nullable String name) {
    Type.Applied type = Type.Applied.fresh(TypeConstructor.Builtin.VARIATION, state.level);
    List<Effect> cases =
        state
            .scope()
            .with(
                patterns.irrefutable(expr.parameter(), type.argument(0)),
                () ->
                    expr.proceeds()
                        ? proceedingCases(expr, name, type)
                        : expr.cases().stream()
                            .map(each -> guarded(each, type.argument(1), ONE_TYPE))
                            .toList());
    type.effect().include(Effect.of(new EffectKind.Cases(name, expr.span()), cases));
    return type;
  }

  /**
   * A {@code proceed} dispatches over the rest of its variation, and then over whatever is appended
   * to that.
   */
  private List<Effect> proceedingCases(
      Expr.Variation expr, @Nullable String name, Type.Applied type) {
    Proceeding outer = proceeding;
    List<Effect> cases = new ArrayList<>();
    List<Effect.Variable> rests = new ArrayList<>();
    Type following = type.argument(2);
    // These two variables become one, so what any case gives is what a proceed may.
    state.expect(type.argument(1), following, expr.span(), ONE_TYPE);
    for (Expr.Case each : expr.cases()) {
      rests.add(new Effect.Variable(state.level));
      proceeding =
          new Proceeding(
              expr,
              following,
              Effect.of(EffectKind.Plain.APPEND, rests.get(cases.size()), type.effects().get(1)));
      cases.add(guarded(each, type.argument(1), ONE_TYPE));
    }
    proceeding = outer;
    IntStream.range(0, cases.size())
        .forEach(
            i ->
                rests
                    .get(i)
                    .include(
                        Effect.of(
                            new EffectKind.Cases(name, expr.span()),
                            cases.subList(i + 1, cases.size()))));
    return cases;
  }

  Typed proceed(Expr.Proceed expr) {
    if (proceeding == null) {
      state.diagnostics.error(
          "misplaced-proceed",
          expr.span(),
          "`proceed` stands outside any case of a variation",
          "use it in a case of `variation` or `adapt`, to run the later cases");
      return Typed.pure(state.fresh());
    }
    state.symbols.put(expr.name(), new Symbol.Variable(proceeding.variation.dispatch()));
    return new Typed(
        proceeding.result, Effect.of(new EffectKind.Dispatch(expr.span()), proceeding.cases));
  }

  Typed dispatch(Expr.Dispatch expr) {
    Typed variation = infer.apply(expr.variation());
    Typed argument = infer.apply(expr.argument());
    Type.Applied type =
        state.view(
            variation.type(),
            TypeConstructor.Builtin.VARIATION,
            expr.variation().span(),
            "`#` runs a variation; for the result of a call, write `#(f x)`");
    state.expect(
        argument.type(),
        type.argument(0),
        expr.argument().span(),
        "pass what the variation takes: `#(v, argument)`");
    type.effects().get(1).include(NO_CASES);
    Effect dispatch = Effect.of(new EffectKind.Dispatch(expr.span()), type.effect());
    return new Typed(
        type.argument(1), Effect.sequence(variation.effect(), argument.effect(), dispatch));
  }

  Typed fact(Expr.FactOf expr, boolean defines) {
    warnOfMissingDollars(expr.atom().arguments());
    Splices splices = splices(expr.splices());
    state.predicates.written(expr.atom(), splices.scalarTypes, defines);
    Type.Applied type = Type.Applied.fresh(TypeConstructor.Builtin.FACT, state.level);
    type.effect().include(Effect.of(new EffectKind.FactOf(expr.atom()), splices.values));
    return new Typed(type, Effect.sequence(splices.histories));
  }

  Typed update(Expr.Update expr) {
    // A predicate that is only ever retracted is most likely misspelt, so that does not define it.
    return onFact(
        expr.fact(),
        expr.tell(),
        facts ->
            new Typed(
                Type.unit(), Effect.of(new EffectKind.Update(expr.tell(), expr.span()), facts)));
  }

  Typed scoped(Expr.Scoped expr) {
    return onFact(
        expr.fact(),
        true,
        facts -> {
          Typed body = infer.apply(expr.body());
          return new Typed(
              body.type(),
              Effect.of(new EffectKind.Scoped(expr.tell(), expr.span()), facts, body.effect()));
        });
  }

  /** Checks what computes a fact, and then what is done with the facts that it may be. */
  private Typed onFact(Expr expr, boolean defines, Function<Effect, Typed> action) {
    Typed fact = expr instanceof Expr.FactOf atom ? fact(atom, defines) : infer.apply(expr);
    Typed done =
        action.apply(
            state
                .view(
                    fact.type(),
                    TypeConstructor.Builtin.FACT,
                    expr.span(),
                    "make a fact with `fact name(…)`")
                .effect());
    return new Typed(done.type(), Effect.sequence(fact.effect(), done.effect()));
  }
}
