package coda.analysis.requires;

import static java.util.stream.Collectors.joining;

import coda.analysis.bdd.BddManager;
import coda.analysis.bdd.StateEncoding;
import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.ValueRegion;
import coda.analysis.logic.Formula;
import coda.analysis.logic.TruthBounds;
import coda.analysis.model.Model;
import coda.context.syntax.HostParameter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * Finds the fewest features to add to a host, or to take from it, so that each of its states meets
 * a condition. This is a minimum hitting set, found by branch and bound.
 */
public final class RepairSearch {
  private static final int MAX_TRIALS = 20_000;
  private static final int MAX_ALTERNATIVES = 5;

  private final Model model;
  private final StateEncoding encoding;
  private final BddManager bdds;
  private final Map<Feature, TruthBounds> truths = new HashMap<>();
  private final Set<Set<FeatureLiteral>> best = new LinkedHashSet<>();
  private int trials;

  private RepairSearch(Model model) {
    this.model = model;
    this.encoding = new StateEncoding(model.program());
    this.bdds = encoding.bdds;
  }

  /**
   * Returns a line of alternatives for each part of a condition that a host does not meet. The
   * model must follow all facts.
   */
  public static List<String> of(WeakestPrecondition condition, Model onHost) {
    RepairSearch remedies = new RepairSearch(onHost);
    return condition.parts.stream()
        .map(remedies::alternatives)
        .filter(line -> !line.isEmpty())
        .sorted()
        .toList();
  }

  private String alternatives(List<List<FeatureLiteral>> clauses) {
    best.clear();
    trials = 0;
    search(clauses, new LinkedHashSet<>());
    String line =
        best.stream()
            .limit(MAX_ALTERNATIVES)
            .map(changes -> changes.stream().map(this::change).collect(joining(" and ")))
            .collect(joining(", or "));
    return line + (trials > MAX_TRIALS ? " (there may be a shorter way)" : "");
  }

  /**
   * Some demand of a clause that is not met must be granted. It tries each, and gives up on what is
   * longer than the best.
   */
  private void search(List<List<FeatureLiteral>> clauses, Set<FeatureLiteral> granted) {
    Optional<List<FeatureLiteral>> unmet =
        clauses.stream()
            .filter(clause -> canFail(clause, granted))
            .min(Comparator.comparingInt(List::size));
    int fewest = best.isEmpty() ? Integer.MAX_VALUE : best.iterator().next().size();
    if (unmet.isEmpty()) {
      best.removeIf(longer -> longer.size() > granted.size());
      if (granted.size() <= fewest) {
        best.add(new LinkedHashSet<>(granted));
      }
    } else if (granted.size() < fewest && (++trials <= MAX_TRIALS || best.isEmpty())) {
      for (FeatureLiteral demand : unmet.get()) {
        if (!granted.contains(new FeatureLiteral(demand.feature(), !demand.present()))
            && granted.add(demand)) {
          search(clauses, granted);
          granted.remove(demand);
        }
      }
    }
  }

  private boolean canFail(List<FeatureLiteral> clause, Set<FeatureLiteral> granted) {
    model.program().budget.tick();
    if (!Collections.disjoint(clause, granted)) {
      return false;
    }
    List<Formula> unmet =
        clause.stream()
            .filter(
                demand ->
                    !granted.contains(new FeatureLiteral(demand.feature(), !demand.present())))
            .map(this::mayBeUnmet)
            .toList();
    return isPossible(model.context().formulas.and(unmet));
  }

  private boolean isPossible(Formula formula) {
    return bdds.intersect(encoding.valueOf(formula), encoding.envelope);
  }

  private Formula mayBeUnmet(FeatureLiteral demand) {
    TruthBounds has = truths.computeIfAbsent(demand.feature(), this::truthOf);
    return demand.present() ? model.context().formulas.not(has.sure()) : has.may();
  }

  private TruthBounds truthOf(Feature feature) {
    List<TruthBounds> ways = new ArrayList<>();
    model
        .context()
        .grounder
        .factsOf(feature.predicate())
        .forEach(
            (fact, truth) -> {
              if (feature.facts().stream()
                  .anyMatch(
                      wanted ->
                          allColumns(
                              wanted,
                              fact,
                              (a, b) ->
                                  a instanceof ValueRegion region
                                      ? region.covers(b)
                                      : a.equals(b)))) {
                ways.add(truth);
              } else if (feature.facts().stream()
                  .anyMatch(wanted -> allColumns(wanted, fact, ValueRegion::mayEqual))) {
                ways.add(truth.weakened());
              }
            });
    return model.context().formulas.any(ways);
  }

  private static boolean allColumns(
      AbstractFact a, AbstractFact b, BiPredicate<Object, Object> test) {
    // It does not matter which case of a parameter gives a value.
    int first = a.predicate().isParameter() ? HostParameter.VALUE_COLUMN : 0;
    return IntStream.range(first, a.values().size())
        .allMatch(i -> test.test(a.values().get(i), b.values().get(i)));
  }

  private String change(FeatureLiteral demand) {
    boolean sometimesMet =
        isPossible(mayBeUnmet(new FeatureLiteral(demand.feature(), !demand.present())));
    if (demand.present()) {
      return (sometimesMet ? "always have " : "add ") + demand;
    }
    return (sometimesMet ? "never have " : "remove ") + demand.feature().words();
  }
}
