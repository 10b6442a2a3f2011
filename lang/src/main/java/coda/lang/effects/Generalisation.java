package coda.lang.effects;

import static java.util.Objects.requireNonNull;

import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Let-polymorphism for effects.
 *
 * <p>In {@code let twice f = f (); f ()}, the effect of {@code f} is a variable that each user of
 * {@code twice} supplies. Each such variable gets an {@link Effect.Argument} as a further lower
 * bound, and each use of the definition binds the arguments anew.
 */
public final class Generalisation {
  /** The effects from outside the definition that it mentions. */
  final List<Effect> captured = new ArrayList<>();

  private final int level;
  private final Map<Effect.Variable, Effect.Argument> arguments = new HashMap<>();

  /**
   * Generalises the effects deeper than a level.
   *
   * @param inputs the variables that users of the definition can feed
   * @param outputs the effects that users of the definition can observe
   */
  public Generalisation(
      int level, Set<Effect.Variable> inputs, Collection<? extends Effect> outputs) {
    this.level = level;
    for (Effect effect :
        GraphAlgorithms.<Effect>reachable(outputs, e -> covers(e) ? e.parts() : List.of())) {
      if (!covers(effect) && effect.level > 0) {
        captured.add(effect);
      }
    }
    for (Effect.Variable input : inputs) {
      Effect.Argument argument = new Effect.Argument(this);
      arguments.put(input, argument);
      input.include(argument);
    }
  }

  public boolean covers(Effect effect) {
    return effect.level > level;
  }

  /** Returns how one use sees each output, given what that use feeds to each input. */
  public UnaryOperator<Effect> use(Map<Effect.Variable, Effect.Variable> fed) {
    Map<Effect.Argument, Effect.Variable> bound = new LinkedHashMap<>();
    fed.forEach((input, actual) -> bound.put(requireNonNull(arguments.get(input)), actual));
    Effect.Use use = new Effect.Use(this, bound);
    return output -> covers(output) ? new Effect.Instance(output, use) : output;
  }
}
