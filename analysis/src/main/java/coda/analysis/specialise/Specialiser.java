package coda.analysis.specialise;

import coda.analysis.cfg.HistoryOutline;
import coda.analysis.logic.OverBudgetException;
import coda.analysis.logic.VerificationBudget;
import coda.analysis.model.ContextEncoding;
import coda.analysis.model.Model;
import coda.analysis.model.ModelBuilder;
import coda.analysis.model.Precision;
import coda.analysis.model.VerificationInput;
import coda.analysis.program.CallGraph;
import coda.analysis.program.FactUpdate;
import coda.analysis.relevance.Definitions;
import coda.context.DiagnosticException;
import coda.lang.history.AbstractValue;
import java.util.List;

/**
 * Builds the model of an app on one host, with its values followed.
 *
 * <p>The values that a goal can give depend on what the app tells, and that depends on those
 * values. So it works in rounds. Each round encodes the context with what is known so far, and
 * evaluates the whole app against it. The first round that learns nothing has built the program.
 */
public final class Specialiser {
  private static final int MAX_ROUNDS = 800;

  /** The steps that any app may take. One that computes much thus gives up in seconds. */
  private static final long BASE_STEPS = 2_000_000;

  /**
   * The further steps for each goal and atom of the app, and for each answer of its largest goal.
   */
  private static final long STEPS_PER_ITEM = 20_000;

  private final ModelBuilder builder;
  private final VerificationBudget budget;
  private long steps;

  public Specialiser(ModelBuilder builder) {
    this.builder = builder;
    this.budget = builder.budget();
  }

  /**
   * Returns the model.
   *
   * @throws OverBudgetException at a counted limit, or at code that it cannot follow
   * @throws DiagnosticException if it runs out of time
   */
  public Model build(HistoryOutline outline, Precision precision, Limits limits) {
    VerificationInput input = builder.input();
    AppCode app = AppCode.of(input);
    StoredFacts stored = new StoredFacts(builder, app.relevance().definitions);
    Columns columns =
        new Columns(
            builder,
            app.relevance().definitions,
            precision.tracksAllFacts,
            fact -> stored.isSummarised(fact) || input.host().envelope().covers(fact));
    Knowledge known =
        new Knowledge(limits, app.relevance(), columns, constantUpdates(outline, precision));
    while (true) {
      budget.startTask(() -> "following the app's values");
      budget.count(known.rounds.number(), MAX_ROUNDS, "round");
      ContextEncoding context =
          new ContextEncoding(
              builder,
              new ContextEncoding.Vocabulary(
                  List.copyOf(known.updates),
                  () -> columns.cuts,
                  predicate -> stored.listed(predicate, columns)),
              precision);
      Evaluator evaluator = new Evaluator(known, context, budget, () -> step(known));
      Spotlight spotlight = new Spotlight(evaluator);
      Activations activations = new Activations(evaluator, spotlight, stored);
      activations.add(app);
      if (!known.endRound()) {
        Model model = context.modelOf(CallGraph.of(activations.all()), activations.violations());
        // The host's constraints are encoded last, and may still add cuts.
        if (!known.endRound()) {
          return model;
        }
      }
    }
  }

  private void step(Knowledge known) {
    Definitions code = known.relevance.definitions;
    int items = code.cases.size() + code.atoms.size() + known.mostAnswers;
    budget.tick();
    budget.count(++steps, BASE_STEPS + STEPS_PER_ITEM * items, "step");
  }

  private static List<FactUpdate> constantUpdates(HistoryOutline outline, Precision precision) {
    return outline.updates().stream()
        .flatMap(update -> FactUpdate.of(update, precision.maxUpdateCombinations).stream())
        .filter(update -> !update.columns().contains(AbstractValue.Open.COMPUTED))
        .toList();
  }
}
