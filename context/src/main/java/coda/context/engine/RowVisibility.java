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
record RowVisibility(Map<Predicate, StratumInput> inputs, Set<Predicate> ranked, boolean exact) {
  static final RowVisibility CURRENT = new RowVisibility(Map.of(), Set.of(), true);

  static RowVisibility belowRankIn(Stratum stratum) {
    return new RowVisibility(Map.of(), stratum.outputs.keySet(), true);
  }

  static RowVisibility oldAndNewIn(Stratum stratum) {
    return new RowVisibility(stratum.inputs, Set.of(), false);
  }
}
