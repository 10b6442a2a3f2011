package coda.analysis.specialise;

import coda.analysis.ground.CutPoints;
import coda.analysis.logic.OverBudgetException;
import coda.analysis.model.Comparands;
import coda.analysis.model.ContextEncoding;
import coda.analysis.model.HostEncoding;
import coda.analysis.model.Model;
import coda.analysis.model.ModelBuilder;
import coda.analysis.model.Precision;
import coda.analysis.model.VerificationInput;
import coda.analysis.program.CallGraph;
import coda.context.DiagnosticException;
import coda.context.host.AppContext;
import coda.context.syntax.Goal;
import java.util.List;

/**
 * Builds the model of an app on one host, with its values followed.
 *
 * <p>The values that a goal can give depend on what the app tells, and that depends on those
 * values. So it works in rounds. Each round encodes the context with what is known so far, and
 * evaluates the whole app against it. The first round that learns nothing has built the program.
 */
public final class Specialiser {
  private Specialiser() {}

  /**
   * Returns the model.
   *
   * @throws OverBudgetException at a counted limit, or at code that it cannot follow
   * @throws DiagnosticException if it runs out of time
   */
  public static Model build(ModelBuilder builder, Precision precision, Limits limits) {
    VerificationInput input = builder.input();
    AppContext app = input.app().context();
    AppCode code = AppCode.of(input);
    StoredFacts stored = new StoredFacts(builder, code.relevance().definitions);
    CutPoints cuts =
        Comparands.ofHost(
            input.host(),
            fact -> stored.isSummarised(fact) || input.host().envelope().covers(fact));
    List<Goal> drawn =
        precision.tracksAllFacts
            ? app.own().values().stream().map(Specialisation::allOf).toList()
            : List.of();
    Specialisation specialisation =
        new Specialisation(builder, code, stored, cuts, drawn, precision, limits);
    Knowledge known = specialisation.known;
    while (true) {
      Evaluator evaluator =
          specialisation.beginRound(
              new HostEncoding(builder, app.clauses().declarations(), () -> cuts, precision));
      ContextEncoding context = evaluator.context;
      Activations activations = new Activations(evaluator, new Spotlight(evaluator), stored);
      activations.add(code);
      if (!known.endRound()) {
        Model model = context.modelOf(CallGraph.of(activations.all()), activations.violations());
        // The host's constraints are encoded last, and may still add cuts.
        if (!known.endRound()) {
          return model;
        }
      }
    }
  }
}
