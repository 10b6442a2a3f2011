package coda.context.engine;

/** A relation that a stratum reads, and its net change since that stratum was last up to date. */
final class StratumInput {
  /** Changes up to this many are always maintained, and more while they are under half the rows. */
  private static final int FEW = 1000;

  final Stratum stratum;
  final Relation relation;
  final RowSet came;
  final RowSet gone;

  StratumInput(Stratum stratum, Relation relation) {
    this.stratum = stratum;
    this.relation = relation;
    this.came = new RowSet(relation.arity);
    this.gone = new RowSet(relation.arity);
  }

  void record(int[] tuple, boolean added) {
    if (!stratum.isMaintained()) {
      return;
    }
    if (!(added ? gone : came).remove(tuple)) {
      (added ? came : gone).add(tuple);
    }
    stratum.markStale();
    if (came.size() + gone.size() > FEW + relation.size() / 2) {
      stratum.discard();
    }
  }

  void forgetChanges() {
    came.clear();
    gone.clear();
  }
}
