package coda.lang.types;

import coda.lang.effects.Effect;
import coda.lang.effects.Generalisation;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * One {@code let}, generalised. Its type variables are generalised only if it is a syntactic value.
 * Its effects always are: no value can be changed once made, so what one use feeds to a function
 * never reaches another use.
 */
public final class GeneralisedLet {
  private final int level;
  private final Generalisation effects;
  private final Effect evaluation;
  private final Set<Type.Variable> quantified = new HashSet<>(0);

  /**
   * Generalises all that is deeper than a level.
   *
   * @param types the types of the names that it binds
   * @param evaluation the effect of computing it
   */
  public GeneralisedLet(int level, List<Type> types, Effect evaluation, boolean isValue) {
    this.level = level;
    Set<Effect.Variable> inputs = new LinkedHashSet<>();
    Set<Effect> outputs = new LinkedHashSet<>(List.of(evaluation));
    for (Type type : types) {
      new TypeRewriter(
              (variable, variance) -> {
                variable.level = isValue ? variable.level : Math.min(variable.level, level);
                if (variable.level > level) {
                  quantified.add(variable);
                }
                return variable;
              },
              (effect, variance) -> {
                if (variance.isNegative() && effect.level() > level) {
                  inputs.add(effect);
                }
                if (variance.isPositive()) {
                  outputs.add(effect);
                }
                return effect;
              })
          .apply(type);
    }
    this.effects = new Generalisation(level, inputs, outputs);
    this.evaluation = effects.use(Map.of()).apply(evaluation);
  }

  /** Returns the effect of computing the definition, which comes before any use of it. */
  public Effect evaluation() {
    return evaluation;
  }

  public Set<Type.Variable> quantified() {
    return quantified;
  }

  public TypeScheme scheme(Type type) {
    return (useLevel, copies) -> instantiate(type, useLevel, copies);
  }

  private Type instantiate(Type type, int useLevel, Map<Type.Variable, Type> types) {
    Map<Effect.Variable, Effect.Variable> inputCopies = new LinkedHashMap<>();
    Map<Effect.Variable, Effect.Variable> outputCopies = new LinkedHashMap<>();
    Type copy =
        new TypeRewriter(
                (variable, variance) ->
                    variable.level > level
                        ? types.computeIfAbsent(variable, v -> new Type.Variable(useLevel))
                        : variable,
                (effect, variance) -> {
                  if (!effects.covers(effect)) {
                    return effect;
                  }
                  Effect.Variable actual =
                      variance.isNegative()
                          ? inputCopies.computeIfAbsent(effect, e -> new Effect.Variable(useLevel))
                          : new Effect.Variable(useLevel);
                  if (variance.isPositive()) {
                    outputCopies.put(actual, effect);
                  }
                  return actual;
                })
            .apply(type);
    UnaryOperator<Effect> use = effects.use(inputCopies);
    outputCopies.forEach((actual, effect) -> actual.include(use.apply(effect)));
    return copy;
  }
}
