package coda.analysis.requires;

import coda.analysis.bdd.BddManager;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Writes a diagram as a short disjunction of conjunctions, by the method of Minato's "Fast
 * Generation of Prime-Irredundant Covers from Binary Decision Diagrams". A conjunction gives some
 * levels their values.
 */
final class IrredundantCover {
  private static final int MAX_TERMS = 500;

  private record Part(int diagram, List<Map<Integer, Boolean>> terms) {}

  private final BddManager diagrams;
  private final Map<List<Integer>, Part> done = new HashMap<>();
  private boolean tooLong;

  private IrredundantCover(BddManager diagrams) {
    this.diagrams = diagrams;
  }

  /** Returns the conjunctions, unless there are too many to read. */
  static Optional<List<Map<Integer, Boolean>>> of(BddManager diagrams, int diagram) {
    IrredundantCover cover = new IrredundantCover(diagrams);
    Part whole = cover.between(diagram, diagram);
    return cover.tooLong ? Optional.empty() : Optional.of(whole.terms);
  }

  /**
   * Returns one conjunction that implies a diagram, which is not false, and from which nothing can
   * be dropped.
   */
  static Map<Integer, Boolean> sample(BddManager diagrams, int diagram) {
    BitSet ones = diagrams.fewestFlips(diagram, level -> false);
    BitSet needed = diagrams.support(diagram);
    for (int level : needed.stream().toArray()) {
      needed.clear(level);
      needed.set(
          level, diagrams.restrict(diagram, diagrams.cube(needed, ones::get)) != BddManager.TRUE);
    }
    return needed.stream().boxed().collect(Collectors.toMap(level -> level, ones::get));
  }

  /** Covers all of one diagram, and nothing outside another. */
  private Part between(int lower, int upper) {
    if (lower == BddManager.FALSE || tooLong) {
      return new Part(BddManager.FALSE, List.of());
    }
    if (upper == BddManager.TRUE) {
      return new Part(BddManager.TRUE, List.of(Map.of()));
    }
    Part known = done.get(List.of(lower, upper));
    if (known == null) {
      known = split(lower, upper, Math.min(diagrams.top(lower), diagrams.top(upper)));
      done.put(List.of(lower, upper), known);
      tooLong |= known.terms.size() > MAX_TERMS;
    }
    return known;
  }

  private Part split(int lower, int upper, int level) {
    List<Map<Integer, Boolean>> terms = new ArrayList<>();
    int covered = BddManager.FALSE;
    int left = BddManager.FALSE;
    for (boolean value : new boolean[] {true, false}) {
      int here = diagrams.given(lower, level, value);
      Part needing =
          between(
              diagrams.and(here, diagrams.not(diagrams.given(upper, level, !value))),
              diagrams.given(upper, level, value));
      for (Map<Integer, Boolean> term : needing.terms) {
        terms.add(new HashMap<>(term));
        terms.get(terms.size() - 1).put(level, value);
      }
      covered = diagrams.or(covered, diagrams.and(diagrams.literal(level, value), needing.diagram));
      left = diagrams.or(left, diagrams.and(here, diagrams.not(needing.diagram)));
    }
    Part either =
        between(
            left,
            diagrams.and(diagrams.given(upper, level, true), diagrams.given(upper, level, false)));
    terms.addAll(either.terms);
    return new Part(diagrams.or(covered, either.diagram), terms);
  }
}
