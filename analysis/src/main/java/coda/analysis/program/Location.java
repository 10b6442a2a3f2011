package coda.analysis.program;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.context.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A point of a procedure, and what may happen next there. */
public final class Location {
  /**
   * The dispatch, or the use of a parameter, that a location stands for.
   *
   * @param failures gives the cases that all fail, from the truth of each formula in a state where
   *     they do
   */
  public record Dispatch(
      Span place, Function<Predicate<Formula>, List<DispatchFailure>> failures) {}

  public final Procedure procedure;
  public final List<Edge> edges = new ArrayList<>(1);

  /** For a dispatch or a handler: the goal of each case, and where that case is chosen. */
  public List<Map.Entry<Span, Formula>> choices = List.of();

  /** Holds in the states in which no case applies here. */
  public Formula fails = Formula.FALSE;

  /**
   * The position in a topological order of all locations. But for loops and recursion, a location
   * comes before all that it leads to or calls.
   */
  public int rank;

  /** Whether a loop or a recursion can come back here. */
  public boolean recurs;

  private @Nullable Dispatch dispatch;

  public Location(Procedure procedure) {
    this.procedure = procedure;
  }

  /** Makes this the location of a dispatch, which finds no case where a formula holds. */
  public void failsWhere(Formula condition, Dispatch origin) {
    this.fails = condition;
    this.dispatch = origin;
  }

  /** Returns the dispatch of a location that can fail. */
  public Dispatch dispatch() {
    return requireNonNull(dispatch);
  }

  public Span place() {
    return dispatch().place();
  }

  public boolean isExit() {
    return this == procedure.exit;
  }
}
