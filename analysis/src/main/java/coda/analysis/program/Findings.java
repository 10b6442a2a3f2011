package coda.analysis.program;

import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.context.Span;
import coda.context.syntax.Goal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** What a checker finds: a run to each place that can fail, and the cases that are ever chosen. */
public final class Findings {
  /** The most failures that are reported. */
  private static final int MAX_PLACES = 50;

  /**
   * One activation of a run.
   *
   * @param entry the state that it starts in, once the host has changed
   * @param end the state that it ends or fails in
   */
  public record Episode(Activation activation, State entry, State end) {}

  /** A run that goes wrong. */
  public sealed interface Counterexample {
    List<Episode> episodes();
  }

  /** The last episode finds no case at a location. */
  public record Stuck(List<Episode> episodes, Location location) implements Counterexample {}

  /** After the episodes, and perhaps a change of the host, an invariant is broken in a state. */
  public record Broken(List<Episode> episodes, Goal invariant, State state)
      implements Counterexample {}

  public final Map<Span, Counterexample> counterexamples = new LinkedHashMap<>();

  /** The goals of the cases of each dispatch that is reached, and whether each is ever chosen. */
  public final Map<Span, Boolean> cases = new LinkedHashMap<>();

  public boolean wants(Span place) {
    return !counterexamples.containsKey(place) && counterexamples.size() < MAX_PLACES;
  }

  /**
   * Notes that some contexts reach a location.
   *
   * @param possible tells whether a formula holds in one of them
   */
  public void reached(Location location, Predicate<Formula> possible) {
    for (Map.Entry<Span, Formula> choice : location.choices) {
      cases.compute(
          choice.getKey(),
          (goal, chosen) -> Boolean.TRUE.equals(chosen) || possible.test(choice.getValue()));
    }
  }
}
