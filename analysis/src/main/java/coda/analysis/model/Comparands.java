package coda.analysis.model;

import coda.analysis.cfg.HistoryOutline;
import coda.analysis.ground.CutPoints;
import coda.analysis.program.FactUpdate;
import coda.context.engine.Database;
import coda.context.host.HostContext;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.lang.history.AbstractValue;
import coda.lang.history.Case;
import java.util.List;

/** Gathers what a value can be compared with: the constants of rules, envelopes and updates. */
public final class Comparands {
  private Comparands() {}

  /**
   * Returns the cuts for the rules and constraints of both sides, and for the host's envelope.
   *
   * @param isIgnored tells which stated facts have values that are not to be cuts
   */
  public static CutPoints ofContext(
      VerificationInput input, Database linked, java.util.function.Predicate<Fact> isIgnored) {
    CutPoints cuts = ofHost(input.host(), isIgnored);
    addApp(cuts, input, linked);
    return cuts;
  }

  /** Adds the cuts for an app's rules and constraints. */
  public static void addApp(CutPoints cuts, VerificationInput input, Database linked) {
    addRules(cuts, linked, input.app().context().clauses().constraints());
  }

  /** Returns the cuts for a host's rules, constraints and envelope. */
  public static CutPoints ofHost(
      HostContext context, java.util.function.Predicate<Fact> isIgnored) {
    Database host = context.database();
    CutPoints cuts = new CutPoints(isIgnored);
    addRules(cuts, host, context.constraints().assumed());
    context.envelope().declarations().stream()
        .flatMap(declaration -> declaration.members().stream())
        .forEach(member -> addConstants(cuts, host, member.predicate(), member.constants()));
    return cuts;
  }

  /** Returns those cuts, and the ones for the goals and updates of a history expression. */
  static CutPoints ofHistory(
      VerificationInput input, Database linked, HistoryOutline outline, List<FactUpdate> updates) {
    CutPoints cuts = ofContext(input, linked, input.host().envelope()::covers);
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
    updates.forEach(update -> addConstants(cuts, linked, update.predicate(), update.columns()));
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

  /** Cuts the columns of a predicate at those of some values that are constants. */
  public static void addConstants(
      CutPoints cuts, Database database, Predicate predicate, List<?> columns) {
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i) instanceof Constant constant) {
        cuts.cutAt(cuts.ofColumn(database, predicate, i), constant);
      }
    }
  }
}
