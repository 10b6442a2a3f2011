package coda.context.engine;

import coda.context.syntax.Predicate;
import java.util.Map;
import java.util.Set;

/**
 * Which rows a plan sees. Evaluation sees the current ones, and {@link DeleteRederive} needs two
 * other views.
 *
 * @param inputs the predicates whose removed rows are visible too
 * @param ranked the predicates whose rows are visible only below the plan's rank limit
 * @param exact if false, the plan over-approximates: it skips negated atoms and ignores overflow
 */
record RowVisibility(Map<Predicate, StratumInput> inputs, Set<Predicate> ranked, boolean exact) {
  static final RowVisibility CURRENT = new RowVisibility(Map.of(), Set.of(), true);

  /** The view for finding support that is not circular. */
  static RowVisibility belowRankIn(Stratum stratum) {
    return new RowVisibility(Map.of(), stratum.outputs.keySet(), true);
  }

  /** The view for finding every fact that a change may have left without support. */
  static RowVisibility oldAndNewIn(Stratum stratum) {
    return new RowVisibility(stratum.inputs, Set.of(), false);
  }
}
