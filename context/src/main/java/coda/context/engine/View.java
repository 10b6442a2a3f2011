package coda.context.engine;

import coda.context.syntax.Predicate;
import java.util.Map;
import java.util.Set;

/**
 * Which rows a plan sees.
 *
 * @param inputs whose rows that have gone are seen too
 * @param ranked whose rows are seen only below the plan's rank limit
 * @param exact if false, the plan may find too much: it skips negations and ignores overflow
 */
record View(Map<Predicate, Input> inputs, Set<Predicate> ranked, boolean exact) {
  static final View NOW = new View(Map.of(), Set.of(), true);

  static View earlierIn(Stratum stratum) {
    return new View(Map.of(), stratum.outputs.keySet(), true);
  }

  static View beforeOrAfterIn(Stratum stratum) {
    return new View(stratum.inputs, Set.of(), false);
  }
}
