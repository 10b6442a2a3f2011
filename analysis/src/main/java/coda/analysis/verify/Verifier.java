package coda.analysis.verify;

import coda.analysis.Engine;
import coda.analysis.EvolutionGraph;
import coda.analysis.Failure;
import coda.analysis.cfg.HistoryOutline;
import coda.analysis.counterexample.FailureReporter;
import coda.analysis.evolution.EvolutionGraphBuilder;
import coda.analysis.evolution.LabelTable;
import coda.analysis.logic.VerificationBudget;
import coda.analysis.model.Model;
import coda.analysis.model.ModelBuilder;
import coda.analysis.model.Precision;
import coda.analysis.model.VerificationInput;
import coda.analysis.program.Findings;
import coda.analysis.requires.RepairSearch;
import coda.analysis.requires.RequirementReport;
import coda.analysis.requires.WeakestPrecondition;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.host.HostContext;
import coda.context.host.Linker;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.support.text.ResourceGuard;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Judges an app on a host. Programs that embed Coda reach this through {@code coda.vm}.
 *
 * <p>A wrong "viable" is the worst outcome, so whatever stops the analysis makes it undecided.
 */
public final class Verifier {
  /** A first try gets this fraction of each counted limit. */
  private static final int FIRST_TRY = 8;

  /** How to verify, and whom to tell of its progress. */
  public record Options(Engine engine, Duration timeout, Consumer<String> progress) {}

  /**
   * The outcome of a verification.
   *
   * @param failures each place that can fail, or the limit that was reached
   * @param warnings about the cases that a viable app never takes
   */
  public record Judgement(List<Failure> failures, List<Diagnostic> warnings) {}

  private final VerificationInput input;
  private final Span place;
  private final HistoryOutline outline;
  private final VerificationBudget budget;
  private final CheckerPortfolio checkers;

  public Verifier(VerificationInput input, Options options) {
    this.input = input;
    this.place = Span.startOf(input.app().source());
    this.budget = new VerificationBudget(place, options.timeout, options.progress);
    this.checkers = new CheckerPortfolio(options.engine, place);
    this.outline = ResourceGuard.guard(place, () -> new HistoryOutline(input.app().history()));
  }

  /**
   * Returns the judgement, and never throws at a limit.
   *
   * <p>Most apps are judged within a fraction of the limits. A larger one may well be viable in the
   * coarse model, which is sound too. Only if it is not does the exact model get the full limits.
   */
  public Judgement judge() {
    Attempt<Judgement> attempt = verify(Precision.EXACT, FIRST_TRY);
    if (attempt instanceof Attempt.OverBudget) {
      attempt = verify(Precision.COARSE, FIRST_TRY);
      if (!(attempt instanceof Attempt.Done<Judgement> coarse
          && coarse.result().failures.isEmpty())) {
        attempt = verify(Precision.EXACT, 1);
      }
    }
    return attempt.orElse(Verifier::undecided);
  }

  /** The phases of one verification: build the model, check it, and report. */
  private Attempt<Judgement> verify(Precision precision, int limitDivisor) {
    budget.divideLimitsBy(limitDivisor);
    try {
      return linking(
              input,
              builder -> {
                Model model = builder.build(outline, precision);
                Attempt<Findings> findings = checkers.check(model.program());
                return findings.then(found -> new Attempt.Done<>(report(model, found)));
              })
          .then(judged -> judged);
    } catch (CancellationException e) {
      return new Attempt.Aborted<>(
          Diagnostic.limit("interrupted", place, "the verifier was interrupted", "verify again"));
    }
  }

  private Judgement report(Model model, Findings findings) {
    List<Failure> failures = budget.unlimited(() -> new FailureReporter(model).failures(findings));
    return new Judgement(
        failures,
        failures.isEmpty() ? DeadCases.in(findings, outline, input.app().history()) : List.of());
  }

  private static Judgement undecided(Diagnostic limit) {
    return new Judgement(
        List.of(
            new Failure(
                Failure.Kind.LIMIT,
                limit.span(),
                limit.message(),
                List.of(),
                List.of(),
                limit.help())),
        List.of());
  }

  /**
   * Returns the evolution graph.
   *
   * @throws DiagnosticException at a limit
   */
  public EvolutionGraph graph(int maxNodes) {
    return view(
        input,
        builder ->
            EvolutionGraphBuilder.draw(
                builder.build(outline, Precision.DRAWING), maxNodes, CheckerPortfolio.MAX_VISITS));
  }

  /**
   * Returns the pre-set and post-set of each label as text.
   *
   * @throws DiagnosticException at a limit
   */
  public String table(int maxNodes) {
    return view(
        input,
        builder -> LabelTable.write(builder, outline, maxNodes, CheckerPortfolio.MAX_VISITS));
  }

  /**
   * Returns the weakest condition on any host as text.
   *
   * @throws DiagnosticException at a limit
   */
  public String requirement() {
    return RequirementReport.of(input.app(), precondition(predicate -> List.of()));
  }

  /**
   * Returns the requirement, and the smallest changes that make this host meet it.
   *
   * @throws DiagnosticException at a limit
   */
  public String remedies(String hostName) {
    WeakestPrecondition general = precondition(predicate -> List.of());
    // A goal that compares two of a host's values is decided only for given values.
    WeakestPrecondition condition =
        (general.impossible && !general.weakest)
            ? precondition(input.host().database()::statedFacts)
            : general;
    List<String> changes =
        view(
            input, builder -> RepairSearch.of(condition, builder.build(outline, Precision.REPAIR)));
    return RequirementReport.of(input.app(), condition)
        + RequirementReport.remedies(condition, changes, hostName);
  }

  private WeakestPrecondition precondition(Function<Predicate, List<Fact>> examples) {
    budget.divideLimitsBy(1);
    HostContext anyHost = WeakestPrecondition.anyHost(input.app().context(), examples);
    return view(
        new VerificationInput(input.app(), anyHost, input.facts(), false),
        builder -> new WeakestPrecondition(builder.build(outline, Precision.EXACT)));
  }

  private <T> T view(VerificationInput modelled, Function<ModelBuilder, T> work) {
    return linking(modelled, work)
        .orElse(
            limit -> {
              throw new DiagnosticException(limit);
            });
  }

  /** Links the app's database to the host's for as long as some work takes. */
  private <T> Attempt<T> linking(VerificationInput modelled, Function<ModelBuilder, T> work) {
    HostContext host = modelled.host();
    Supplier<T> linked =
        () -> {
          try (Database database = Linker.link(modelled.app().context(), host, modelled.facts())) {
            return work.apply(new ModelBuilder(modelled, database, budget));
          }
        };
    return Attempt.of(place, () -> host.database().polling(budget::checkTime, linked));
  }
}
