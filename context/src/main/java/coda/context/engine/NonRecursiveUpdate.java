package coda.context.engine;

/**
 * {@link DeleteRederive} for a stratum with no recursion. No fact supports another there, so a fact
 * that has lost a derivation is simply checked against the rules, with no ranks and no queue.
 *
 * <p>Most changes pass through several such strata and touch a row or two in each, so a run
 * allocates nothing.
 */
final class NonRecursiveUpdate {
  private final Stratum stratum;
  private final CompiledRule[] rules;
  private final Relation output;
  private final RowSet candidates;
  private final JoinPlan.Sink collect;
  private final int[] tuple;

  NonRecursiveUpdate(Stratum stratum) {
    this.stratum = stratum;
    this.rules = stratum.rules.toArray(CompiledRule[]::new);
    this.output = rules[0].head;
    this.candidates = new RowSet(output.arity);
    this.tuple = new int[output.arity];
    this.collect = this::collect;
  }

  /** Returns false, with the output half done, if it should be evaluated afresh. */
  boolean run() {
    try {
      for (CompiledRule rule : rules) {
        rule.findAffected(collect);
      }
      if (!deleteUnsupported()) {
        return false;
      }
    } finally {
      candidates.clear();
    }
    for (CompiledRule rule : rules) {
      rule.deriveFromChanges();
    }
    return true;
  }

  private boolean collect(int[] affected) {
    if (output.find(affected) != RowSet.NONE) {
      candidates.add(affected);
    }
    return output.arity > 0;
  }

  private boolean deleteUnsupported() {
    int deleted = 0;
    for (int row = 0; row < candidates.size(); row++) {
      candidates.copy(row, tuple);
      if (!isSupported()) {
        output.remove(tuple);
        stratum.budget.release(1);
        if (++deleted > DeleteRederive.DELETION_SLACK + output.size()) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean isSupported() {
    for (CompiledRule rule : rules) {
      if (rule.supports(tuple, Integer.MAX_VALUE)) {
        return true;
      }
    }
    return false;
  }
}
