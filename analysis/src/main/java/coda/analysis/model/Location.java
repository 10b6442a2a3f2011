package coda.analysis.model;

import coda.analysis.cfg.CfgNode;
import coda.analysis.logic.Formula;
import coda.context.Span;
import coda.lang.history.Case;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A point of a procedure, and what may happen next there. */
public final class Location {
  public final Procedure procedure;
  public final CfgNode point;
  public final List<Edge> edges = new ArrayList<>(1);

  /** For a dispatch or a handler: where each of its cases is chosen. */
  public Map<Case, Formula> choices = Map.of();

  /** Where no case holds here. */
  public Formula fails = Formula.FALSE;

  /**
   * Numbers all locations so that, but for loops and recursion, each comes before all that it leads
   * to or calls.
   */
  public int rank;

  /** Whether a loop or a recursion can come back here. */
  public boolean recurs;

  Location(Procedure procedure, CfgNode point) {
    this.procedure = procedure;
    this.point = point;
  }

  /** Returns the place of the dispatch, or of the use of a parameter, that may fail here. */
  public Span place() {
    return point instanceof CfgNode.Dispatch dispatch
        ? dispatch.history.span()
        : ((CfgNode.Use) point).history.span();
  }
}
