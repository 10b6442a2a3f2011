package coda.analysis.model;

import coda.analysis.ground.CartesianProduct;
import coda.analysis.ground.Grounder;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Encodes goals, and the choice among them, as formulas. Each method takes the inputs of the goals:
 * a constant or a region for each splice, by its index. A splice that has none stands for any
 * value.
 */
public final class GoalEncoder {
  /**
   * What a dispatch over some goals does.
   *
   * @param chosen for each goal, where it may hold and no earlier goal surely does
   * @param missed where it is not sure that some goal holds
   */
  public record Selection(List<Formula> chosen, Formula missed) {}

  private record Key(String conjunct, List<Object> inputs) {}

  private final Map<Key, TruthBounds> truths = new LinkedHashMap<>();
  private final Grounder grounder;
  private final FormulaFactory formulas;
  private final Function<Predicate, List<Rule>> rules;

  /** Takes the app's own rules for each predicate. */
  GoalEncoder(Grounder grounder, FormulaFactory formulas, Function<Predicate, List<Rule>> rules) {
    this.rules = rules;
    this.grounder = grounder;
    this.formulas = formulas;
  }

  /** Returns the truth of each independent part of each goal that has been encoded. */
  public Collection<TruthBounds> encoded() {
    return truths.values();
  }

  public TruthBounds truthOf(Goal goal, List<Object> inputs) {
    return truthOf(Conjuncts.of(goal), inputs, Map.of());
  }

  private TruthBounds truthOf(
      List<Conjuncts.Conjunct> parts, List<Object> inputs, Map<String, Boolean> assumed) {
    List<TruthBounds> each = new ArrayList<>();
    for (Conjuncts.Conjunct part : parts) {
      Boolean value = assumed.get(part.key());
      TruthBounds truth =
          value == null ? positive(part, inputs) : value ? TruthBounds.TRUE : TruthBounds.FALSE;
      each.add(part.negated() ? formulas.not(truth) : truth);
    }
    return formulas.all(each);
  }

  private TruthBounds positive(Conjuncts.Conjunct part, List<Object> inputs) {
    return truths.computeIfAbsent(
        new Key(part.key(), inputs),
        key ->
            grounder
                .answers(part.goal(), inputs, List.of())
                .getOrDefault(List.of(), TruthBounds.FALSE));
  }

  /**
   * Encodes a dispatch. A condition that is not decided still has one value during it, so {@code
   * loud} and {@code not loud} cannot both fail. Each such condition is tried both ways.
   * Comparisons that complement one another are left to {@link Resolvents}.
   */
  public Selection select(List<Goal> goals, List<Object> inputs) {
    List<List<Conjuncts.Conjunct>> parts = goals.stream().map(Conjuncts::of).toList();
    List<Conjuncts.Conjunct> complements = complements(parts, inputs);
    List<List<Formula>> ways =
        goals.stream().<List<Formula>>map(goal -> new ArrayList<>()).toList();
    List<Formula> missed = new ArrayList<>();
    for (List<Boolean> values :
        CartesianProduct.of(Collections.nCopies(complements.size(), List.of(true, false)))) {
      Map<String, Boolean> assumed = new HashMap<>();
      Formula open = Formula.TRUE;
      for (int i = 0; i < values.size(); i++) {
        TruthBounds truth = positive(complements.get(i), inputs);
        assumed.put(complements.get(i).key(), values.get(i));
        open = formulas.and(open, values.get(i) ? truth.may() : formulas.not(truth.sure()));
      }
      boolean isExact = true;
      for (int i = 0; i < goals.size() && open != Formula.FALSE; i++) {
        TruthBounds truth = truthOf(parts.get(i), inputs, assumed);
        isExact &= truth.isExact();
        ways.get(i).add(formulas.and(open, truth.may()));
        open = formulas.and(open, formulas.not(truth.sure()));
      }
      if (!isExact && open != Formula.FALSE) {
        for (Goal resolvent : Resolvents.of(goals, rules)) {
          TruthBounds truth = truthOf(Conjuncts.of(resolvent), inputs, assumed);
          open = formulas.and(open, formulas.not(truth.sure()));
        }
      }
      missed.add(open);
    }
    return new Selection(ways.stream().map(formulas::or).toList(), formulas.or(missed));
  }

  /** Returns the undecided conditions that some goals test both ways. */
  private List<Conjuncts.Conjunct> complements(
      List<List<Conjuncts.Conjunct>> goals, List<Object> inputs) {
    List<Conjuncts.Conjunct> parts = goals.stream().flatMap(List::stream).toList();
    Set<String> positive =
        parts.stream()
            .filter(part -> !part.negated())
            .map(Conjuncts.Conjunct::key)
            .collect(Collectors.toCollection(HashSet::new));
    return parts.stream()
        .filter(
            part ->
                part.negated() && positive.remove(part.key()) && !positive(part, inputs).isExact())
        .limit(Precision.MAX_COMPLEMENTS)
        .toList();
  }
}
