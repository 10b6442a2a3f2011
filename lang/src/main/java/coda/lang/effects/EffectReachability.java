package coda.lang.effects;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.lang.history.Parameter;
import coda.lang.history.ParameterUses;
import coda.support.GraphAlgorithms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says what each node of a specialised effect can lead to: an update, a dispatch, or the use of a
 * parameter. It makes one pass over the strongly connected components, from the leaves up.
 */
final class EffectReachability {
  private static final class Footprint {
    static final Footprint NOTHING = new Footprint(null, true, new BitSet());

    /** An update, a dispatch or an emit that can be reached. */
    final @Nullable Span action;

    final boolean pure;
    final BitSet parameters;

    Footprint(@Nullable Span action, boolean pure, BitSet parameters) {
      this.action = action;
      this.pure = pure;
      this.parameters = parameters;
    }

    Footprint and(Footprint other) {
      BitSet both = parameters;
      if (parameters.isEmpty()) {
        both = other.parameters;
      } else if (!other.parameters.isEmpty() && !parameters.equals(other.parameters)) {
        both = (BitSet) parameters.clone();
        both.or(other.parameters);
      }
      return new Footprint(action != null ? action : other.action, pure && other.pure, both);
    }
  }

  final Set<Effect> nodes;
  private final Map<Effect, Footprint> footprints = new HashMap<>();
  private final Map<Effect, List<Effect>> users = new HashMap<>();
  private final Map<Effect, List<Effect>> predecessors = new HashMap<>();
  private final Map<String, Parameter> parameters = new HashMap<>();

  /** For each parameter, any one of its cases: what a use of it may go on to run. */
  private final Map<String, Effect.Variable> dlets = new HashMap<>();

  private final Set<Effect> returning = new HashSet<>(Set.of(Effect.SKIP));

  EffectReachability(List<Effect> roots) {
    this.nodes = GraphAlgorithms.reachable(roots, Effect::parts);
    for (Effect effect : nodes) {
      effect
          .parts()
          .forEach(part -> users.computeIfAbsent(part, p -> new ArrayList<>(1)).add(effect));
      if (kindOf(effect) instanceof EffectKind.Bind bind) {
        casesOf(bind.parameter()).include(effect.parts().get(0));
      } else if (kindOf(effect) instanceof EffectKind.Dlets all) {
        for (int i = 0; i < all.parameters().size(); i++) {
          casesOf(all.parameters().get(i)).include(effect.parts().get(i));
        }
      }
    }
    for (List<Effect> component : GraphAlgorithms.components(nodes, this::successors)) {
      Footprint footprint = Footprint.NOTHING;
      for (Effect member : component) {
        footprint = footprint.and(own(member));
        for (Effect next : successors(member)) {
          footprint = footprint.and(footprints.getOrDefault(next, Footprint.NOTHING));
        }
      }
      for (Effect member : component) {
        footprints.put(member, footprint);
      }
    }
    findReturning();
  }

  /** A variable that closes a cycle is a choice of its one bound. */
  static EffectKind kindOf(Effect effect) {
    return effect instanceof Effect.Node node ? node.kind : EffectKind.Plain.CHOICE;
  }

  private Effect.Variable casesOf(String parameter) {
    return dlets.computeIfAbsent(parameter, p -> new Effect.Variable(0));
  }

  private List<? extends Effect> successors(Effect effect) {
    EffectKind kind = kindOf(effect);
    if (kind instanceof EffectKind.Use use) {
      return List.of(casesOf(use.parameter()));
    }
    if (kind instanceof EffectKind.Advised advised) {
      return List.of(casesOf(advised.parameter()));
    }
    return (kind instanceof EffectKind.Bind || kind == EffectKind.Plain.UNDER)
        ? effect.parts().subList(1, 2)
        : effect.parts();
  }

