package coda.analysis.solve;

import coda.analysis.contexts.Context;
import coda.analysis.flow.Point;
import coda.lang.history.Equation;
import coda.lang.history.History;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A procedure, entered in one context with some dlets. Its exits are its summary, which each caller
 * gets and no other: that is how calls and returns match, and why it is analysed once.
 */
final class Frame {
  /** A call that waits for exits, and where it goes on. */
  record Caller(Visit call, Point next) {}

  final Equation<History> equation;
  final Context entry;

  /** The call by which the frame is reached soonest; null for the start. */
  final @Nullable Visit firstCall;

  final double distance;
  final List<Caller> callers = new ArrayList<>(1);
  final List<Visit> exits = new ArrayList<>(1);

  Frame(Equation<History> equation, Context entry, @Nullable Visit firstCall) {
    this.equation = equation;
    this.entry = entry;
    this.firstCall = firstCall;
    this.distance = firstCall == null ? 0 : firstCall.distance();
  }
}
