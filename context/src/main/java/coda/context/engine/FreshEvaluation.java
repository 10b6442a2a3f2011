package coda.context.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Evaluates a stratum from nothing, and chooses how. It starts with joins, which cost nothing to
 * set up and may read little of their inputs. Once they have done more work than it takes to read
 * all the inputs, a {@link MatrixEvaluation} takes over from where they are, if the rules allow.
 */
final class FreshEvaluation {
  /** Work is counted in new facts. Matrices gain little unless these far outnumber the inputs. */
  private static final int WORK_PER_INPUT_ROW = 8;

  /** A duplicate counts for more, since it shows density, where matrices gain the most. */
  private static final int WORK_PER_DUPLICATE = 8;

  private static final int MIN_WORK = 20_000;

  /** Unwinds the joins when the matrices have finished their work. */
  private static final class Finished extends RuntimeException {
    Finished() {
      super(null, null, false, false);
    }
  }

  private final Stratum stratum;
  private long workLeft;

  /** How many of the rules have had their first pass. One that is not recursive is then done. */
  private int passed;

  private boolean gaveUp;

  FreshEvaluation(Stratum stratum) {
    this.stratum = stratum;
  }

  void run() {
    long rows = 0;
    boolean readsPackedRows = false;
    for (CompiledRule rule : stratum.rules) {
      for (CompiledRule.Premise premise : rule.premises) {
        rows += premise.relation().count();
        readsPackedRows |= premise.relation().isPacked();
      }
    }
    workLeft = stratum.budget.workBeforeMatrices.orElse(MIN_WORK + WORK_PER_INPUT_ROW * rows);
    // Joins would have to unpack such an input first, which costs more than reading it.
    if (readsPackedRows && finishByMatrices()) {
      return;
    }
    stratum.unpackInputs();
    try {
      join();
    } catch (Finished e) {
      // The outputs are complete.
    }
  }

  private void join() {
    Map<Relation, Integer> known = stratum.sizes();
    for (; passed < stratum.rules.size(); passed++) {
      stratum.rules.get(passed).deriveAll();
    }
    // A rule that is no chain may have been in the way until now.
    if (workLeft <= 0 && stratum.isRecursive() && finishByMatrices()) {
      return;
    }
    stratum.runToFixpoint(known);
  }

  /** Notes that a join has derived a fact, new or not. */
  void countDerivation(boolean isNew) {
    if (workLeft > 0) {
      workLeft -= isNew ? 1 : WORK_PER_DUPLICATE;
      if (workLeft <= 0 && finishByMatrices()) {
        throw new Finished();
      }
    }
  }

  private boolean finishByMatrices() {
    if (gaveUp || !stratum.outputs.values().stream().allMatch(Relation::canBePacked)) {
      return false;
    }
    List<ChainRule> chains = new ArrayList<>();
    for (int i = 0; i < stratum.rules.size(); i++) {
      CompiledRule rule = stratum.rules.get(i);
      if (i >= passed || rule.premises.stream().anyMatch(premise -> premise.input() == null)) {
        ChainRule chain = ChainRule.of(rule.source, stratum.outputs.keySet());
        if (chain == null) {
          return false;
        }
        chains.add(chain);
      }
    }
    gaveUp = !new MatrixEvaluation(stratum, chains).run();
    return !gaveUp;
  }
}
