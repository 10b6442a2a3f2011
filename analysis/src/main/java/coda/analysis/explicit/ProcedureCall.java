package coda.analysis.explicit;

import coda.analysis.logic.State;
import coda.analysis.program.Activation;
import coda.analysis.program.Location;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A procedure, entered in one state. Its exits are its summary. Each caller gets those and no
 * others, so calls and returns match, and the procedure is analysed once for each entry state.
 */
final class ProcedureCall {
  /** A call that waits for exits, and where it goes on. */
  record Caller(PathEdge call, Location next) {}

  /** An activation, and the exit of the one before it, if there was one. */
  record Root(Activation activation, @Nullable PathEdge after) {}

  final State entry;

  /** The call by which the frame is reached soonest, or else its {@link Root}. */
  final Object origin;

  final double distance;
  final List<Caller> callers = new ArrayList<>(1);
  final List<PathEdge> exits = new ArrayList<>(1);

  ProcedureCall(State entry, Object origin, double distance) {
    this.entry = entry;
    this.origin = origin;
    this.distance = distance;
  }

  @Nullable PathEdge firstCall() {
    return origin instanceof PathEdge call ? call : null;
  }
}
