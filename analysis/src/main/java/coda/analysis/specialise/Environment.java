package coda.analysis.specialise;

import coda.analysis.values.Compound;
import coda.analysis.values.Value;
import coda.lang.core.Binder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * What code can see at one point.
 *
 * @param variables the local ones that are needed; those of the top level are in {@link Globals}
 */
record Environment(Map<Binder, Value> variables, Dynamic dynamic) {
  /**
   * What a call inherits from its caller.
   *
   * @param dlets the cases in force, innermost first, each as a closure
   * @param advice the advice in force, in the order of its declaration; none inside advice
   */
  record Dynamic(Mode mode, List<Compound> dlets, List<Compound> advice) {
    static Dynamic of(Mode mode) {
      return new Dynamic(mode, List.of(), List.of());
    }

    Dynamic in(Mode other) {
      return new Dynamic(other, dlets, advice);
    }

    Dynamic withDlets(List<Compound> others) {
      return new Dynamic(mode, others, advice);
    }

    Dynamic withAdvice(List<Compound> others) {
      return new Dynamic(mode, dlets, others);
    }
  }

  /** What the activation that is being evaluated is for. */
  enum Mode {
    CHECKED,

    /** Another activation is checked in its stead; see {@link Spotlight}. */
    OUT_OF_SPOTLIGHT,

    /** It has run already, in a context that is not known. Only its values are of interest. */
    PAST
  }

  static Environment empty(Dynamic dynamic) {
    return new Environment(Map.of(), dynamic);
  }

  Environment with(Binder binder, Value value) {
    Map<Binder, Value> more = new HashMap<>(variables);
    more.put(binder, value);
    return new Environment(more, dynamic);
  }

  Environment under(Dynamic other) {
    return new Environment(variables, other);
  }

  Environment keeping(Predicate<Binder> isLive) {
    Map<Binder, Value> kept = new HashMap<>(variables);
    kept.keySet().removeIf(isLive.negate());
    return new Environment(kept, dynamic);
  }

  boolean isPast() {
    return dynamic.mode == Mode.PAST;
  }
}
