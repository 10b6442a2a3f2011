package coda.lang.infer;

import coda.lang.advice.AdviceWeaver;
import coda.lang.advice.JoinPoints;
import coda.lang.advice.PointcutExtent;
import coda.lang.code.Symbol;
import coda.lang.effects.Effect;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Pointcut;
import coda.lang.syntax.Statement;
import coda.lang.syntax.TypeExpr;
import coda.lang.types.AdviceViews;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypeParts;
import coda.lang.types.TypePrinter;
import coda.lang.types.TypedStatement;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The typing rule of advice. Advice receives a function's argument or result and returns the one to
 * go on with, so its body has the type of its first pattern.
 *
 * <p>Advice that lists its functions exchanges effects with them directly. Other advice goes by
 * types: it sees only plain data, and {@link AdviceWeaver} later propagates the constants that it
 * returns.
 */
final class AdviceRules {
  private final InferenceState state;
  private final TypecaseRules typecases;
  private final ContextRules contextRules;
  private final PointcutRules pointcuts;
  final AdviceWeaver weaver;

  /** Maps each expression in tail position of some advice to that advice's first pattern. */
  private final IdentityHashMap<Expr, Pattern> tailExpressions = new IdentityHashMap<>();

  AdviceRules(
      InferenceState state,
      TypecaseRules typecases,
      ContextRules contextRules,
      PointcutRules pointcuts) {
    this.state = state;
    this.typecases = typecases;
    this.contextRules = contextRules;
    this.pointcuts = pointcuts;
    this.weaver = new AdviceWeaver(state.joinPoints, state.typeArguments, typecases.typeTests);
  }

  TypedStatement declare(Statement.Advice advice) {
    boolean local = state.level > 0;
    PointcutExtent extent = pointcuts.extentOf(advice.probe().pointcut());
    markTailExpressions(advice.body().body(), advice.probe().value());
    return typecases.inAbstractTypeScope(
        () -> {
          Pointcut.Probe probe = advice.probe();
          boolean byName = !extent.named().isEmpty() && !advice.isCaseAdvice();
          Type view =
              byName
                  ? viewByName(advice, extent)
                  : typecases.dataView(probe, extent, advice.after());

          Type received =
              byName
                  ? AdviceViews.withEffects(view, constructor -> new Effect.Variable(0))
                  : typecases.withComputedValues(view);
          Type returned = AdviceViews.withEffects(view, constructor -> new Effect.Variable(0));
          for (Type functionSide : byName ? extent.valueTypes(advice.after()) : List.<Type>of()) {
            if (AdviceViews.generalises(view, functionSide)) {
              AdviceViews.flowToAdvice(functionSide, received);
              AdviceViews.flowFromAdvice(functionSide, returned);
            }
          }
          List<Pattern.Variable> bound = new ArrayList<>();
          typecases.bind(probe, received, bound);
          typecases.bind(advice.stack(), TypecaseRules.STACK, bound);
          Effect guarded =
              contextRules.checkCase(
                  advice.body(),
                  true,
                  returned,
                  "advice ends with the "
                      + (advice.after() ? "result" : "argument")
                      + " to go on with; `case advice` can change one of a single type");
          return weaver.add(
              new AdviceWeaver.Advice(
                  advice, local, extent, view, byName ? List.of() : scalarsOf(returned)),
              guarded);
        });
  }

  private static List<Type.Applied> scalarsOf(Type view) {
    return TypeParts.reachable(view, false).stream()
        .filter(Type.Applied.class::isInstance)
        .map(Type.Applied.class::cast)
        .filter(part -> part.constructor() instanceof TypeConstructor.Scalar)
        .toList();
  }

  private Type viewByName(Statement.Advice advice, PointcutExtent extent) {
    TypeExpr annotation = advice.probe().type();
    if (annotation == null) {
      return typecases.commonView(
          extent.valueTypes(advice.after()), true, advice.probe().value().span());
    }
    Type view = typecases.annotatedView(annotation, false);
    for (JoinPoints.JoinPoint point : extent.named()) {
      if (!AdviceViews.generalises(view, point.valueType(advice.after()))) {
        state.diagnostics.error(
            "type-mismatch",
            annotation.span(),
            "this does not fit every "
                + (advice.after() ? "result" : "argument")
                + " of "
                + point.name()
                + ", which is "
                + TypeErrorMessages.abbreviated(
                    TypePrinter.forMessage(), point.valueType(advice.after())),
            "leave the type out, or write `case advice` to run only where it fits");
      }
    }
    return view;
  }

  private void markTailExpressions(Expr expr, Pattern value) {
    List<Expr> branches;
    if (expr instanceof Expr.Block block) {
      branches = List.of(block.result());
    } else if (expr instanceof Expr.Scoped scoped) {
      branches = List.of(scoped.body());
    } else if (expr instanceof Expr.If choice && choice.otherwise() != null) {
      branches =
          Stream.concat(
                  choice.branches().stream().map(Expr.Branch::body), Stream.of(choice.otherwise()))
              .toList();
    } else if (expr instanceof Expr.Match match) {
      branches = match.arms().stream().map(Expr.Arm::body).toList();
    } else if (expr instanceof Expr.Typecase typecase) {
      branches = typecase.arms().stream().map(Expr.TypeArm::body).toList();
    } else if (expr instanceof Expr.Stackcase stackcase) {
      branches = stackcase.arms().stream().map(Expr.StackArm::body).toList();
    } else if (expr instanceof Expr.Dispatch dispatch
        && dispatch.variation() instanceof Expr.Variation cases
        && !cases.proceeds()) {
      branches = cases.cases().stream().map(Expr.Case::body).toList();
    } else {
      tailExpressions.put(expr, value);
      return;
    }
    branches.forEach(branch -> markTailExpressions(branch, value));
  }

  /**
   * Tells whether an expression is a tail of some advice, and only returns what that advice
   * received.
   *
   * <p>Such a value reaches the function anyway, so it needs no flow of effects. Leaving the flow
   * out keeps the values of different calls from being merged in the advice.
   */
  boolean returnsInputUnchanged(Expr expr) {
    Pattern value = tailExpressions.isEmpty() ? null : tailExpressions.get(expr);
    return value != null && rebuilds(expr, value);
  }

  private boolean rebuilds(Expr expr, Pattern pattern) {
    if (pattern instanceof Pattern.Annotated annotated) {
      return rebuilds(expr, annotated.pattern());
    } else if (expr instanceof Expr.Tuple tuple && pattern instanceof Pattern.Tuple parts) {
      return tuple.items().size() == parts.items().size()
          && IntStream.range(0, parts.items().size())
              .allMatch(i -> rebuilds(tuple.items().get(i), parts.items().get(i)));
    }
    Symbol symbol = expr instanceof Expr.Use use ? state.symbols.get(use.name()) : null;
    while (symbol instanceof Symbol.Variable variable && !variable.binder().equals(pattern)) {
      symbol = typecases.aliases.get(variable.binder());
    }
    return symbol instanceof Symbol.Variable;
  }
}
