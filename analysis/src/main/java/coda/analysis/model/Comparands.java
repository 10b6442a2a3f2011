package coda.analysis.model;

import coda.analysis.cfg.HistoryOutline;
import coda.analysis.ground.CutPoints;
import coda.context.engine.Database;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import coda.lang.history.AbstractValue;
import coda.lang.history.Case;
import java.util.List;

/**
 * Gathers all that a value of the host can be compared with: in the rules and goals of both sides,
 * and in the app's updates.
 */
final class Comparands {
  private Comparands() {}

  static CutPoints of(
      VerificationInput input,
      Database linked,
      HistoryOutline outline,
      AppFacts facts,
      List<Variability> envelope) {
    Database device = input.host().database();
    CutPoints cuts = new CutPoints(input.host().envelope()::covers);
    addRules(cuts, device, input.host().constraints().assumed());
    addRules(cuts, linked, input.app().context().clauses().constraints());
    for (Case each : outline.cases()) {
      cuts.add(
          linked,
          null,
          each.goal(),
          splice ->
              each.splices().get(splice.index()).values() instanceof AbstractValue.Among among
                  ? among.constants()
                  : List.of());
    }
    facts
        .changes()
        .forEach(change -> addConstants(cuts, linked, change.predicate(), change.columns()));
    envelope.stream()
        .flatMap(declaration -> declaration.members().stream())
        .forEach(member -> addConstants(cuts, device, member.predicate(), member.constants()));
    return cuts;
  }

  private static void addRules(CutPoints cuts, Database database, List<Goal> constraints) {
    for (List<Predicate> stratum : database.rules().strata()) {
      stratum.stream()
          .flatMap(predicate -> database.rules().rulesOf(predicate).stream())
          .forEach(rule -> cuts.add(database, rule.head(), rule.body(), splice -> List.of()));
    }
    constraints.forEach(goal -> cuts.add(database, null, goal, splice -> List.of()));
  }

  private static void addConstants(
      CutPoints cuts, Database database, Predicate predicate, List<?> columns) {
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i) instanceof Constant constant) {
        cuts.add(database, predicate, i, constant);
      }
    }
  }
}
