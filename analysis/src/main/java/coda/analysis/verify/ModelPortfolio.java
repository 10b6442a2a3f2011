package coda.analysis.verify;

import coda.analysis.cfg.HistoryOutline;
import coda.analysis.model.Model;
import coda.analysis.model.ModelBuilder;
import coda.analysis.model.Precision;
import coda.analysis.program.Findings;
import coda.analysis.specialise.Limits;
import coda.analysis.specialise.Specialiser;
import java.util.function.UnaryOperator;

/**
 * Checks models of an app until one settles its verdict. Each is sound, so the app is viable if it
 * is in any.
 *
 * <ol>
 *   <li>The model of its history expression is the cheapest, and proves most apps. If it is too
 *       large, it is tried coarser.
 *   <li>The specialised model follows values. If it has a failure too, that is the one to report.
 *   <li>If the first was too large, it is tried again with the full limits.
 * </ol>
 *
 * @param extension adds to each model what else may happen, such as restarts
 */
record ModelPortfolio(
    ModelBuilder builder,
    HistoryOutline outline,
    CheckerPortfolio checkers,
    UnaryOperator<Model> extension) {
  /** A first try gets each counted limit divided by this. */
  private static final int FIRST_TRY_DIVISOR = 8;

  /** A model, and what a checker has found in it. */
  record Checked(Model model, Findings findings) {}

  Attempt<Checked> check() {
    Attempt<Checked> inferred = ofHistory(Precision.FINE, FIRST_TRY_DIVISOR);
    if (inferred instanceof Attempt.OverBudget) {
      Attempt<Checked> coarse = ofHistory(Precision.COARSE, FIRST_TRY_DIVISOR);
      inferred = isViable(coarse) ? coarse : inferred;
    }
    if (isViable(inferred) || inferred instanceof Attempt.Aborted) {
      return inferred;
    }
    Attempt<Checked> specialised = outline.forgetsNothing() ? inferred : specialised();
    if (isViable(specialised)) {
      return specialised;
    }
    if (inferred instanceof Attempt.OverBudget) {
      inferred = ofHistory(Precision.FINE, 1);
    }
    return specialised instanceof Attempt.Done && !isViable(inferred) ? specialised : inferred;
  }

  private Attempt<Checked> specialised() {
    Attempt<Checked> fine = specialised(Precision.FINE, Limits.FINE);
    return fine instanceof Attempt.OverBudget
        ? specialised(Precision.COARSE, Limits.REDUCED)
        : fine;
  }

  static boolean isViable(Attempt<Checked> attempt) {
    return attempt instanceof Attempt.Done<Checked> done
        && done.result().findings.counterexamples.isEmpty();
  }

  Attempt<Checked> ofHistory(Precision precision, int limitDivisor) {
    builder.budget().divideLimitsBy(limitDivisor);
    return Attempt.of(checkers.place(), () -> extension.apply(builder.build(outline, precision)))
        .then(
            model ->
                checkers
                    .checkWholeUnlessWide(model.program())
                    .map(findings -> new Checked(model, findings)));
  }

  private Attempt<Checked> specialised(Precision precision, Limits limits) {
    builder.budget().divideLimitsBy(1);
    return Attempt.of(
            checkers.place(), () -> extension.apply(Specialiser.build(builder, precision, limits)))
        .then(
            model ->
                checkers
                    .checkInSlices(model.program())
                    .map(findings -> new Checked(model, findings)));
  }
}
