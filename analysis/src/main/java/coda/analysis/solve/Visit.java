package coda.analysis.solve;

import static java.util.Objects.requireNonNull;

import coda.analysis.contexts.Change;
import coda.analysis.contexts.Context;
import coda.analysis.flow.Point;
import coda.lang.history.Dlets;
import coda.lang.history.Equation;
import coda.lang.history.History;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A context at a point of a frame, with the shortest way there. The way is no part of equality. */
public final class Visit {
  /** Where a count of steps stops, since a short program can take exponentially many. */
  private static final double MAX_STEPS = 1e15;

  final Frame frame;
  final Point point;
  final Dlets dlets;
  final Context context;

  /** The equation whose code this is, which after a jump is no longer the frame's. */
  final Equation<History> equation;

  /** The changes since the frame was entered. */
  final double steps;

  final @Nullable Visit previous;

  /** What came between: a {@link Change}, the exit of a call, or nothing. */
  final @Nullable Object via;

  /** When it joined the worklist, which breaks ties. */
  int order;

  boolean settled;

  Visit(Frame frame, Point point, Dlets dlets) {
    this(frame, frame.equation, point, dlets, frame.entry, 0, null, null);
  }

  private Visit(
      Frame frame,
      Equation<History> equation,
      Point point,
      Dlets dlets,
      Context context,
      double steps,
      @Nullable Visit previous,
      @Nullable Object via) {
    this.frame = frame;
    this.equation = equation;
    this.point = point;
    this.dlets = dlets;
    this.context = context;
    this.steps = Math.min(steps, MAX_STEPS);
    this.previous = previous;
    this.via = via;
  }

  Visit at(Point next) {
    return new Visit(frame, equation, next, dlets, context, steps, this, null);
  }

  Visit jump(Equation<History> callee, Point entry, Dlets inForce) {
    return new Visit(frame, callee, entry, inForce, context, steps, this, null);
  }

  Visit after(Change change, Context changed, Point next) {
    return changed == context
        ? at(next)
        : new Visit(frame, equation, next, dlets, changed, steps + 1, this, change);
  }

  /** A call that leaves the context as it found it is no step of a trace. */
  Visit returning(Visit exit, Point next) {
    return exit.context == context
        ? at(next)
        : new Visit(frame, equation, next, dlets, exit.context, steps + exit.steps, this, exit);
  }

  double distance() {
    return frame.distance + steps;
  }

  public Point point() {
    return point;
  }

  public Context context() {
    return context;
  }

  /** Returns the last changes on the way here, oldest first, and at most as many as a limit. */
  public List<Change> lastChanges(int limit) {
    Deque<Change> changes = new ArrayDeque<>();
    Deque<Visit> callers = new ArrayDeque<>();
    for (Visit at = this; at != null && changes.size() < limit; ) {
      if (at.via instanceof Visit exit) {
        callers.push(requireNonNull(at.previous));
        at = exit;
        continue;
      }
      if (at.via instanceof Change change) {
        changes.push(change);
      }
      Visit outer = callers.isEmpty() ? at.frame.firstCall : callers.element();
      if (at.previous == null) {
        callers.poll();
      }
      at = at.previous != null ? at.previous : outer;
    }
    return List.copyOf(changes);
  }

  /** Returns the named functions that are running here, outermost first. */
  public List<String> functions() {
    Deque<String> names = new ArrayDeque<>();
    for (Visit at = this; at != null; at = at.previous != null ? at.previous : at.frame.firstCall) {
      at.equation.function().filter(name -> !name.equals(names.peek())).ifPresent(names::push);
    }
    return List.copyOf(names);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Visit that
        && frame == that.frame
        && point == that.point
        && context == that.context
        && dlets.equals(that.dlets);
  }

  @Override
  public int hashCode() {
    return ((frame.hashCode() * 31 + point.hashCode()) * 31 + context.hashCode()) * 31
        + dlets.hashCode();
  }
}
