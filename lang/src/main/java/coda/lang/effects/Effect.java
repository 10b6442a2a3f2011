package coda.lang.effects;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The annotation on a type in a type-and-effect system, after "The Type and Effect Discipline".
 * Equality is identity.
 *
 * <p>Four kinds of annotation share this one representation:
 *
 * <ul>
 *   <li>the history of a function,
 *   <li>the cases of a variation,
 *   <li>the facts that a fact value may be,
 *   <li>the constants that a number or a string may be.
 * </ul>
 */
public abstract sealed class Effect {
  public static final Effect SKIP = new Node(EffectKind.Plain.SEQUENCE, List.of());
  public static final Effect NEVER = new Node(EffectKind.Plain.CHOICE, List.of());
  public static final Effect COMPUTED = new Node(EffectKind.Plain.COMPUTED, List.of());

  /**
   * The depth of the {@code let} that may generalise this. Nothing that an effect mentions has a
   * greater level, so what a shallower variable can reach is never generalised.
   */
  int level;

  private Effect(int level) {
    this.level = level;
  }

  public int level() {
    return level;
  }

  /** Keeps this, and all that it mentions, from being generalised; and returns it. */
  public Effect global() {
    new Variable(0).include(this);
    return this;
  }

  /** Returns what this mentions directly. */
  abstract List<? extends Effect> parts();

  public static Effect of(EffectKind kind, Effect... parts) {
    return of(kind, List.of(parts));
  }

  public static Effect of(EffectKind kind, List<Effect> parts) {
    return new Node(kind, List.copyOf(parts));
  }

  /** Returns the effect of a case, with another history in place of its body's. */
  public static Effect withBody(Effect guarded, UnaryOperator<Effect> body) {
    List<Effect> parts = new ArrayList<>(guarded.parts());
    parts.set(0, body.apply(parts.get(0)));
    return of(((Node) guarded).kind, parts);
  }

  public static Effect sequence(Effect... steps) {
    return sequence(List.of(steps));
  }

  public static Effect sequence(List<Effect> steps) {
    List<Effect> kept = new ArrayList<>(steps.size());
    for (Effect step : steps) {
      if (step != SKIP) {
        kept.add(step);
      }
    }
    if (kept.size() > 1) {
      return of(EffectKind.Plain.SEQUENCE, kept);
    }
    return kept.isEmpty() ? SKIP : kept.get(0);
  }

  public static Effect choice(List<Effect> options) {
    Set<Effect> kept = new LinkedHashSet<>(options);
    kept.remove(NEVER);
    if (kept.size() > 1) {
      return of(EffectKind.Plain.CHOICE, List.copyOf(kept));
    }
    return kept.isEmpty() ? NEVER : kept.iterator().next();
  }

  private static int deepest(Collection<? extends Effect> effects) {
    int level = 0;
    for (Effect effect : effects) {
      level = Math.max(level, effect.level);
    }
    return level;
  }

  /** An operator with its operands. */
  static final class Node extends Effect {
    final EffectKind kind;
    private final List<Effect> parts;

    private Node(EffectKind kind, List<Effect> parts) {
      super(deepest(parts));
      this.kind = kind;
      this.parts = parts;
    }

    @Override
    List<Effect> parts() {
      return parts;
    }
  }

  /**
   * Any one of its lower bounds, which accumulate as values flow to the place that it annotates.
   */
  public static final class Variable extends Effect {
    private final List<Effect> bounds = new ArrayList<>(1);

    public Variable(int level) {
      super(level);
    }

    /** Adds a lower bound, and returns this variable. */
    public Variable include(Effect bound) {
      if (bound != this) {
        bounds.add(bound);
      }
      if (bound.level > level) {
        Deque<Effect> pending = new ArrayDeque<>(List.of(bound));
        while (!pending.isEmpty()) {
          Effect effect = pending.pop();
          if (effect.level > level) {
            effect.level = level;
            pending.addAll(effect.parts());
          }
        }
      }
      return this;
    }

    /** Returns a new variable with the bounds that this has now. */
    public Variable copy(int newLevel) {
      Variable copy = new Variable(newLevel);
      bounds.forEach(copy::include);
      return copy;
    }

    @Override
    List<Effect> parts() {
      return bounds;
    }
  }

  /**
   * What each use of a generalised definition supplies: the effect of a function's argument, say.
   */
  static final class Argument extends Effect {
    final Generalisation owner;

    Argument(Generalisation owner) {
      super(0);
      this.owner = owner;
    }

    @Override
    List<Effect> parts() {
      return List.of();
    }
  }

  /** A generalised effect with its arguments. It refers to the effect, and copies nothing. */
  static final class Instance extends Effect {
    final Effect target;
    final Use use;

    Instance(Effect target, Use use) {
      super(use.level);
      this.target = target;
      this.use = use;
    }

    @Override
    List<Effect> parts() {
      return List.of(use);
    }
  }

  /** What all the instances of one use of a definition mention. It stands only inside those. */
  static final class Use extends Effect {
    final Generalisation owner;
    final Map<Argument, Variable> arguments;

    Use(Generalisation owner, Map<Argument, Variable> arguments) {
      super(Math.max(deepest(arguments.values()), deepest(owner.captured)));
      this.owner = owner;
      this.arguments = arguments;
    }

    @Override
    List<Effect> parts() {
      List<Effect> parts = new ArrayList<>(arguments.values());
      parts.addAll(owner.captured);
      return parts;
    }
  }
}
