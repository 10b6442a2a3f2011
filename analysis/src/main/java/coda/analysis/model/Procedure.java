package coda.analysis.model;

import coda.analysis.cfg.CfgNode;
import coda.lang.history.DletEnvironment;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** The code of one equation, or of one {@code dlet}'s body, under one set of dlets. */
public final class Procedure {
  /** The function whose code this is, if it has a name. */
  public final Optional<String> function;

  public final Location entry;
  public final Location exit;

  /** Each before those that it leads to, but for loops. */
  public final List<Location> locations = new ArrayList<>();

  /** The variables that it, or what it calls, may assign. */
  public BitSet assigned = new BitSet(0);

  /** The procedures that it is mutually recursive with, and itself. */
  public List<Procedure> recursion = List.of();

  final DletEnvironment dlets;

  Procedure(Optional<String> function, CfgNode first, DletEnvironment dlets) {
    this.function = function;
    this.dlets = dlets;
    this.exit = new Location(this, CfgNode.EXIT);
    this.entry = new Location(this, first);
  }

  /** Returns the procedure of each call. */
  public List<Procedure> callees() {
    return locations.stream()
        .flatMap(location -> location.edges.stream())
        .filter(Edge.Call.class::isInstance)
        .map(edge -> ((Edge.Call) edge).callee())
        .toList();
  }
}
