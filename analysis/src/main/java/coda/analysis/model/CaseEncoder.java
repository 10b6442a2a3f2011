package coda.analysis.model;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.CartesianProduct;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.context.Span;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Term;
import coda.lang.history.AbstractValue;
import coda.lang.history.Case;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Encodes the cases of a history expression, once for each way to give their splices values. */
final class CaseEncoder {

  /** A value of the program. Only within one variation does one expression mean one value. */
  private record Origin(Span expression, @Nullable Case within) {}

  private record Key(List<Case> cases, boolean oneVariation) {}

  private final GoalEncoder goals;
  private final FormulaFactory formulas;
  private final Map<Key, CaseSelection> selections = new HashMap<>();

  CaseEncoder(GoalEncoder goals, FormulaFactory formulas) {
    this.goals = goals;
    this.formulas = formulas;
  }

  /** Dispatches over the cases of one variation or, if not, over those of several dlets. */
  CaseSelection select(List<Case> cases, boolean oneVariation) {
    return selections.computeIfAbsent(
        new Key(cases, oneVariation),
        key -> {
          Map<Case, List<Formula>> ways = new LinkedHashMap<>();
          cases.forEach(each -> ways.put(each, new ArrayList<>()));
          List<CaseSelection.Version> versions = new ArrayList<>();
          for (List<Goal> version : versions(key)) {
            GoalEncoder.Selection selection = goals.select(version, List.of());
            for (int i = 0; i < cases.size(); i++) {
              requireNonNull(ways.get(cases.get(i))).add(selection.chosen().get(i));
            }
            versions.add(new CaseSelection.Version(version, selection.missed()));
          }
          Map<Case, Formula> chosen = new LinkedHashMap<>();
          ways.forEach((each, options) -> chosen.put(each, formulas.or(options)));
          return new CaseSelection(
              chosen,
              formulas.or(versions.stream().map(CaseSelection.Version::missed).toList()),
              versions);
        });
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
