package coda.context.engine;

import org.jspecify.annotations.Nullable;

/**
 * A relation that a stratum reads, with its delta: the net rows added and removed since the stratum
 * was last up to date.
 */
final class StratumInput {
  /**
   * A delta is maintained up to half the relation's rows plus this many. Past that, evaluating
   * afresh is quicker.
   */
  private static final int CHANGE_SLACK = 1000;

  final Stratum stratum;
  final Relation relation;
  final RowSet added;
  final RowSet removed;

  /** If set, the delta has only the rows that it admits. */
  @Nullable GuardFilter filter;

  StratumInput(Stratum stratum, Relation relation) {
    this.stratum = stratum;
    this.relation = relation;
    this.added = new RowSet(relation.arity);
    this.removed = new RowSet(relation.arity);
  }

  void record(int[] tuple, boolean inserted) {
    if (!stratum.isMaintained()) {
      return;
    }
    RowSet opposite = inserted ? removed : added;
    if (opposite.size() == 0 || !opposite.remove(tuple)) {
      if (filter != null && !filter.admits(tuple)) {
        return;
      }
      (inserted ? added : removed).add(tuple);
    }
    stratum.markStale();
    if (added.size() + removed.size() > CHANGE_SLACK + relation.size() / 2) {
      stratum.invalidate();
    }
  }

  void forgetChanges() {
    added.clear();
    removed.clear();
  }
}
