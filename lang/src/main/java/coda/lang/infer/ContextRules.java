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
import org.jspecify.annotations.Nullable;

/**
 * The typing rules of the constructs that read or change the context: goals, facts, variations and
 * dispatch.
 *
 * <p>The type of a variation carries its cases as an effect, and the type of a fact carries the
 * facts that it may be. A dispatch or a {@code tell} then puts that effect into the history.
 */
final class ContextRules {
  /** What follows the last case of a dispatch. */
  private static final Effect NO_CASES =
      Effect.of(new EffectKind.Cases(null, Span.startOf(new Source("", ""))));

  /** What a {@code proceed} in the current case returns, and the cases that it tries. */
  private record ProceedTarget(Expr.Variation variation, Type result, Effect cases) {}

  private static final String ONE_TYPE = "all cases have one type";

  private @Nullable ProceedTarget proceedTarget;
  private final Map<Object, Span> origins = new HashMap<>();
  private final InferenceState state;
  private final PatternChecker patterns;
  private final Function<Expr, Typed> infer;

  ContextRules(InferenceState state, PatternChecker patterns, Function<Expr, Typed> infer) {
    this.state = state;
    this.patterns = patterns;
    this.infer = infer;
  }

  /**
   * For each {@code $} term of a goal or fact: its type, its possible values, and the effect of
   * evaluating it.
   */
  private record TypedSplices(
      List<ScalarType> scalarTypes, List<Effect> values, List<Effect> effects) {}

