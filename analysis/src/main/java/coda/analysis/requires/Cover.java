package coda.analysis.requires;

import coda.analysis.symbolic.Diagrams;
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
final class Cover {
  private static final int MAX_TERMS = 500;

  private record Part(int diagram, List<Map<Integer, Boolean>> terms) {}

  private final Diagrams diagrams;
  private final Map<List<Integer>, Part> done = new HashMap<>();
  private boolean tooLong;

  private Cover(Diagrams diagrams) {
    this.diagrams = diagrams;
  }

  /** Returns the conjunctions, unless there are too many to read. */
  static Optional<List<Map<Integer, Boolean>>> of(Diagrams diagrams, int diagram) {
    Cover cover = new Cover(diagrams);
    Part whole = cover.between(diagram, diagram);
    return cover.tooLong ? Optional.empty() : Optional.of(whole.terms);
  }

  /**
   * Returns one conjunction that implies a diagram, which is not false, and from which nothing can
   * be dropped.
   */
  static Map<Integer, Boolean> sample(Diagrams diagrams, int diagram) {
    BitSet ones = diagrams.fewestFlips(diagram, level -> false);
    BitSet needed = diagrams.support(diagram);
    for (int level : needed.stream().toArray()) {
      needed.clear(level);
      needed.set(
          level, diagrams.restrict(diagram, diagrams.cube(needed, ones::get)) != Diagrams.TRUE);
    }
    return needed.stream().boxed().collect(Collectors.toMap(level -> level, ones::get));
  }

  /** Covers all of one diagram, and nothing outside another. */
  private Part between(int lower, int upper) {
    if (lower == Diagrams.FALSE || tooLong) {
      return new Part(Diagrams.FALSE, List.of());
    }
    if (upper == Diagrams.TRUE) {
      return new Part(Diagrams.TRUE, List.of(Map.of()));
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
    int covered = Diagrams.FALSE;
    int left = Diagrams.FALSE;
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
