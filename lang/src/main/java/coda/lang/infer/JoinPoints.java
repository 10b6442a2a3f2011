package coda.lang.infer;

import coda.context.Span;
import coda.lang.code.Symbol;
import coda.lang.effects.Effect;
import coda.lang.syntax.AdviceUsage;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Pointcut;
import coda.lang.types.AdviceViews;
import coda.lang.types.Subtyping;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The named functions of an app that has advice, and which of them each pointcut is. The library's
 * are none of them.
 */
final class JoinPoints {
  /**
   * One function. With several parameters, its argument is their tuple.
   *
   * @param before the history of the advice before it, which is filled in once all advice is known
   */
  record JoinPoint(
      Pattern.Variable binder,
      String name,
      Span lambda,
      Type argument,
      Type result,
      Effect.Variable before,
      Effect.Variable after) {
    Type place(boolean afterwards) {
      return afterwards ? result : argument;
    }
  }

  /**
   * What is known of a pointcut.
   *
   * @param listed the functions that it is among, if it names them
   * @param type otherwise its own, of which their types are instances
   */
  record Reach(
      Predicate<JoinPoint> may,
      Predicate<JoinPoint> must,
      List<JoinPoint> listed,
      Type.Applied type) {
    List<Type> places(boolean after) {
      return listed.isEmpty()
          ? List.of(type.argument(after ? 1 : 0))
          : listed.stream().map(point -> point.place(after)).toList();
    }
  }

  private static final Type ANY =
      new Type.Applied(TypeConstructor.Opaque.ANY, List.of(), List.of());
  private static final Type.Applied OF_ANY =
      new Type.Applied(TypeConstructor.Opaque.POINTCUT, List.of(ANY, ANY), List.of());

  final Map<Pattern.Variable, JoinPoint> all = new LinkedHashMap<>();
  final AdviceUsage aspects;
  private final InferenceState checker;
  private final IdentityHashMap<Expr, Pattern.Variable> names = new IdentityHashMap<>();

  /** A pointcut that is a value may be any that the app makes. */
  private final List<Reach> made = new ArrayList<>();

  JoinPoints(InferenceState checker, AdviceUsage aspects) {
    this.checker = checker;
    this.aspects = aspects;
  }

  /** Notes that a value, which may be a function, is about to get a name. */
  void name(Expr value, Pattern.Variable binder) {
    if (value instanceof Expr.Annotated annotated) {
      name(annotated.value(), binder);
    } else if (aspects.present() && !checker.scope().unit.inLibrary()) {
      names.put(value, binder);
    }
  }

  /** Returns what puts the history of advice around that of a lambda's body. */
  UnaryOperator<Effect> enter(Expr.Lambda lambda, List<Type> parameters, Type result) {
    Pattern.Variable binder = names.get(lambda);
    if (binder == null) {
      return UnaryOperator.identity();
    }
    JoinPoint point =
        new JoinPoint(
            binder,
            checker.scope().unit.qualify(binder.name()),
            lambda.span(),
            parameters.size() == 1 ? parameters.get(0) : Type.tuple(parameters),
            result,
            new Effect.Variable(0),
            new Effect.Variable(0));
    all.put(binder, point);
    checker.types.need(point.argument);
    checker.types.need(result);
    return body -> Effect.sequence(point.before, body, point.after);
  }

  /**
   * Advice on a function by its name can run the code that any call passes. So all calls share the
   * effects of that code, which this keeps from being generalised.
   */
  void share(Pattern.Variable binder) {
    JoinPoint point = all.get(binder);
    if (point != null && aspects.named().contains(binder.name())) {
      // Advice may put a variation that proceeds in the place of one that does not.
      codeOf(point).stream()
          .filter(part -> part.former() == TypeConstructor.Builtin.VARIATION)
          .forEach(variation -> Subtyping.alike(variation.argument(1), variation.argument(2)));
      codeOf(point).forEach(part -> part.effects().forEach(Effect::global));
    }
  }

  /** Returns all parts of the code that a function takes and gives. */
  private static List<Type.Applied> codeOf(JoinPoint point) {
    return Stream.of(point.argument, point.result)
        .flatMap(place -> AdviceViews.reachable(place, false).stream())
        .filter(AdviceViews::isCode)
        .flatMap(code -> AdviceViews.reachable(code, true).stream())
        .filter(Type.Applied.class::isInstance)
        .map(Type.Applied.class::cast)
        .toList();
  }

  Reach reach(Pointcut pointcut, Function<Expr, Typed> infer) {
    if (pointcut instanceof Pointcut.Named named) {
      List<JoinPoint> listed =
          named.functions().stream().flatMap(name -> Stream.ofNullable(find(name))).toList();
      Set<Pattern.Variable> binders =
          listed.stream().map(JoinPoint::binder).collect(Collectors.toSet());
      return new Reach(
          point -> binders.contains(point.binder),
          point -> binders.contains(point.binder),
          listed,
          OF_ANY);
    } else if (pointcut instanceof Pointcut.Except except) {
      Reach kept = reach(except.kept(), infer);
      Reach removed = reach(except.removed(), infer);
      return new Reach(
          kept.may.and(removed.must.negate()),
          kept.must.and(removed.may.negate()),
          kept.listed,
          kept.type);
    } else if (pointcut instanceof Pointcut.Value value) {
      Type.Applied type =
          checker.view(
              infer.apply(value.variable()).type(),
              TypeConstructor.Opaque.POINTCUT,
              value.variable().span(),
              "put the name of a function in braces: `{" + value.variable().name() + "}`");
      return new Reach(
          point -> made.stream().anyMatch(each -> each.may.test(point)),
          point -> false,
          List.of(),
          type);
    }
    return new Reach(point -> true, point -> true, List.of(), OF_ANY);
  }

  private @Nullable JoinPoint find(Name name) {
    Scope.Value value = checker.scope().value(name);
    if (value == null) {
      return null;
    }
    checker.symbols.put(name, value.symbol());
    JoinPoint point =
        value.symbol() instanceof Symbol.Variable variable ? all.get(variable.binder()) : null;
    if (point == null) {
      checker.diagnostics.error(
          "pointcut",
          name.span(),
          name + " is not a function that this app defines",
          "name one that is written as `let f x = …`; to advise the library or an extern, call it through such a function");
    }
    return point;
  }

  /**
   * The type of a pointcut has what the types of its functions share, and {@code any} for the rest.
   */
  Typed value(Expr.PointcutOf expr, Function<Expr, Typed> infer) {
    Reach reach = reach(expr.pointcut(), infer);
    Pointcut first = expr.pointcut();
    while (first instanceof Pointcut.Except except) {
      first = except.kept();
    }
    if (!(first instanceof Pointcut.Value)) {
      made.add(reach);
    }
    return Typed.pure(
        new Type.Applied(
            TypeConstructor.Opaque.POINTCUT,
            Stream.of(false, true)
                .map(after -> AdviceViews.common(reach.places(after), false, () -> ANY))
                .toList(),
            List.of()));
  }
}
