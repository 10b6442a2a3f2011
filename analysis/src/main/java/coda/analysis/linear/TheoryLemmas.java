package coda.analysis.linear;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.VerificationBudget;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Rules out the states whose comparisons contradict one another, as {@code a < b} and {@code b < a}
 * do. This is the eager encoding of a theory: all its lemmas are found before the model is checked.
 *
 * <p>A small cluster is searched whole. A large one is searched a few unknowns at a time, which may
 * leave in a state that no numbers have, but never rules out a real one.
 */
final class TheoryLemmas {
  /** A cluster that compares more sets of inputs is not searched whole. */
  private static final int MAX_WHOLE = 8;

  private static final int MAX_TESTS = 400_000;

  final List<Formula> found = new ArrayList<>();

  /** The searches so far, up to a renaming. So a thousand rooms that are alike cost one search. */
  private final Map<List<Axis>, CellTree> trees = new HashMap<>();

  private final FormulaFactory formulas;
  private final VerificationBudget budget;
  private int tests;

  TheoryLemmas(FormulaFactory formulas, VerificationBudget budget) {
    this.formulas = formulas;
    this.budget = budget;
    budget.startTask(() -> "comparing the host's numbers");
  }

  /** Takes the variables for the thresholds of one form. What is below one is below the next. */
  void addAscending(List<Formula> below) {
    for (int i = 1; i < below.size(); i++) {
      found.add(formulas.or(List.of(formulas.not(below.get(i - 1)), below.get(i))));
    }
  }

  void add(Cluster cluster) {

    if (cluster.scopes().size() <= MAX_WHOLE
        && addIfComplete(cluster.partitionsWithin(cluster.inputs))) {
      return;
    }
    for (Set<Unknown> scope : cluster.scopes()) {
      List<Partition> all = cluster.partitionsWithin(scope);
      if (!addIfComplete(all)) {
        addAsFarAsTested(all);
        addAsFarAsTested(cluster.thresholdsWithin(scope));
      }
    }
    cluster.chains().forEach(scope -> addAsFarAsTested(cluster.thresholdsWithin(scope)));
  }

  /** Relates only the comparisons of the same inputs, so that no lemma ties much together. */
  void addLocal(Cluster cluster) {
    cluster.scopes().stream()
        .filter(scope -> scope.size() > 1)
        .forEach(scope -> addAsFarAsTested(cluster.thresholdsWithin(scope)));
  }

  private boolean addIfComplete(List<Partition> partitions) {
    CellTree tree = treeOf(partitions);
    if (tree.complete()) {
      found.add(formulaOf(tree, partitions));
    }
    return tree.complete();
  }

  private void addAsFarAsTested(List<Partition> partitions) {
    found.add(formulaOf(treeOf(partitions), partitions));
  }

  private CellTree treeOf(List<Partition> partitions) {
    SortedSet<Unknown> unknowns = new TreeSet<>();
    partitions.forEach(each -> unknowns.addAll(each.axis().unknowns()));
    List<Axis> renamed =
        partitions.stream()
            .map(
                each ->
                    each.axis()
                        .renamed(unknown -> unknown.renumbered(unknowns.headSet(unknown).size())))
            .toList();
    return trees.computeIfAbsent(renamed, axes -> CellTree.of(axes, this::step));
  }

  private void step() {
    budget.checkTime();
    budget.count(++tests, MAX_TESTS, "step");
  }

  private Formula formulaOf(CellTree tree, List<Partition> levels) {
    if (!tree.possible()) {
      return Formula.FALSE;
    }
    List<Formula> implications = new ArrayList<>();
    for (int i = 0; i < tree.children().size(); i++) {
      Formula below = formulaOf(tree.children().get(i), levels.subList(1, levels.size()));
      implications.add(formulas.or(List.of(formulas.not(levels.get(0).guards().get(i)), below)));
    }
    return formulas.and(implications);
  }
}
