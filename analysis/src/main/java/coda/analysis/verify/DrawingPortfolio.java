package coda.analysis.verify;

import coda.analysis.EvolutionGraph;
import coda.analysis.Failure;
import coda.analysis.cfg.HistoryOutline;
import coda.analysis.evolution.EvolutionGraphBuilder;
import coda.analysis.evolution.Neighbourhood;
import coda.analysis.evolution.NeighbourhoodBuilder;
import coda.analysis.evolution.SpuriousFailures;
import coda.analysis.model.Model;
import coda.analysis.model.ModelBuilder;
import coda.analysis.model.Precision;
import coda.analysis.specialise.Limits;
import coda.analysis.specialise.Specialiser;
import java.util.Optional;
import java.util.Set;

/**
 * Chooses the model to draw an app on, so that a graph has a failure only if the verdict has one.
 */
record DrawingPortfolio(ModelBuilder builder, HistoryOutline outline, CheckerPortfolio checkers) {
  /**
   * Takes whether the app is already known to be viable. Otherwise that is found out if need be.
   */
  EvolutionGraph graph(int maxNodes, boolean isProved) {
    EvolutionGraph finest = finestGraph(maxNodes);
    boolean isSpurious =
        SpuriousFailures.areIn(finest)
            && (isProved
                || ModelPortfolio.isViable(
                    new NumberRefinement(builder, outline, checkers, model -> model).check()));
    return isSpurious ? SpuriousFailures.removeFrom(finest) : finest;
  }

  private EvolutionGraph finestGraph(int maxNodes) {
    EvolutionGraph inferred = draw(inferred(), maxNodes);
    if (outline.forgetsNothing() || !SpuriousFailures.areIn(inferred)) {
      return inferred;
    }
    // The failure may come from a value that the history has forgotten.
    return Attempt.of(checkers.place(), () -> draw(specialised(), maxNodes))
            instanceof Attempt.Done<EvolutionGraph> done
        ? done.result()
        : inferred;
  }

  Neighbourhood neighbourhood(Optional<Set<String>> picks, Optional<Failure> failure) {
    Attempt<Neighbourhood> fine =
        Attempt.of(
            checkers.place(), () -> NeighbourhoodBuilder.draw(specialised(), picks, failure));
    return fine instanceof Attempt.OverBudget
        ? NeighbourhoodBuilder.draw(inferred(), picks, failure)
        : fine.orThrow();
  }

  private Model inferred() {
    return builder.build(outline, Precision.DRAWING);
  }

  private Model specialised() {
    return Specialiser.build(builder, Precision.DRAWING, Limits.FINE);
  }

  private static EvolutionGraph draw(Model model, int maxNodes) {
    return EvolutionGraphBuilder.draw(model, maxNodes, CheckerPortfolio.MAX_VISITS);
  }
}
