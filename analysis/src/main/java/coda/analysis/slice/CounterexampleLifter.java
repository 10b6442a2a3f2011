package coda.analysis.slice;

import coda.analysis.explicit.PathEdge;
import coda.analysis.explicit.TabulationSolver;
import coda.analysis.logic.State;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Findings;
import coda.analysis.program.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Turns a counterexample of a slice into one of the whole program. It runs the same activations
 * there, with the same changes of the host, and looks for ways through them that the slice cannot
 * tell from its own.
 */
record CounterexampleLifter(BooleanProgram whole, Slice slice, long maxVisits) {
  /**
   * Returns nothing if the whole program has no such run, or if none was found within the visits.
   */
  Optional<Findings.Counterexample> lift(Findings.Counterexample found) {
    List<Findings.Episode> episodes = new ArrayList<>();
    State state = whole.variables.now();
    for (Findings.Episode episode : found.episodes()) {
      State entry = slice.embed(episode.entry(), state);
      Location failure =
          found instanceof Findings.Stuck stuck && episodes.size() == found.episodes().size() - 1
              ? slice.original(stuck.location())
              : null;
      Predicate<PathEdge> isEnd =
          visit ->
              (failure == null ? visit.isLast() : visit.location == failure)
                  && slice.agrees(episode.end(), visit.state);
      Activation activation = slice.original(episode.activation());
      Optional<PathEdge> end =
          isAllowed(entry)
              ? TabulationSolver.findAny(whole, activation, entry, isEnd, maxVisits)
              : Optional.empty();
      if (end.isEmpty()) {
        return Optional.empty();
      }
      state = end.get().state;
      episodes.add(new Findings.Episode(activation, entry, state));
    }
    Findings.Counterexample lifted = endingOf(found, episodes, state);
    return lifted instanceof Findings.Broken broken && !isAllowed(broken.state())
        ? Optional.empty()
        : Optional.of(lifted);
  }

  private Findings.Counterexample endingOf(
      Findings.Counterexample found, List<Findings.Episode> episodes, State last) {
    return found instanceof Findings.Broken broken
        ? new Findings.Broken(episodes, broken.invariant(), slice.embed(broken.state(), last))
        : new Findings.Stuck(episodes, slice.original(((Findings.Stuck) found).location()));
  }

  private boolean isAllowed(State state) {
    return whole.host.constraints().stream().allMatch(constraint -> whole.holds(constraint, state));
  }
}
