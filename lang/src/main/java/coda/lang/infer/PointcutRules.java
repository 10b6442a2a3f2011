package coda.lang.infer;

import coda.lang.advice.JoinPoints.JoinPoint;
import coda.lang.advice.PointcutExtent;
import coda.lang.code.Symbol;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Pointcut;
import coda.lang.types.AdviceViews;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The typing rules of pointcuts. They resolve the names in a pointcut, and approximate its
 * functions.
 */
final class PointcutRules {
  private static final Type ANY =
      new Type.Applied(TypeConstructor.Opaque.ANY, List.of(), List.of());

  private static final Type.Applied OF_ANY =
      new Type.Applied(TypeConstructor.Opaque.POINTCUT, List.of(ANY, ANY), List.of());

  /**
   * The extents of all {@code pointcut} expressions. A variable of pointcut type may hold any of
   * them.
   */
  private final List<PointcutExtent> pointcutValues = new ArrayList<>();

  private final InferenceState state;
  private final Function<Expr, Typed> infer;

  PointcutRules(InferenceState state, Function<Expr, Typed> infer) {
    this.state = state;
    this.infer = infer;
  }

  PointcutExtent extentOf(Pointcut pointcut) {
    if (pointcut instanceof Pointcut.Named named) {
      List<JoinPoint> listed =
          named.functions().stream().flatMap(name -> Stream.ofNullable(find(name))).toList();
      Set<Pattern.Variable> binders =
          listed.stream().map(JoinPoint::binder).collect(Collectors.toSet());
      return new PointcutExtent(
          point -> binders.contains(point.binder()),
          point -> binders.contains(point.binder()),
          listed,
          OF_ANY);
    } else if (pointcut instanceof Pointcut.Except except) {
      PointcutExtent kept = extentOf(except.kept());
      PointcutExtent removed = extentOf(except.removed());
      return new PointcutExtent(
          kept.may().and(removed.must().negate()),
          kept.must().and(removed.may().negate()),
          kept.named(),
          kept.type());
    } else if (pointcut instanceof Pointcut.Value value) {
      Type.Applied type =
          state.expectConstructor(
              infer.apply(value.variable()).type(),
              TypeConstructor.Opaque.POINTCUT,
              value.variable().span(),
              "put the name of a function in braces: `{" + value.variable().name() + "}`");
      return new PointcutExtent(
          point -> pointcutValues.stream().anyMatch(each -> each.may().test(point)),
          point -> false,
          List.of(),
          type);
    }
    return new PointcutExtent(point -> true, point -> true, List.of(), OF_ANY);
  }

  private @Nullable JoinPoint find(Name name) {
    Scope.Value value = state.scope().value(name);
    if (value == null) {
      return null;
    }
    state.symbols.put(name, value.symbol());
    JoinPoint point =
        value.symbol() instanceof Symbol.Variable variable
            ? state.joinPoints.definedBy(variable.binder())
            : null;
    if (point == null) {
      state.diagnostics.error(
          "pointcut",
          name.span(),
          name + " is not a function that this app defines",
          "name one that is written as `let f x = …`; to advise the library or an extern, call it through such a function");
    }
    return point;
  }

  /**
   * Checks a {@code pointcut} expression. Its type is what the types of its functions share, with
   * {@code any} where they differ.
   */
  Typed value(Expr.PointcutOf expr) {
    PointcutExtent extent = extentOf(expr.pointcut());
    Pointcut first = expr.pointcut();
    while (first instanceof Pointcut.Except except) {
      first = except.kept();
    }
    if (!(first instanceof Pointcut.Value)) {
      pointcutValues.add(extent);
    }
    return Typed.pure(
        new Type.Applied(
            TypeConstructor.Opaque.POINTCUT,
            Stream.of(false, true)
                .map(after -> AdviceViews.antiUnify(extent.valueTypes(after), false, () -> ANY))
                .toList(),
            List.of()));
  }
}
