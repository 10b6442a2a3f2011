package coda.analysis.explicit;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.program.Edge;
import coda.analysis.program.FactUpdate;
import coda.analysis.program.Findings;
import coda.analysis.program.Location;
import coda.lang.history.Equation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A path edge of the tabulation algorithm: a procedure that was entered in one state reaches a
 * location in another. It also keeps the shortest way there, which is no part of equality.
 */
public final class PathEdge {
  /** Where a count of steps stops, since a short program can take exponentially many. */
  private static final double MAX_STEPS = 1e15;

  public final Location location;
  public final State state;
  final ProcedureCall frame;

  /** The changes since the frame was entered. */
  final double steps;

  private final @Nullable PathEdge previous;

  /** What came between: a {@link FactUpdate}, the exit of a call, or nothing. */
  private final @Nullable Object via;

  /** When it joined the worklist, which breaks ties. */
  int order;

  boolean settled;

  PathEdge(ProcedureCall frame, Location location) {
    this(frame, location, frame.entry, 0, null, null);
  }

  private PathEdge(
      ProcedureCall frame,
      Location location,
      State state,
      double steps,
      @Nullable PathEdge previous,
      @Nullable Object via) {
    this.frame = frame;
    this.location = location;
    this.state = state;
    this.steps = Math.min(steps, MAX_STEPS);
    this.previous = previous;
    this.via = via;
  }

  PathEdge at(Location next) {
    return new PathEdge(frame, next, state, steps, this, null);
  }

  PathEdge after(@Nullable FactUpdate change, State changed, Location next) {
    return changed.equals(state)
        ? at(next)
        : new PathEdge(frame, next, changed, steps + (change == null ? 0 : 1), this, change);
  }

  /** A call that leaves the state as it found it is no step of a trace. */
  PathEdge returning(PathEdge exit, Location next) {
    return exit.state.equals(state)
        ? at(next)
        : new PathEdge(frame, next, exit.state, steps + exit.steps, this, exit);
  }

  double distance() {
    return frame.distance + steps;
  }

  /** Tells whether an activation ends here. */
  public boolean isLast() {
    return location.isExit() && frame.origin instanceof ProcedureCall.Root;
  }

  /** Returns the activations that lead here. The last of them ends in this state. */
  List<Findings.Episode> episodes() {
    Deque<Findings.Episode> episodes = new ArrayDeque<>();
    for (PathEdge end = this; end != null; ) {
      ProcedureCall outer = end.frame;
      while (outer.origin instanceof PathEdge call) {
        outer = call.frame;
      }
      ProcedureCall.Root root = (ProcedureCall.Root) outer.origin;
      episodes.push(new Findings.Episode(root.activation(), outer.entry, end.state));
      end = root.after();
    }
    return List.copyOf(episodes);
  }

  /** A change, the state that it leads to, and the advice that made it, if any did. */
  public record Made(FactUpdate change, State after, Optional<String> advice) {}

  /** Returns the last changes of this activation, oldest first, and at most as many as a limit. */
  public List<Made> lastChanges(int limit) {
    Deque<Made> changes = new ArrayDeque<>();
    Deque<PathEdge> callers = new ArrayDeque<>();
    for (PathEdge at = this; at != null && changes.size() < limit; ) {
      if (at.via instanceof PathEdge exit) {
        callers.push(requireNonNull(at.previous));
        at = exit;
        continue;
      }
      if (at.via instanceof FactUpdate change) {
        changes.push(
            new Made(
                change,
                at.state,
                Stream.concat(Stream.of(at), callers.stream())
                    .flatMap(visit -> visit.location.procedure.function.stream())
                    .filter(name -> name.startsWith(Equation.ADVICE))
                    .findFirst()));
      }
      PathEdge outer = callers.isEmpty() ? at.frame.firstCall() : callers.element();
      if (at.previous == null) {
        callers.poll();
      }
      at = at.previous != null ? at.previous : outer;
    }
    return List.copyOf(changes);
  }

  /** Returns the guards that held on the way here, nearest first, less those of finished calls. */
  public List<Formula> guards(BiPredicate<Formula, State> holds) {
    Set<Formula> guards = new LinkedHashSet<>();
    for (PathEdge at = this;
        at != null;
        at = at.previous != null ? at.previous : at.frame.firstCall()) {
      for (Edge edge : at.location.edges) {
        if (!edge.guard().isConstant() && holds.test(edge.guard(), at.state)) {
          guards.add(edge.guard());
        }
      }
    }
    return List.copyOf(guards);
  }

  /** Returns every call that has led into this visit's frame. */
  public List<PathEdge> callers() {
    return frame.callers.stream().map(ProcedureCall.Caller::call).toList();
  }

  /** Returns the named functions that are running here, outermost first. */
  public List<String> functions() {
    Deque<String> names = new ArrayDeque<>();
    for (PathEdge at = this;
        at != null;
        at = at.previous != null ? at.previous : at.frame.firstCall()) {
      at.location
          .procedure
          .function
          .filter(name -> !name.equals(names.peek()))
          .ifPresent(names::push);
    }
    return List.copyOf(names);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PathEdge that
        && frame == that.frame
        && location == that.location
        && state.equals(that.state);
  }

  @Override
  public int hashCode() {
    return (frame.hashCode() * 31 + location.hashCode()) * 31 + state.hashCode();
  }
}
