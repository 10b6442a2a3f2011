package coda.lang.effects;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Monomorphisation of effects. If {@code twice} is called with {@code f} and with {@code g}, its
 * effect gets one copy for each.
 *
 * <p>The result is a hash-consed graph, in which a variable remains only to close a cycle. Each
 * variable is copied once for each list of arguments, so two calls with equal arguments share
 * everything, however deep they go.
 */
final class EffectSpecialiser {
  private static final int MAX_COPIES = 2_000_000;

  private record Copy(Effect variable, List<Effect> arguments) {}

  private record Shape(EffectKind kind, List<Effect> parts) {}

  private final FreeArguments free;
  private final Span app;
  private final Map<Copy, Effect> done = new HashMap<>();
  private final Set<Copy> underWay = new HashSet<>();
  private final Map<Copy, Effect.Variable> cycles = new HashMap<>();
  private final Map<Shape, Effect> nodes = new HashMap<>();
  private int copies;

  EffectSpecialiser(List<Effect> roots, Span app) {
    this.free = new FreeArguments(roots);
    this.app = app;
  }

  /**
   * Specialises one of the roots. An argument that nothing supplies becomes {@link Effect#NEVER}.
   */
  Effect specialise(Effect root) {
    return specialise(root, Map.of());
  }

  private Effect specialise(Effect effect, Map<Effect.Argument, Effect> arguments) {
    if (effect instanceof Effect.Variable variable) {
      return variable(variable, arguments);
    }
    if (effect instanceof Effect.Instance instance) {
      return specialise(instance.target, argumentsOf(instance, arguments));
    }
    if (effect instanceof Effect.Node node) {
      return node(node.kind, parts(node, arguments));
    }
    return arguments.getOrDefault(effect, Effect.NEVER);
  }

  private List<Effect> parts(Effect effect, Map<Effect.Argument, Effect> arguments) {
    List<Effect> parts = new ArrayList<>(effect.parts().size());
    for (Effect part : effect.parts()) {
      parts.add(specialise(part, arguments));
    }
    return parts;
  }

  private Map<Effect.Argument, Effect> argumentsOf(
      Effect.Instance instance, Map<Effect.Argument, Effect> outer) {
    Map<Effect.Argument, Effect> inner = new HashMap<>();
    for (Effect.Argument argument : free.of(instance.target)) {
      Effect actual =
          argument.owner == instance.use.owner ? instance.use.arguments.get(argument) : argument;
      inner.put(argument, actual == null ? Effect.NEVER : specialise(actual, outer));
    }
    return inner;
  }

  private Effect variable(Effect.Variable variable, Map<Effect.Argument, Effect> arguments) {
    List<Effect> relevant = new ArrayList<>(0);
    free.of(variable)
        .forEach(argument -> relevant.add(arguments.getOrDefault(argument, Effect.NEVER)));
    Copy copy = new Copy(variable, relevant);
    Effect known = done.get(copy);
    if (known != null) {
      return known;
    }
    if (!underWay.add(copy)) {
      return cycles.computeIfAbsent(copy, c -> new Effect.Variable(0));
    }
    if (!relevant.isEmpty() && ++copies > MAX_COPIES) {
      throw tooMany();
    }
    Effect body = node(EffectKind.Plain.CHOICE, parts(variable, arguments));
    underWay.remove(copy);
    Effect.Variable cycle = cycles.remove(copy);
    if (cycle != null) {
      cycle.include(body);
    }
    done.put(copy, body);
    return body;
  }

  private Effect node(EffectKind kind, List<Effect> parts) {
    Effect effect;
    if (kind == EffectKind.Plain.SEQUENCE) {
      effect = Effect.sequence(parts);
    } else if (kind == EffectKind.Plain.CHOICE) {
      effect = Effect.choice(parts);
    } else if (kind instanceof EffectKind.Function && parts.get(0) == Effect.SKIP) {
      effect = Effect.SKIP;
    } else {
      effect = kind == EffectKind.Plain.COMPUTED ? Effect.COMPUTED : Effect.of(kind, parts);
    }
    return effect instanceof Effect.Node node && !parts.contains(effect)
        ? nodes.computeIfAbsent(new Shape(node.kind, node.parts()), shape -> node)
        : effect;
  }

  private DiagnosticException tooMany() {
    return new DiagnosticException(
        Diagnostic.limit(
            "effect-too-large",
            app,
            "this app's history expression goes past the limit of "
                + Prose.count(MAX_COPIES, "instance"),
            "its functions pass ever new functions to one another; pass fewer different ones"));
  }
}
