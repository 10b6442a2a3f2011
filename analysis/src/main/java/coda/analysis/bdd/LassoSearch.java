package coda.analysis.bdd;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.State;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Findings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds a run that goes on for ever: a way in, and then a cycle. It is the Emerson-Lei algorithm,
 * from "Efficient Model Checking in Fragments of the Propositional Mu-Calculus". The program must
 * have no host.
 */
public final class LassoSearch {
  /** A run whose last episodes, from some index on, can repeat. */
  public record Lasso(List<Findings.Episode> episodes, int cycleStart) {}

  private final StateEncoding encoding;
  private final BddManager bdds;
  private final SummarySolver summaries;
  private final HandlerReachability reachability;
  private final List<Activation> allowed;
  private final List<Activation> progress;

  private LassoSearch(
      BooleanProgram program, Predicate<Activation> isAllowed, Predicate<Activation> isProgress) {
    this.encoding = new StateEncoding(program);
    this.bdds = encoding.bdds;
    this.summaries = new SummarySolver(encoding);
    this.reachability = new HandlerReachability(encoding, summaries, encoding.envelope, true);
    this.allowed = program.handlers.stream().filter(isAllowed).toList();
    this.progress = allowed.stream().filter(isProgress).toList();
  }

  /** Looks for a cycle that has only some handlers, and at least one that counts as progress. */
  public static Optional<Lasso> find(
      BooleanProgram program, Predicate<Activation> isAllowed, Predicate<Activation> isProgress) {
    return new LassoSearch(program, isAllowed, isProgress).search();
  }

  private Optional<Lasso> search() {
    int endless = reachability.saturate((handler, reached) -> {});
    encoding.startTask("looking for handlers that never come to rest");
    while (endless != BddManager.FALSE) {
      List<Integer> rings = ringsWithin(endless);
      if (rings.get(rings.size() - 1) == endless) {
        return Optional.of(lasso(endless, rings));
      }
      bdds.delRef(endless);
      endless = rings.remove(rings.size() - 1);
      rings.forEach(bdds::delRef);
    }
    return Optional.empty();
  }

  /**
   * Returns, kept, the states from which progress within a set is at most 0, 1, 2 and so on steps
   * away.
   */
  private List<Integer> ringsWithin(int set) {
    List<Integer> rings = new ArrayList<>();
    int next = bdds.and(set, before(set, progress));
    for (int last = -1; next != last; ) {
      last = bdds.keep(next);
      rings.add(last);
      bdds.collectGarbage();
      next = bdds.or(last, bdds.and(set, before(last, allowed)));
    }
    return rings;
  }

  private int before(int set, List<Activation> handlers) {
    return bdds.combine(
        false, handlers.stream().mapToInt(handler -> reachability.before(set, handler)).toArray());
  }

  /** Enters the set by a short run, and then walks towards progress until a state comes again. */
  private Lasso lasso(int endless, List<Integer> rings) {
    WitnessSearch witnesses = new WitnessSearch(encoding, summaries, reachability);
    WitnessSearch.Run stem = witnesses.to(endless);
    List<Findings.Episode> episodes = new ArrayList<>(stem.episodes());
    Map<State, Integer> visited = new HashMap<>();
    State state = stem.end();
    while (visited.putIfAbsent(state, episodes.size()) == null) {
      encoding.program.budget.tick();
      int here = witnesses.only(state);
      int ring =
          IntStream.range(0, rings.size())
              .filter(i -> bdds.intersect(here, rings.get(i)))
              .findFirst()
              .orElseThrow();
      int target = ring == 0 ? endless : rings.get(ring - 1);
      Activation handler =
          (ring == 0 ? progress : allowed)
              .stream()
                  .filter(each -> bdds.intersect(target, reachability.after(here, each)))
                  .findFirst()
                  .orElseThrow();
      State next = encoding.nearest(bdds.and(target, reachability.after(here, handler)), state);
      episodes.add(new Findings.Episode(handler, state, next));
      state = next;
    }
    return new Lasso(episodes, requireNonNull(visited.get(state)));
  }
}
