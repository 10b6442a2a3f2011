package coda.context.engine;

/** A relation that a stratum reads, and its net change since that stratum was last up to date. */
final class Input {
  /** Changes up to this many are always maintained, and more while they are under half the rows. */
  private static final int FEW = 1000;

  final Stratum stratum;
  final Relation relation;
  final Rows came;
  final Rows gone;

  Input(Stratum stratum, Relation relation) {
    this.stratum = stratum;
    this.relation = relation;
    this.came = new Rows(relation.arity);
    this.gone = new Rows(relation.arity);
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
