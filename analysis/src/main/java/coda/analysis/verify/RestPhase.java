package coda.analysis.verify;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.analysis.cfg.HistoryOutline;
import coda.analysis.counterexample.FailureReporter;
import coda.analysis.model.Model;
import coda.analysis.model.ModelBuilder;
import coda.context.Diagnostic;
import coda.context.host.AppContext;
import coda.context.syntax.Goal;
import coda.support.text.SourceFiles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The second phase of a verification, for an app that always adapts. It proves that a restart does
 * no harm, that the app comes to rest, and what it promises of its rests.
 *
 * <p>An app that promises nothing of its rests loads even if the first two cannot be proved. It is
 * warned.
 */
final class RestPhase {
  /** The checks that can only warn get each counted limit divided by this. */
  private static final int WARNING_DIVISOR = 16;

  final List<Failure> failures = new ArrayList<>();
  final List<Diagnostic> warnings = new ArrayList<>();
  final Map<Verdict.Proved, Integer> proved = new EnumMap<>(Verdict.Proved.class);
  private final ModelBuilder builder;
  private final HistoryOutline outline;
  private final CheckerPortfolio checkers;
  private final boolean rejects;

  /** Runs the checks, given the model that has proved that the app adapts. */
  RestPhase(
      ModelBuilder builder,
      HistoryOutline outline,
      CheckerPortfolio checkers,
      Model adapting,
      boolean strict) {
    this.builder = builder;
    this.outline = outline;
    this.checkers = checkers;
    AppContext app = builder.input().app().context();
    this.rejects = strict || app.reliesOnRest();
    run(Verdict.RESTART, "what a restart does", () -> restart(adapting));
    if (failures.isEmpty() && (app.reliesOnRest() || RestVerifier.mayLoop(builder, outline))) {
      run(
          "unproved",
          "whether the app comes to rest",
          () -> RestVerifier.alone(builder, checkers).check());
    }
    List<Goal> policies = PolicyVerifier.policiesOn(app.outputs(), builder.input().host());
    boolean readsItself =
        !Collections.disjoint(
            app.outputs(), builder.input().host().database().rules().beneath(app.system()));
    if (failures.isEmpty() && (!policies.isEmpty() || readsItself)) {
      Map<String, ModelBuilder> apps =
          Map.of(SourceFiles.appNameOf(builder.input().app().source().name()), builder);
      run(
          "unproved",
          "whether the app keeps the policies",
          () -> RestVerifier.together(apps, policies, checkers).check());
    }
    if (!app.clauses().nevers().isEmpty()) {
      proved.put(Verdict.Proved.NEVERS, app.clauses().nevers().size());
    }
    if (!policies.isEmpty()) {
      proved.put(Verdict.Proved.POLICIES, policies.size());
    }
  }

  private void run(String code, String question, Supplier<Attempt<List<Failure>>> check) {
    builder.budget().divideLimitsBy(1);
    if (rejects) {
      failures.addAll(check.get().orThrow());
    } else if (builder.budget().within(WARNING_DIVISOR, check)
        instanceof Attempt.Done<List<Failure>> done) {
      done.result().forEach(this::warn);
    } else {
      warnings.add(
          Diagnostic.warning(
              code,
              checkers.place(),
              "the verifier reached a limit before it found out " + question,
              "`coda verify --strict` tries harder"));
    }
  }

  private void warn(Failure failure) {
    boolean loops = failure.kind() == Failure.Kind.CYCLE;
    warnings.add(
        Diagnostic.warning(
            loops ? "cycle" : Verdict.RESTART,
            failure.span(),
            failure.message(),
            "`coda verify --strict` shows the steps"));
  }

  /**
   * The model that is at hand is tried first. A failure in it may be due to a value that it has
   * forgotten, so then the others are tried.
   */
  private Attempt<List<Failure>> restart(Model adapting) {
    Optional<Model> restarting = adapting.withRestarts();
    if (restarting.isEmpty()) {
      return new Attempt.Done<>(List.of());
    }
    Attempt<ModelPortfolio.Checked> first =
        checkers
            .checkInSlices(restarting.get().program())
            .map(findings -> new ModelPortfolio.Checked(restarting.get(), findings));
    boolean isSafe =
        ModelPortfolio.isViable(first)
            || (!outline.forgetsNothing()
                && ModelPortfolio.isViable(
                    new NumberRefinement(
                            builder, outline, checkers, model -> model.withRestarts().orElse(model))
                        .check()));
    return isSafe
        ? new Attempt.Done<>(List.of())
        : first.map(
            checked ->
                builder
                    .budget()
                    .unlimited(
                        () -> new FailureReporter(checked.model()).failures(checked.findings())));
  }
}
