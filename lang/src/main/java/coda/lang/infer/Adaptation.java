package coda.lang.infer;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.context.check.Safety;
import coda.context.syntax.Term;
import coda.lang.code.Symbol;
import coda.lang.effects.Effect;
import coda.lang.effects.Label;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Pattern;
import coda.lang.types.Former;
import coda.lang.types.Kind;
import coda.lang.types.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The typing rules of what touches the context: goals, facts, variations and dispatch. */
final class Adaptation {
  private final Checker checker;
  private final PatternChecker patterns;
  private final Function<Expr, Typed> infer;

  Adaptation(Checker checker, PatternChecker patterns, Function<Expr, Typed> infer) {
    this.checker = checker;
    this.patterns = patterns;
    this.infer = infer;
  }

  /** What the {@code $} terms of one goal or fact are, may be, and do. */
  private record Splices(List<Kind> kinds, List<Effect> values, List<Effect> histories) {}

  private Splices splices(List<Expr> expressions) {
    Splices splices = new Splices(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (Expr expr : expressions) {
      Typed typed = infer.apply(expr);
      Kind kind = Kind.any();
      Type.Applied scalar =
          checker.viewScalar(
              typed.type(), kind, expr.span(), "a column holds an int, a float or a string");
      boolean intLiteral = expr instanceof Expr.Scalar literal && literal.value() instanceof Long;
      splices.kinds.add(intLiteral ? Kind.number() : kind);
      splices.values.add(scalar.effect());
      splices.histories.add(typed.effect());
    }
    return splices;
  }

  /** Checks a case whose value goes where a type is expected, and returns its effect. */
  Effect guarded(Expr.Case each, Type result, String help) {
    each.goal().literals().forEach(literal -> warnOfMissingDollars(literal.leaves()));
    Splices splices = splices(each.splices());
    Safety.check(
        each.binders().stream().map(b -> new Term.Variable(b.name(), true, b.span())).toList(),
        each.goal(),
        checker.diagnostics);
    Map<String, Kind> kinds = checker.columns.goal(each.goal(), splices.kinds);
    Map<Pattern.Variable, Type> bound = new LinkedHashMap<>();
    for (Pattern.Variable binder : each.binders()) {
      Kind kind = requireNonNull(kinds.get(binder.name()));
      checker.goalVariables.put(binder, kind);
      bound.put(binder, checker.computed(kind));
    }
    Typed body = checker.scope().with(bound, () -> infer.apply(each.body()));
    checker.expect(body.type(), result, Bindings.resultSpan(each.body()), help);

    List<Effect> parts = new ArrayList<>(List.of(body.effect()));
    parts.addAll(splices.values);
    parts.addAll(splices.histories);
    Effect effect =
        Effect.of(
            new Label.Guarded(each.goal(), each.splices().stream().map(this::origin).toList()),
            parts);
    if (!splices.histories.stream().allMatch(Effect.SKIP::equals)) {
      checker.guards.add(effect);
    }
    return effect;
  }

  /**
   * A bare word is a constant even where a variable has its name, which is rarely what was meant.
   */
  private void warnOfMissingDollars(List<Term> terms) {
    for (Term term : terms) {
      String word = term instanceof Term.Value ? term.span().text() : "";
      Scope.Value variable = checker.scope().ownValue(word);
      if (variable != null && mayBeScalar(variable.scheme().instantiate(checker.level))) {
        checker.diagnostics.warning(
            "bare-word",
            term.span(),
            "this is the constant \"" + word + "\", and not the variable " + word,
            "write `$" + word + "` for the variable's value, or put the constant in quotes");
      }
    }
  }

  private static boolean mayBeScalar(Type type) {
    return !(type.resolved() instanceof Type.Applied applied)
        || applied.former() instanceof Former.Scalar;
  }

  private Span origin(Expr splice) {
    return splice instanceof Expr.Use use
            && checker.symbols.get(use.name()) instanceof Symbol.Variable variable
        ? variable.binder().span()
        : splice.span();
  }

  Type variation(Expr.Variation expr, @Nullable String name) {
    Type.Applied type = Type.Applied.fresh(Former.Builtin.VARIATION, checker.level);
    List<Effect> cases =
        checker
            .scope()
            .with(
                patterns.irrefutable(expr.parameter(), type.argument(0)),
                () ->
                    expr.cases().stream()
                        .map(each -> guarded(each, type.argument(1), "all cases have one type"))
                        .toList());
    type.effect().include(Effect.of(new Label.Cases(name, expr.span()), cases));
    return type;
  }

  Typed dispatch(Expr.Dispatch expr) {
    Typed variation = infer.apply(expr.variation());
    Typed argument = infer.apply(expr.argument());
    Type.Applied type =
        checker.view(
            variation.type(),
            Former.Builtin.VARIATION,
            expr.variation().span(),
            "`#` runs a variation; for the result of a call, write `#(f x)`");
    checker.expect(
        argument.type(),
        type.argument(0),
        expr.argument().span(),
        "pass what the variation takes: `#(v, argument)`");
    Effect dispatch = Effect.of(new Label.Dispatch(expr.span()), type.effect());
    return new Typed(
        type.argument(1), Effect.sequence(variation.effect(), argument.effect(), dispatch));
  }

  Typed fact(Expr.FactOf expr, boolean defines) {
    warnOfMissingDollars(expr.atom().arguments());
    Splices splices = splices(expr.splices());
    checker.columns.written(expr.atom(), splices.kinds, defines);
    Type.Applied type = Type.Applied.fresh(Former.Builtin.FACT, checker.level);
    type.effect().include(Effect.of(new Label.FactOf(expr.atom()), splices.values));
    return new Typed(type, Effect.sequence(splices.histories));
  }

  Typed update(Expr.Update expr) {
    // A predicate that is only ever retracted is most likely misspelt, so that does not define it.
    Typed fact =
        expr.fact() instanceof Expr.FactOf atom
            ? fact(atom, expr.tell())
            : infer.apply(expr.fact());
    Type.Applied type =
        checker.view(
            fact.type(),
            Former.Builtin.FACT,
            expr.fact().span(),
            "make a fact with `fact name(…)`");
    Effect update = Effect.of(new Label.Update(expr.tell(), expr.span()), type.effect());
    return new Typed(Type.unit(), Effect.sequence(fact.effect(), update));
  }
}
