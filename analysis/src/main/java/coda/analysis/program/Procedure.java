package coda.analysis.program;

import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A control-flow graph with one entry and one exit. It has no parameters and no local variables.
 */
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

  public Procedure(Optional<String> function) {
    this.function = function;
    this.exit = new Location(this);
    this.entry = new Location(this);
  }

  /**
   * Lists the locations that the entry leads to, in topological order, and marks those on loops.
   *
   * @param connect is called once for each location, to give it its edges if it lacks them
   */
  public void layOut(Consumer<Location> connect) {
    List<List<Location>> loops =
        GraphAlgorithms.components(
            List.of(exit, entry),
            location -> {
              connect.accept(location);
              return location.edges.stream().map(Edge::to).toList();
            });
    Collections.reverse(loops);
    for (List<Location> loop : loops) {
      for (Location location : loop) {
        location.recurs =
            loop.size() > 1 || location.edges.stream().anyMatch(edge -> edge.to() == location);
      }
      locations.addAll(loop);
    }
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
