package coda.analysis.specialise;

import coda.analysis.cfg.HistoryOutline;
import coda.analysis.ground.CutPoints;
import coda.analysis.model.ContextEncoding;
import coda.analysis.model.HostEncoding;
import coda.analysis.model.ModelBuilder;
import coda.analysis.model.Precision;
import coda.analysis.program.FactUpdate;
import coda.analysis.relevance.Definitions;
import coda.context.syntax.Atom;
import coda.context.syntax.Goal;
import coda.context.syntax.PredicateDeclaration;
import coda.lang.history.AbstractValue;
import java.util.List;

/** The specialisation of one app, from round to round. */
final class Specialisation {
  private static final int MAX_ROUNDS = 800;

  /** The steps that any app may take. One that computes much thus gives up in seconds. */
  private static final long BASE_STEPS = 2_000_000;

  /**
   * The further steps for each goal and atom of the app, and for each answer of its largest goal.
   */
  private static final long STEPS_PER_ITEM = 20_000;

  final ModelBuilder builder;
  final AppCode code;
  final StoredFacts stored;
  final Knowledge known;
  private long steps;

  /** Takes the cuts of the host, and what is asked of the app's facts from outside its code. */
  Specialisation(
      ModelBuilder builder,
      AppCode code,
      StoredFacts stored,
      CutPoints cuts,
      List<Goal> observed,
      Precision precision,
      Limits limits) {
    this.builder = builder;
    this.code = code;
    this.stored = stored;
    Columns columns = new Columns(builder, code.relevance().definitions, cuts, observed);
    this.known = new Knowledge(limits, code.relevance(), columns, constantUpdates(precision));
  }

  /** Returns the goal that asks for all facts of a predicate. */
  static Goal allOf(PredicateDeclaration declaration) {
    return Goal.of(Atom.any(declaration.predicate(), declaration.span()));
  }

  /**
   * Encodes the app's context with what is known so far, and returns what evaluates its code
   * against that.
   */
  Evaluator beginRound(HostEncoding host) {
    builder.budget().startTask(() -> "following the app's values");
    builder.budget().count(known.rounds.number(), MAX_ROUNDS, "round");
    ContextEncoding.Vocabulary vocabulary =
        new ContextEncoding.Vocabulary(
            List.copyOf(known.updates),
            () -> known.columns.cuts,
            predicate -> stored.listed(predicate, known.columns));
    return new Evaluator(
        known, new ContextEncoding(builder, vocabulary, host), builder.budget(), this::step);
  }

  private void step() {
    Definitions definitions = known.relevance.definitions;
    int items = definitions.cases.size() + definitions.atoms.size() + known.mostAnswers;
    builder.budget().tick();
    builder.budget().count(++steps, BASE_STEPS + STEPS_PER_ITEM * items, "step");
  }

  private List<FactUpdate> constantUpdates(Precision precision) {
    return new HistoryOutline(builder.input().app().history())
        .updates().stream()
            .flatMap(update -> FactUpdate.of(update, precision.maxUpdateCombinations).stream())
            .filter(update -> !update.columns().contains(AbstractValue.Open.COMPUTED))
            .toList();
  }
}
