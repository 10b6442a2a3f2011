package coda.lang.types;

import coda.lang.effects.Effect;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Copies a type, replacing each variable and each effect according to the variance of its place.
 */
final class Rewrite {
  private final BiFunction<Type.Variable, Variance, Type> onVariable;
  private final BiFunction<Effect.Variable, Variance, Effect.Variable> onEffect;
  private final TypeSize size = new TypeSize();

  Rewrite(
      BiFunction<Type.Variable, Variance, Type> onVariable,
      BiFunction<Effect.Variable, Variance, Effect.Variable> onEffect) {
    this.onVariable = onVariable;
    this.onEffect = onEffect;
  }

  Type apply(Type type) {
    return apply(type, Variance.OUT);
  }

  private Type apply(Type type, Variance variance) {
    if (!(type.resolved() instanceof Type.Applied applied)) {
      return onVariable.apply((Type.Variable) type.resolved(), variance);
    }
    size.count(applied);
    Former former = applied.former();
    List<Type> arguments = new ArrayList<>(applied.arguments().size());
    for (Variance inner : former.argumentVariances()) {
      arguments.add(apply(applied.argument(arguments.size()), variance.then(inner)));
    }
    List<Effect.Variable> effects = new ArrayList<>(applied.effects().size());
    for (Variance inner : former.effectVariances()) {
      effects.add(onEffect.apply(applied.effects().get(effects.size()), variance.then(inner)));
    }
    return new Type.Applied(former, arguments, effects);
  }
}
