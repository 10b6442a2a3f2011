package coda.lang.effects;

import coda.support.GraphAlgorithms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the free arguments of each effect, by a worklist over the graph of effects. An effect that
 * has none is the same at every use, and is never copied.
 */
final class FreeArguments {
  private record Dependence(Effect effect, Effect.Argument argument) {}

  private final Map<Effect, Set<Effect.Argument>> free = new HashMap<>();
  private final Map<Effect, List<Effect>> users = new HashMap<>();
  private final Map<Effect, List<Effect.Instance>> instances = new HashMap<>();
  private final Deque<Dependence> pending = new ArrayDeque<>();

  FreeArguments(List<Effect> roots) {
    for (Effect effect : GraphAlgorithms.reachable(roots, FreeArguments::mentioned)) {
      if (effect instanceof Effect.Argument argument) {
        add(effect, argument);
      } else if (effect instanceof Effect.Instance instance) {
        instances.computeIfAbsent(instance.target, e -> new ArrayList<>(1)).add(instance);
      } else if (!(effect instanceof Effect.Use)) {
        effect.parts().forEach(part -> usersOf(part).add(effect));
      }
    }
    while (!pending.isEmpty()) {
      spread(pending.remove());
    }
  }

  private static List<? extends Effect> mentioned(Effect effect) {
    if (effect instanceof Effect.Instance instance) {
      return List.of(instance.use, instance.target);
    }
    return effect instanceof Effect.Use use ? List.copyOf(use.arguments.values()) : effect.parts();
  }

  Set<Effect.Argument> of(Effect effect) {
    return free.getOrDefault(effect, Set.of());
  }

  private void spread(Dependence found) {
    users.getOrDefault(found.effect, List.of()).forEach(user -> add(user, found.argument));
    for (Effect.Instance instance : instances.getOrDefault(found.effect, List.of())) {
      Effect actual = instance.use.arguments.get(found.argument);
      if (found.argument.owner != instance.use.owner) {
        add(instance, found.argument);
      } else if (actual != null) {
        usersOf(actual).add(instance);
        of(actual).forEach(argument -> add(instance, argument));
      }
    }
  }

  private List<Effect> usersOf(Effect effect) {
    return users.computeIfAbsent(effect, e -> new ArrayList<>(1));
  }

  private void add(Effect effect, Effect.Argument argument) {
    if (free.computeIfAbsent(effect, e -> new LinkedHashSet<>(2)).add(argument)) {
      pending.add(new Dependence(effect, argument));
    }
  }
}
