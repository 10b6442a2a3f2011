package coda.lang.advice;

import coda.context.Span;
import coda.context.syntax.Goal;
import coda.lang.code.RuntimeType;
import coda.lang.code.Weaving;
import coda.lang.effects.Effect;
import coda.lang.effects.EffectKind;
import coda.lang.history.Equation;
import coda.lang.history.Parameter;
import coda.lang.syntax.Statement;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypeParts;
import coda.lang.types.TypedStatement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Adds the effect of advice to the effects of the functions that it advises, once all advice is
 * known.
 *
 * <p>Advice is encoded with dynamic binding, which the verifier already understands:
 *
 * <ul>
 *   <li>Each piece of advice is a hidden parameter, which each advised function uses.
 *   <li>The parameter is first bound to do nothing.
 *   <li>The advice's declaration is a {@code dlet} of it, guarded by the {@code when} goal.
 *   <li>Inside any advice, every such parameter is bound to do nothing again.
 * </ul>
 *
 * <p>Local advice may have been declared any number of times, so it may run any number of times
 * between any other advice.
 */
public final class AdviceWeaver {
  /**
   * One piece of advice, after type checking.
   *
   * @param local whether it is declared inside an expression, and not at the top of a file
   * @param view the type at which it sees the argument or result
   * @param constants the types of the scalars that it may return; empty if they flow to its
   *     functions directly
   */
  public record Advice(
      Statement.Advice syntax,
      boolean local,
      PointcutExtent extent,
      Type view,
      List<Type.Applied> constants) {}

  /**
   * A piece of advice with its hidden parameter. Its running effect is its declared effect with all
   * advice disabled.
   */
  private static final class WovenAdvice {
    final Advice advice;
    final String parameter;
    final Effect.Variable declaredEffect = new Effect.Variable(0);
    final Effect.Variable runningEffect = new Effect.Variable(0);
    Effect initialEffect = Effect.SKIP;

    WovenAdvice(Advice advice, String parameter) {
      this.advice = advice;
      this.parameter = parameter;
    }

    /** Returns the effect of a case that always holds. */
    Effect always(Effect body) {
      return Effect.of(
          new EffectKind.Guarded(Goal.always(advice.syntax.span()), List.of(), true), body);
    }

    Effect use() {
      return Effect.of(new EffectKind.Advised(parameter, advice.syntax.span()), Effect.SKIP);
    }
  }

  private final JoinPoints joinPoints;
  private final TypeArguments typeArguments;
  private final Set<Span> typeTests;
  private final List<WovenAdvice> all = new ArrayList<>();

  public AdviceWeaver(JoinPoints joinPoints, TypeArguments typeArguments, Set<Span> typeTests) {
    this.joinPoints = joinPoints;
    this.typeArguments = typeArguments;
    this.typeTests = typeTests;
  }

  /**
   * Adds advice, given the effect of its body under its goal, and returns its declaration as a
   * statement.
   */
  public TypedStatement add(Advice advice, Effect guarded) {
    WovenAdvice woven = new WovenAdvice(advice, Parameter.ADVICE + (all.size() + 1));
    all.add(woven);
    Effect each =
        Effect.withBody(
                guarded,
                body -> {
                  woven.declaredEffect.include(body);
                  return woven.runningEffect;
                })
            .global();
    if (!advice.local) {
      return new TypedStatement(each, woven.parameter, Map.of());
    }
    woven.initialEffect = Effect.of(new EffectKind.Loop(advice.syntax.span()), each);
    return new TypedStatement(Effect.SKIP, null, Map.of());
  }

  /**
   * Returns the initial bindings of the hidden parameters, which come before the app's own
   * statements.
   */
  public List<TypedStatement> prologue() {
    return all.stream()
        .map(
            woven ->
                new TypedStatement(woven.always(woven.initialEffect), woven.parameter, Map.of()))
        .toList();
  }

  /**
   * Weaves the effects, and returns what the code needs to run the advice. Call it once, after all
   * checking.
   */
  public Weaving finish() {
    UnaryOperator<Effect> withAdviceDisabled = TypedStatement.underDlets(disableAll());
    for (WovenAdvice woven : all) {
      Effect body =
          Effect.of(
              new EffectKind.Function(Equation.ADVICE + woven.advice.syntax.span()),
              woven.declaredEffect);
      woven.runningEffect.include(withAdviceDisabled.apply(body));
      propagateConstants(woven.advice);
    }
    Map<Span, Weaving.JoinPoint> advised = new HashMap<>();
    boolean keepsStack = joinPoints.keepsStack();
    for (JoinPoints.JoinPoint point : joinPoints.all()) {
      boolean hasBefore = weave(point, false);
      boolean hasAfter = weave(point, true);
      if (hasBefore || hasAfter || keepsStack) {
        advised.put(
            point.lambda(),
            new Weaving.JoinPoint(
                point.binder().span(),
                point.name(),
                typeArguments.runtimeTypeOf(point.argument()),
                typeArguments.runtimeTypeOf(point.result()),
                hasAfter));
      }
    }
    return new Weaving(
        advised,
        typeArguments.runtimeTypes(),
        typeTests,
        typeArguments.arguments(),
        typeArguments.abstractions,
        keepsStack);
  }

