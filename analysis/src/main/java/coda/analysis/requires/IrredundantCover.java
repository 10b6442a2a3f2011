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
 * Writes a BDD as a short disjunction of conjunctions, by the method of Minato's "Fast Generation
 * of Prime-Irredundant Covers from Binary Decision Diagrams". A conjunction gives some levels their
 * values.
 */
final class IrredundantCover {
  private static final int MAX_TERMS = 500;

  private record Part(int diagram, List<Map<Integer, Boolean>> terms) {}

  private final BddManager bdds;
  private final Map<List<Integer>, Part> done = new HashMap<>();
  private boolean tooLong;

  private IrredundantCover(BddManager bdds) {
    this.bdds = bdds;
  }

  /** Returns the conjunctions, unless there are too many to read. */
  static Optional<List<Map<Integer, Boolean>>> of(BddManager bdds, int diagram) {
    IrredundantCover cover = new IrredundantCover(bdds);
    Part whole = cover.between(diagram, diagram);
    return cover.tooLong ? Optional.empty() : Optional.of(whole.terms);
  }

  /**
   * Returns one conjunction that implies a BDD, which is not false, and from which nothing can be
   * dropped.
   */
  static Map<Integer, Boolean> sample(BddManager bdds, int diagram) {
    BitSet ones = bdds.fewestFlips(diagram, level -> false);
    BitSet needed = bdds.support(diagram);
    for (int level : needed.stream().toArray()) {
      needed.clear(level);
      needed.set(level, bdds.restrict(diagram, bdds.cube(needed, ones::get)) != BddManager.TRUE);
    }
    return needed.stream().boxed().collect(Collectors.toMap(level -> level, ones::get));
  }

  /** Covers all of one BDD, and nothing outside another. */
  private Part between(int lower, int upper) {
    if (lower == BddManager.FALSE || tooLong) {
      return new Part(BddManager.FALSE, List.of());
    }
    if (upper == BddManager.TRUE) {
      return new Part(BddManager.TRUE, List.of(Map.of()));
    }
    Part known = done.get(List.of(lower, upper));
    if (known == null) {
      known = split(lower, upper, Math.min(bdds.top(lower), bdds.top(upper)));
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
      int here = bdds.given(lower, level, value);
      Part needing =
          between(
              bdds.and(here, bdds.not(bdds.given(upper, level, !value))),
              bdds.given(upper, level, value));
      for (Map<Integer, Boolean> term : needing.terms) {
        terms.add(new HashMap<>(term));
        terms.get(terms.size() - 1).put(level, value);
      }
      covered = bdds.or(covered, bdds.and(bdds.literal(level, value), needing.diagram));
      left = bdds.or(left, bdds.and(here, bdds.not(needing.diagram)));
    }
    Part either =
        between(left, bdds.and(bdds.given(upper, level, true), bdds.given(upper, level, false)));
    terms.addAll(either.terms);
    return new Part(bdds.or(covered, either.diagram), terms);
  }
}