  private TypedSplices splices(List<Expr> expressions) {
    TypedSplices splices =
        new TypedSplices(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (Expr expr : expressions) {
      Typed typed = infer.apply(expr);
      ScalarType scalarType = ScalarType.any();
      Type.Applied scalar =
          state.expectScalar(
              typed.type(), scalarType, expr.span(), "a column holds an int, a float or a string");
      boolean intLiteral = expr instanceof Expr.Scalar literal && literal.value() instanceof Long;
      splices.scalarTypes.add(intLiteral ? ScalarType.number() : scalarType);
      splices.values.add(scalar.effect());
      splices.effects.add(typed.effect());
    }
    return splices;
  }

  /**
   * Checks a goal and the body under it against an expected type, and returns the effect of the
   * case.
   */
  Effect checkCase(Expr.Case each, Type result, String help) {
    return checkCase(each, false, result, help);
  }

  Effect checkCase(Expr.Case each, boolean ofAdvice, Type result, String help) {
    each.goal().literals().forEach(literal -> warnOfMissingDollars(literal.leaves()));
    TypedSplices splices = splices(each.splices());
    SafetyCheck.check(
        each.binders().stream().map(b -> new Term.Variable(b.name(), true, b.span())).toList(),
        each.goal(),
        state.diagnostics);
    Map<String, ScalarType> scalarTypes =
        state.predicates.checkGoal(each.goal(), splices.scalarTypes);
    for (Literal literal : each.goal().literals()) {
      for (Term leaf : literal.leaves()) {
        if (leaf instanceof Term.Splice splice) {
          state.spliceTypes.put(splice.span(), splices.scalarTypes.get(splice.index()));
        }
      }
    }
    Map<Pattern.Variable, Type> bound = new LinkedHashMap<>();
    for (Pattern.Variable binder : each.binders()) {
      ScalarType scalarType = requireNonNull(scalarTypes.get(binder.name()));
      state.goalVariables.put(binder, scalarType);
      bound.put(binder, state.computedScalar(scalarType));
    }
    Typed body = state.scope().withVariables(bound, () -> infer.apply(each.body()));
    state.expect(body.type(), result, BindingRules.resultSpan(each.body()), help);

    List<Effect> parts = new ArrayList<>(List.of(body.effect()));
    parts.addAll(splices.values);
    parts.addAll(splices.effects);
    Effect effect =
        Effect.of(
            new EffectKind.Guarded(
                each.goal(), each.splices().stream().map(this::origin).toList(), ofAdvice),
            parts);
    if (!splices.effects.stream().allMatch(Effect.SKIP::equals)) {
      state.guards.add(effect);
    }
    return effect;
  }

  /**
   * Warns of {@code p(x)} where {@code p($x)} was probably meant. A bare word is a constant, even
   * if a variable has that name.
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

  /** Finds the first splice that is sure to have the same value as this one. */
  private EffectKind.SpliceOrigin origin(Expr splice) {
    return new EffectKind.SpliceOrigin(
        origins.computeIfAbsent(valueKey(splice), key -> splice.span()), isName(splice));
  }

  private static boolean isName(Expr expr) {
    return expr instanceof Expr.Use
        || (expr instanceof Expr.Select select && isName(select.record()));
  }

  /**
   * Value numbering: two expressions get equal keys if they apply the same operators and fields to
   * the same variables and literals. Any other expression, such as a call, may give a new value
   * each time, so its key is its own span.
   */
  private Object valueKey(Expr expr) {
    if (expr instanceof Expr.Use use
        && state.symbols.get(use.name()) instanceof Symbol.Variable variable) {
      return variable.binder();
    } else if (expr instanceof Expr.Scalar literal) {
      return literal.value();
    } else if (expr instanceof Expr.Annotated annotated) {
      return valueKey(annotated.value());
    } else if (expr instanceof Expr.Select select) {
      return List.of("field", select.label().text(), valueKey(select.record()));
    } else if (expr instanceof Expr.Negate negate) {
      return List.of("negate", valueKey(negate.operand()));
    } else if (expr instanceof Expr.Interpolation text) {
      return List.of("text", text.parts().stream().map(this::valueKey).toList());
    } else if (expr instanceof Expr.Binary binary && binary.operator() != Operator.PIPE) {
      return List.of(binary.operator(), valueKey(binary.left()), valueKey(binary.right()));
    }
    return expr.span();
  }

  Type variation(Expr.Variation expr, @Nullable String name) {
    Type.Applied type = Type.Applied.fresh(TypeConstructor.Builtin.VARIATION, state.level);
    List<Effect> cases =
        state
            .scope()
            .withVariables(
                patterns.irrefutable(expr.parameter(), type.argument(0)),
                () ->
                    expr.proceeds()
                        ? casesWithProceed(expr, name, type)
                        : expr.cases().stream()
                            .map(each -> checkCase(each, type.argument(1), ONE_TYPE))
                            .toList());
    type.effect().include(Effect.of(new EffectKind.Cases(name, expr.span()), cases));
    return type;
  }

  /**
   * A {@code proceed} dispatches over the rest of its variation, and then over whatever is appended
   * to that.
   */
  private List<Effect> casesWithProceed(
      Expr.Variation expr, @Nullable String name, Type.Applied type) {
    ProceedTarget outer = proceedTarget;
    List<Effect> cases = new ArrayList<>();
    List<Effect.Variable> laterCases = new ArrayList<>();
    Type proceedResult = type.argument(2);
    // A proceed may return the result of any case, so unify the two variables.
    state.expect(type.argument(1), proceedResult, expr.span(), ONE_TYPE);
    for (Expr.Case each : expr.cases()) {
      laterCases.add(new Effect.Variable(state.level));
      proceedTarget =
          new ProceedTarget(
              expr,
              proceedResult,
              Effect.of(
                  EffectKind.Plain.APPEND, laterCases.get(cases.size()), type.effects().get(1)));
      cases.add(checkCase(each, type.argument(1), ONE_TYPE));
    }
    proceedTarget = outer;
    EffectKind later = new EffectKind.Later(name, expr.span());
    for (int next = 1; next <= cases.size(); next++) {
      laterCases
          .get(next - 1)
          .include(
              next < cases.size()
                  ? Effect.of(later, cases.get(next), laterCases.get(next))
                  : Effect.of(later));
    }
    return cases;
  }

  Typed proceed(Expr.Proceed expr) {
    if (proceedTarget == null) {
      state.diagnostics.error(
          "misplaced-proceed",
          expr.span(),
          "`proceed` stands outside any case of a variation",
          "use it in a case of `variation` or `adapt`, to run the later cases");
      return Typed.pure(state.fresh());
    }
    state.symbols.put(expr.name(), new Symbol.Variable(proceedTarget.variation.dispatch()));
    return new Typed(
        proceedTarget.result, Effect.of(new EffectKind.Dispatch(expr.span()), proceedTarget.cases));
  }

  Typed dispatch(Expr.Dispatch expr) {
    Typed variation = infer.apply(expr.variation());
    Typed argument = infer.apply(expr.argument());
    Type.Applied type =
        state.expectConstructor(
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
    TypedSplices splices = splices(expr.splices());
    state.predicates.checkFact(expr.atom(), splices.scalarTypes, defines);
    Type.Applied type = Type.Applied.fresh(TypeConstructor.Builtin.FACT, state.level);
    type.effect().include(Effect.of(new EffectKind.FactOf(expr.atom()), splices.values));
    return new Typed(type, Effect.sequence(splices.effects));
  }

  Typed update(Expr.Update expr) {
    // A predicate that is only ever retracted is most likely misspelt, so that does not define it.
    return withFact(
        expr.fact(),
        expr.tell(),
        facts ->
            new Typed(
                Type.unit(), Effect.of(new EffectKind.Update(expr.tell(), expr.span()), facts)));
  }

  Typed scoped(Expr.Scoped expr) {
    return withFact(
        expr.fact(),
        true,
        facts -> {
          Typed body = infer.apply(expr.body());
          return new Typed(
              body.type(),
              Effect.of(new EffectKind.Scoped(expr.tell(), expr.span()), facts, body.effect()));
        });
  }

  /** Checks an expression that gives a fact, and then an action on the facts that it may be. */
  private Typed withFact(Expr expr, boolean defines, Function<Effect, Typed> action) {
    Typed fact = expr instanceof Expr.FactOf atom ? fact(atom, defines) : infer.apply(expr);
    Typed done =
        action.apply(
            state
                .expectConstructor(
                    fact.type(),
                    TypeConstructor.Builtin.FACT,
                    expr.span(),
                    "make a fact with `fact name(…)`")
                .effect());
    return new Typed(done.type(), Effect.sequence(fact.effect(), done.effect()));
  }
}
