package coda.analysis.model;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.CartesianProduct;
import coda.analysis.ground.Grounder;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.context.Span;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Term;
import coda.lang.history.AbstractValue;
import coda.lang.history.Case;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a list of cases as formulas. A case is chosen in the states where its goal may hold and
 * no earlier goal surely does. The dispatch fails where no goal surely holds.
 */
final class CaseEncoder {

  /** A value of the program. Only within one variation does one expression mean one value. */
  private record Origin(Span expression, @Nullable Case within) {}

  private record Key(List<Case> cases, boolean oneVariation) {}

  /** The truth of each part of a goal that has been asked. */
  final Map<String, TruthBounds> truths = new LinkedHashMap<>();

  private final Grounder grounder;
  private final FormulaFactory formulas;
  private final Map<Key, CaseSelection> selections = new HashMap<>();

  CaseEncoder(Grounder grounder, FormulaFactory formulas) {
    this.grounder = grounder;
    this.formulas = formulas;
  }

  TruthBounds truthOf(Goal goal) {
    return formulas.all(Conjuncts.of(goal).stream().map(part -> truthOf(part, Map.of())).toList());
  }

  private TruthBounds truthOf(Conjuncts.Conjunct part, Map<String, Boolean> assumed) {
    Boolean value = assumed.get(part.key());
    TruthBounds truth =
        value == null
            ? truths.computeIfAbsent(part.key(), key -> grounder.truthOf(part.goal()))
            : value ? TruthBounds.TRUE : TruthBounds.FALSE;
    return part.negated() ? formulas.not(truth) : truth;
  }

  /** Dispatches over the cases of one variation or, if not, over those of several dlets. */
  CaseSelection select(List<Case> cases, boolean oneVariation) {
    return selections.computeIfAbsent(
        new Key(cases, oneVariation),
        key -> {
          Map<Case, List<Formula>> ways = new LinkedHashMap<>();
          cases.forEach(each -> ways.put(each, new ArrayList<>()));
          List<CaseSelection.Version> versions =
              versions(key).stream()
                  .map(goals -> new CaseSelection.Version(goals, dispatch(cases, goals, ways)))
                  .toList();
          Map<Case, Formula> chosen = new LinkedHashMap<>();
          ways.forEach((each, options) -> chosen.put(each, formulas.or(options)));
          return new CaseSelection(
              chosen,
              formulas.or(versions.stream().map(CaseSelection.Version::missed).toList()),
              versions);
        });
  }

  /**
   * Adds to the ways of choosing each case, and returns where none is chosen. A condition that is
   * not decided still has one value during a dispatch, so {@code loud} and {@code not loud} cannot
   * both fail.
   */
  private Formula dispatch(List<Case> cases, List<Goal> goals, Map<Case, List<Formula>> ways) {
    List<List<Conjuncts.Conjunct>> parts = goals.stream().map(Conjuncts::of).toList();
    List<Formula> missed = new ArrayList<>();
    List<String> complements = complements(parts);
    for (List<Boolean> values :
        CartesianProduct.of(Collections.nCopies(complements.size(), List.of(true, false)))) {
      Map<String, Boolean> assumed = new HashMap<>();
      Formula open = Formula.TRUE;
      for (int i = 0; i < values.size(); i++) {
        TruthBounds truth = requireNonNull(truths.get(complements.get(i)));
        assumed.put(complements.get(i), values.get(i));
        open = formulas.and(open, values.get(i) ? truth.may() : formulas.not(truth.sure()));
      }
      for (int i = 0; i < cases.size() && open != Formula.FALSE; i++) {
        TruthBounds truth =
            formulas.all(parts.get(i).stream().map(part -> truthOf(part, assumed)).toList());
        requireNonNull(ways.get(cases.get(i))).add(formulas.and(open, truth.may()));
        open = formulas.and(open, formulas.not(truth.sure()));
      }
      missed.add(open);
    }
    return formulas.or(missed);
  }

  private List<String> complements(List<List<Conjuncts.Conjunct>> goals) {
    List<Conjuncts.Conjunct> parts = goals.stream().flatMap(List::stream).toList();
    Set<String> positive =
        parts.stream()
            .filter(part -> !part.negated())
            .map(Conjuncts.Conjunct::key)
            .collect(Collectors.toSet());
    return parts.stream()
        .filter(
            part ->
                part.negated()
                    && positive.contains(part.key())
                    && !truthOf(part, Map.of()).isExact())
        .map(Conjuncts.Conjunct::key)
        .distinct()
        .limit(Precision.MAX_COMPLEMENTS)
        .toList();
  }

  /** Returns the goals of some cases for each way to give their splices values. */
  private static List<List<Goal>> versions(Key key) {
    Map<Origin, List<Object>> options = new LinkedHashMap<>();
    for (Case each : key.cases) {
      for (Case.Splice splice : each.splices()) {
        List<Object> values =
            splice.values() instanceof AbstractValue.Among among
                ? List.copyOf(among.constants())
                : List.of(AbstractValue.Open.COMPUTED);
        options.putIfAbsent(origin(key, each, splice), values);
      }
    }
    if (options.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b)
        > Precision.MAX_SPLICE_COMBINATIONS) {
      options.replaceAll(
          (origin, values) -> values.size() == 1 ? values : List.of(AbstractValue.Open.COMPUTED));
    }
    List<Origin> origins = List.copyOf(options.keySet());
    return CartesianProduct.of(List.copyOf(options.values())).stream()
        .map(values -> key.cases.stream().map(each -> fill(key, each, origins, values)).toList())
        .toList();
  }

  private static Goal fill(Key key, Case each, List<Origin> origins, List<Object> values) {
    return each.goal()
        .map(
            leaf -> {
              if (!(leaf instanceof Term.Splice splice)) {
                return leaf;
              }
              int index = origins.indexOf(origin(key, each, each.splices().get(splice.index())));
              return values.get(index) instanceof Constant constant
                  ? new Term.Value(constant, splice.isFloat(), leaf.span())
                  : new Term.Splice(index, splice.isFloat(), leaf.span());
            });
  }

  private static Origin origin(Key key, Case each, Case.Splice splice) {
    return new Origin(splice.origin(), key.oneVariation ? null : each);
  }
}
