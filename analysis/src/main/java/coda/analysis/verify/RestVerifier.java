package coda.analysis.verify;

import coda.analysis.Failure;
import coda.analysis.cfg.HistoryOutline;
import coda.analysis.counterexample.RunReporter;
import coda.analysis.logic.OverBudgetException;
import coda.analysis.logic.State;
import coda.analysis.model.ModelBuilder;
import coda.analysis.model.NumberStrategy;
import coda.analysis.model.Precision;
import coda.analysis.rest.ReactiveSystem;
import coda.analysis.rest.RestChecker;
import coda.analysis.rest.Run;
import coda.analysis.specialise.Limits;
import coda.analysis.specialise.SystemSpecialiser;
import coda.context.Span;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.lang.core.CoreProgram;
import coda.lang.core.EntryPoint;
import coda.lang.core.GuardedCase;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Proves what apps promise of their rests: that they come to rest, their {@code never}s and
 * outputs, and the policies.
 */
record RestVerifier(
    Map<String, ModelBuilder> apps, Optional<List<Goal>> policies, CheckerPortfolio checkers) {
  /** The most failures that are reported. */
  private static final int MAX_FAILURES = 10;

  /** The try that lists the apps' own numbers gets each counted limit divided by this. */
  private static final int LISTING_DIVISOR = 4;

  /**
   * The failures of one model, and the host's ranges that might rule them out if they were listed.
   */
  private record Checked(List<Failure> failures, Set<Predicate> worthListing, boolean canList) {}

  /** Makes the proof of one app's own promises. */
  static RestVerifier alone(ModelBuilder app, CheckerPortfolio checkers) {
    return new RestVerifier(Map.of("", app), Optional.empty(), checkers);
  }

  /** Makes the proof of some apps against the policies that their outputs bear on. */
  static RestVerifier together(
      Map<String, ModelBuilder> apps, List<Goal> policies, CheckerPortfolio checkers) {
    return new RestVerifier(apps, Optional.of(policies), checkers);
  }

  /** Tells whether an app might never come to rest, going by its predicates alone. */
  static boolean mayLoop(ModelBuilder app, HistoryOutline outline) {
    CoreProgram core = app.input().app().core();
    List<GuardedCase> triggers =
        core.entryPoints(EntryPoint.OnAnswer.class).stream()
            .map(EntryPoint.OnAnswer::guarded)
            .toList();
    Set<Predicate> read =
        app.linked()
            .rules()
            .beneath(triggers.stream().flatMap(each -> each.goal().predicates().stream()).toList());
    return !core.ownEvents().isEmpty()
        || triggers.stream().anyMatch(each -> !each.splices().isEmpty())
        || outline.updates().stream()
            .flatMap(update -> update.facts().stream())
            .anyMatch(fact -> read.contains(fact.predicate()));
  }

  /**
   * Returns a failure for each promise that can be broken. A model that is too large is tried
   * coarser.
   */
  Attempt<List<Failure>> check() {
    NumberStrategy numbers = NumberStrategy.linear();
    Attempt<Checked> checked = check(numbers, Precision.FINE, Limits.FINE);
    if (checked instanceof Attempt.Done<Checked> done && !done.result().worthListing.isEmpty()) {
      numbers = numbers.alsoListing(done.result().worthListing);
      Attempt<Checked> listed = check(numbers, Precision.FINE, Limits.FINE);
      checked = listed instanceof Attempt.Done ? listed : checked;
    } else if (checked instanceof Attempt.OverBudget) {
      Attempt<Checked> coarse = check(NumberStrategy.listing(), Precision.COARSE, Limits.REDUCED);
      checked =
          coarse instanceof Attempt.Done<Checked> done && done.result().failures.isEmpty()
              ? coarse
              : checked;
    }
    return withOwnNumbersListed(checked, numbers).map(Checked::failures);
  }

  /** Tries to rule out some failures by following the apps' own numbers value by value. */
  private Attempt<Checked> withOwnNumbersListed(Attempt<Checked> checked, NumberStrategy numbers) {
    if (!(checked instanceof Attempt.Done<Checked> done)
        || done.result().failures.isEmpty()
        || !done.result().canList) {
      return checked;
    }
    Attempt<Checked> listed =
        apps.values()
            .iterator()
            .next()
            .budget()
            .within(LISTING_DIVISOR, () -> check(numbers, Precision.FINE, Limits.LISTING));
    return listed instanceof Attempt.Done ? listed : checked;
  }

  private Attempt<Checked> check(NumberStrategy numbers, Precision precision, Limits limits) {
    Map<String, ModelBuilder> builders = new LinkedHashMap<>();
    apps.forEach((name, builder) -> builders.put(name, builder.with(numbers)));
    return Attempt.of(
        checkers.place(),
        () -> {
          SystemSpecialiser.Result built =
              new SystemSpecialiser(builders, policies, precision, limits).build();
          List<Run> runs = badRuns(built.system());
          RunReporter reporter = new RunReporter(built.system(), built.models());
          List<State> states =
              runs.stream().flatMap(run -> run.steps().stream()).map(Run.Step::after).toList();
          return built
              .system()
              .code()
              .budget
              .unlimited(
                  () ->
                      new Checked(
                          runs.stream().map(reporter::failure).toList(),
                          runs.isEmpty()
                              ? Set.of()
                              : built
                                  .models()
                                  .values()
                                  .iterator()
                                  .next()
                                  .witnesses()
                                  .worthListing(states),
                          built.canList()));
        });
  }

  /** One run settles the verdict, even if a limit stops the search for more. */
  private List<Run> badRuns(ReactiveSystem system) {
    RestChecker checker =
        new RestChecker(system, (program, findings) -> checkers.check(program, findings).orThrow());
    Map<Span, Run> runs = new LinkedHashMap<>();
    try {
      for (ReactiveSystem.Property property : system.properties()) {
        if (!runs.containsKey(property.goal().span()) && runs.size() < MAX_FAILURES) {
          checker.breaking(property).ifPresent(run -> runs.put(property.goal().span(), run));
        }
      }
      return Stream.concat(runs.values().stream(), checker.endless().stream()).toList();
    } catch (OverBudgetException limit) {
      if (runs.isEmpty()) {
        throw limit;
      }
      return List.copyOf(runs.values());
    }
  }
}
