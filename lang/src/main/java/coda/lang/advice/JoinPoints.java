package coda.lang.advice;

import coda.context.Span;
import coda.lang.effects.Effect;
import coda.lang.modules.SourceModule;
import coda.lang.syntax.AdviceUsage;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Pattern;
import coda.lang.types.Subtyping;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypeParts;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The join points of an app: the named functions that advice can attach to. Library functions are
 * not join points, and an app without advice has none.
 */
public final class JoinPoints {
  /**
   * One function. With several parameters, its argument is their tuple.
   *
   * @param before the history of the advice before it, which is filled in once all advice is known
   */
  public record JoinPoint(
      Pattern.Variable binder,
      String name,
      Span lambda,
      Type argument,
      Type result,
      Effect.Variable before,
      Effect.Variable after) {
    /**
     * Returns the type that advice handles: the result for advice after, and otherwise the
     * argument.
     */
    public Type valueType(boolean afterwards) {
      return afterwards ? result : argument;
    }
  }

  private record Definition(Pattern.Variable binder, SourceModule module) {}

  private final Map<Pattern.Variable, JoinPoint> all = new LinkedHashMap<>();
  private final IdentityHashMap<Expr, Definition> definitions = new IdentityHashMap<>();
  private final AdviceUsage usage;
  private final TypeArguments typeArguments;

  public JoinPoints(AdviceUsage usage, TypeArguments typeArguments) {
    this.usage = usage;
    this.typeArguments = typeArguments;
  }

  /**
   * Notes that a {@code let} is about to name a value. If that is a lambda, it will be a join
   * point.
   */
  public void noteDefinition(Expr value, Pattern.Variable binder, SourceModule module) {
    if (value instanceof Expr.Annotated annotated) {
      noteDefinition(annotated.value(), binder, module);
    } else if (usage.present() && !module.inLibrary()) {
      definitions.put(value, new Definition(binder, module));
    }
  }

  /** Returns the function that a variable names, or null if it is no join point. */
  public @Nullable JoinPoint definedBy(Pattern.Variable binder) {
    return all.get(binder);
  }

  /** Returns the join points in source order. */
  Collection<JoinPoint> all() {
    return all.values();
  }

  /** Tells whether the app has a {@code stackcase}, so that each call must leave a frame. */
  boolean keepsStack() {
    return usage.inspectsStack();
  }

  /**
   * Registers a lambda if it is a join point. Returns a function that puts the effects of the
   * advice before and after it around the effect of its body.
   */
  public UnaryOperator<Effect> enter(Expr.Lambda lambda, List<Type> parameters, Type result) {
    Definition definition = definitions.get(lambda);
    if (definition == null) {
      return UnaryOperator.identity();
    }
    Pattern.Variable binder = definition.binder;
    JoinPoint point =
        new JoinPoint(
            binder,
            definition.module.qualify(binder.name()),
            lambda.span(),
            parameters.size() == 1 ? parameters.get(0) : Type.tuple(parameters),
            result,
            new Effect.Variable(0),
            new Effect.Variable(0));
    all.put(binder, point);
    typeArguments.requireAtRuntime(point.argument);
    typeArguments.requireAtRuntime(result);
    return body -> Effect.sequence(point.before, body, point.after);
  }

  /**
   * Keeps the effects of the code that a function takes and returns from being generalised, if a
   * pointcut names the function. Its advice can run the code that any call passes, so all calls
   * share those effects.
   */
  public void shareEffects(Pattern.Variable binder) {
    JoinPoint point = all.get(binder);
    if (point != null && usage.named().contains(binder.name())) {
      // Advice may put a variation that proceeds in the place of one that does not.
      codeOf(point).stream()
          .filter(part -> part.constructor() == TypeConstructor.Builtin.VARIATION)
          .forEach(
              variation -> Subtyping.unifyShapes(variation.argument(1), variation.argument(2)));
      codeOf(point).forEach(part -> part.effects().forEach(Effect::global));
    }
  }

  /** Returns all parts of the code that a function takes and gives. */
  private static List<Type.Applied> codeOf(JoinPoint point) {
    return Stream.of(point.argument, point.result)
        .flatMap(valueType -> TypeParts.reachable(valueType, false).stream())
        .filter(TypeParts::isCode)
        .flatMap(code -> TypeParts.reachable(code, true).stream())
        .filter(Type.Applied.class::isInstance)
        .map(Type.Applied.class::cast)
        .toList();
  }
}
