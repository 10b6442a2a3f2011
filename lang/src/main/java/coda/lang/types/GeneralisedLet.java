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
 * Let-polymorphism: the generalisation of one {@code let}, and its instantiation at each use.
 *
 * <p>Generalisation goes by levels (Rémy, "Extension of ML Type System with a Sorted Equational
 * Theory on Types"): a variable is quantified if its level is deeper than that of the {@code let}.
 *
 * <p>Type variables obey the value restriction, so they are quantified only for a syntactic value.
 * Effect variables are quantified whenever a use can feed one. That is sound because values are
 * immutable: what one use passes to a function can never reach another use.
 */
public final class GeneralisedLet {
  private final int level;
  private final Generalisation effects;
  private final Effect evaluation;
  private final Set<Type.Variable> quantified = new HashSet<>(0);

  /**
   * Generalises the variables that are deeper than a level.
   *
   * @param types the types of the names that the {@code let} binds
   * @param evaluation the effect of evaluating its right-hand side
   * @param isValue whether that side is a syntactic value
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
          .deeperThan(level)
          .apply(type);
    }
    if (inputs.isEmpty()) {
      // No use can feed the definition, so all see the same effects. They need no copies.
      Effect.Variable shared = new Effect.Variable(level);
      outputs.forEach(shared::include);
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

  /** Returns the scheme of one of the types that were given to the constructor. */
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
            .deeperThan(level)
            .apply(type);
    UnaryOperator<Effect> use = effects.use(inputCopies);
    outputCopies.forEach((actual, effect) -> actual.include(use.apply(effect)));
    return copy;
  }
}