  /** Returns the effects that can lead to one of some. */
  Set<Effect> leadingTo(List<Effect> targets) {
    if (predecessors.isEmpty()) {
      footprints
          .keySet()
          .forEach(
              effect ->
                  successors(effect)
                      .forEach(
                          next ->
                              predecessors
                                  .computeIfAbsent(next, n -> new ArrayList<>(1))
                                  .add(effect)));
    }
    return GraphAlgorithms.reachable(
        targets, effect -> predecessors.getOrDefault(effect, List.of()));
  }

  private Footprint own(Effect effect) {
    EffectKind kind = kindOf(effect);
    BitSet read = new BitSet(0);
    if (kind instanceof EffectKind.Use use) {
      read.set(parameter(use.parameter()).number());
      return new Footprint(use.span(), false, read);
    } else if (kind instanceof EffectKind.Advised advised) {
      read.set(parameter(advised.parameter()).number());
      return new Footprint(null, true, read);
    } else if (kind instanceof EffectKind.Scoped scoped) {
      return new Footprint(scoped.span(), false, read);
    } else if (kind instanceof EffectKind.Update update) {
      return new Footprint(update.span(), false, read);
    } else if (kind instanceof EffectKind.Dispatch dispatch) {
      return new Footprint(dispatch.span(), false, read);
    } else if (kind instanceof EffectKind.Emit emit) {
      return new Footprint(emit.span(), true, read);
    }
    return kind instanceof EffectKind.Loop ? new Footprint(null, false, read) : Footprint.NOTHING;
  }

  /** A sequence returns if all its steps can, and anything else if its body, or one option, can. */
  private void findReturning() {
    Map<Effect, Integer> stepsKnown = new HashMap<>();
    Deque<Effect> pending = new ArrayDeque<>(returning);
    while (!pending.isEmpty()) {
      for (Effect user : users.getOrDefault(pending.remove(), List.of())) {
        EffectKind kind = kindOf(user);
        boolean returns =
            kind == EffectKind.Plain.SEQUENCE
                ? stepsKnown.merge(user, 1, Integer::sum) == user.parts().size()
                : !(kind instanceof EffectKind.Guarded);
        if (returns && returning.add(user)) {
          pending.add(user);
        }
      }
    }
  }

  Parameter parameter(String name) {
    return parameters.computeIfAbsent(name, n -> new Parameter(n, parameters.size()));
  }

  /**
   * Returns the place of an update, a dispatch or an emit that an effect can reach, if there is
   * one.
   */
  @Nullable Span action(Effect effect, boolean insideAdvice) {
    if (!insideAdvice || of(effect).action == null) {
      return of(effect).action;
    }
    return GraphAlgorithms.<Effect>reachable(
            List.of(effect),
            e -> kindOf(e) instanceof EffectKind.Advised ? List.of() : successors(e))
        .stream()
        .flatMap(e -> Stream.ofNullable(own(e).action))
        .findFirst()
        .orElse(null);
  }

  /** Returns the kind of each node that running an effect can come to. */
  List<EffectKind> kindsFrom(Effect effect) {
    return GraphAlgorithms.<Effect>reachable(List.of(effect), this::successors).stream()
        .map(EffectReachability::kindOf)
        .toList();
  }

  /** Tells whether a history neither changes nor queries the context. */
  boolean isPure(Effect effect) {
    return of(effect).pure;
  }

  /** Tells whether a pure history can come to an end. */
  boolean returns(Effect effect) {
    return returning.contains(effect);
  }

  /** Tells whether a node is used twice, or is where a cycle closes. */
  boolean isShared(Effect effect) {
    List<Effect> from = users.getOrDefault(effect, List.of());
    return from.size() > 1 || (from.size() == 1 && from.get(0) instanceof Effect.Variable);
  }

  ParameterUses reads(Effect effect) {
    return new ParameterUses(of(effect).parameters);
  }

  private Footprint of(Effect effect) {
    return requireNonNull(footprints.get(effect));
  }
}