  /** Returns the bindings that make all advice do nothing. */
  private List<TypedStatement> disableAll() {
    List<TypedStatement> steps = new ArrayList<>();
    all.forEach(
        woven ->
            steps.add(new TypedStatement(woven.always(Effect.SKIP), woven.parameter, Map.of())));
    Collections.reverse(steps);
    return steps;
  }

  /**
   * Gives a function the effect of the advice before it or after it, and tells whether there is
   * any.
   */
  private boolean weave(JoinPoints.JoinPoint point, boolean after) {
    List<WovenAdvice> applying =
        all.stream()
            .filter(woven -> woven.advice.syntax.after() == after && mayRun(woven.advice, point))
            .toList();
    List<Effect> locals =
        applying.stream().filter(woven -> woven.advice.local).map(WovenAdvice::use).toList();
    Effect.Variable localAdvice = new Effect.Variable(0).include(Effect.SKIP);
    if (!locals.isEmpty()) {
      localAdvice.include(Effect.sequence(Effect.choice(locals), localAdvice));
    }
    List<Effect> steps = new ArrayList<>(List.of(localAdvice));
    for (WovenAdvice woven : applying) {
      if (!woven.advice.local) {
        steps.add(
            mustRun(woven.advice, point)
                ? woven.use()
                : Effect.choice(List.of(Effect.SKIP, woven.use())));
        steps.add(localAdvice);
      }
    }
    (after ? point.after() : point.before()).include(Effect.sequence(steps));
    return !applying.isEmpty();
  }

  private boolean isTest(Advice advice) {
    return typeTests.contains(advice.syntax.probe().value().span());
  }

  private boolean mayRun(Advice advice, JoinPoints.JoinPoint point) {
    return advice.extent.may().test(point)
        && (!isTest(advice)
            || typeArguments
                .runtimeTypeOf(advice.view)
                .mayMatch(typeArguments.runtimeTypeOf(point.valueType(advice.syntax.after()))));
  }

  private boolean mustRun(Advice advice, JoinPoints.JoinPoint point) {
    if (!advice.extent.must().test(point) || !isTest(advice)) {
      return advice.extent.must().test(point);
    }
    RuntimeType test = typeArguments.runtimeTypeOf(advice.view);
    RuntimeType actual = typeArguments.runtimeTypeOf(point.valueType(advice.syntax.after()));
    return test instanceof RuntimeType.Variable
        || (actual.variables().findAny().isEmpty() && TypeReps.matches(test, actual));
  }

  /**
   * Propagates the constants that advice returns, where it goes by types and not by names. They may
   * reach any scalar of the same type, in each function that it may advise and each instance of
   * that function.
   */
  private void propagateConstants(Advice advice) {
    if (advice.constants.isEmpty()) {
      return;
    }
    Collection<JoinPoints.JoinPoint> points = joinPoints.all();
    Deque<Type> pending =
        points.stream()
            .filter(point -> mayRun(advice, point))
            .map(point -> point.valueType(advice.syntax.after()))
            .collect(Collectors.toCollection(ArrayDeque::new));
    // A function that other advice returns runs outside it, and may hand on a changed value whose
    // type it cannot see.
    boolean mayWrap =
        all.stream()
            .anyMatch(
                other ->
                    TypeParts.reachable(other.advice.view, false).stream()
                        .anyMatch(TypeParts::isCode));
    Set<Type> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    while (!pending.isEmpty()) {
      for (Type part : TypeParts.reachable(pending.pop(), mayWrap)) {
        if (!seen.add(part)) {
          continue;
        }
        if (part instanceof Type.Variable variable) {
          pending.addAll(typeArguments.instancesOf(variable));
        } else if (((Type.Applied) part).constructor() instanceof TypeConstructor.Scalar scalar) {
          advice.constants.stream()
              .filter(
                  returned ->
                      ((TypeConstructor.Scalar) returned.constructor()).scalarType().defaulted()
                          == scalar.scalarType().defaulted())
              .forEach(returned -> ((Type.Applied) part).effect().include(returned.effect()));
        } else if (((Type.Applied) part).constructor() instanceof TypeConstructor.Abstract
            && mayWrap) {
          points.forEach(point -> pending.addAll(List.of(point.argument(), point.result())));
        }
      }
    }
  }
}
