package coda.analysis.verify;

import coda.analysis.Engine;
import coda.analysis.EvolutionGraph;
import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.analysis.cfg.HistoryOutline;
import coda.analysis.counterexample.FailureReporter;
import coda.analysis.evolution.LabelTable;
import coda.analysis.evolution.Neighbourhood;
import coda.analysis.evolution.RestGraphBuilder;
import coda.analysis.logic.OverBudgetException;
import coda.analysis.logic.VerificationBudget;
import coda.analysis.model.ModelBuilder;
import coda.analysis.model.NumberStrategy;
import coda.analysis.model.Precision;
import coda.analysis.model.VerificationInput;
import coda.analysis.program.Findings;
import coda.analysis.requires.RepairSearch;
import coda.analysis.requires.RequirementReport;
import coda.analysis.requires.WeakestPrecondition;
import coda.analysis.specialise.Limits;
import coda.analysis.specialise.SystemSpecialiser;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.host.CallHost;
import coda.context.host.HostContext;
import coda.context.host.Linker;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.lang.CompiledCalls;
import coda.support.text.ResourceGuard;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Judges an app on a host. Programs that embed Coda reach this through {@code coda.vm}.
 *
 * <p>A wrong "viable" is the worst outcome, so whatever stops the analysis makes it undecided.
 */
public final class Verifier {

  /**
   * How to verify, and whom to tell of its progress.
   *
   * @param strict whether any app must be proved to come to rest, and to survive a restart
   */
  public record Options(
      Engine engine, Duration timeout, Consumer<String> progress, boolean strict) {
    public Options(Engine engine, Duration timeout, Consumer<String> progress) {
      this(engine, timeout, progress, false);
    }
  }

  /**
   * The outcome of a verification.
   *
   * @param failures each place that can fail, or the limit that was reached
   * @param warnings about the cases and invariants of a viable app that never apply
   * @param proved how many things of each kind, if the app is viable
   */
  public record Judgement(
      List<Failure> failures, List<Diagnostic> warnings, Map<Verdict.Proved, Integer> proved) {
    static Judgement failing(List<Failure> failures) {
      return new Judgement(failures, List.of(), Map.of());
    }
  }

  private final VerificationInput input;
  private final Span place;
  private final HistoryOutline outline;
  private final VerificationBudget budget;
  private final CheckerPortfolio checkers;
  private final boolean strict;

  public Verifier(VerificationInput input, Options options) {
    this.input = input;
    this.strict = options.strict;
    this.place = Span.startOf(input.app().source());
    this.budget = new VerificationBudget(place, options.timeout, options.progress);
    this.checkers = new CheckerPortfolio(options.engine, place);
    this.outline = ResourceGuard.guard(place, () -> new HistoryOutline(input.app().history()));
  }

  /**
   * Builds and checks models of the app, and reports on the one that settles it. It never throws at
   * a limit.
   */
  public Judgement judge() {
    return orUndecided(place, Judgement::failing, () -> linking(input, this::judge));
  }

  /**
   * Judges the calls of an app that is viable by itself. They leave no trace, so its rests need no
   * second proof.
   *
   * @param app the app without its calls
   */
  public static Judgement judgeCalls(VerificationInput app, CompiledCalls calls, Options options) {
    VerificationInput input =
        new VerificationInput(calls.app(), app.host(), app.facts(), app.started(), app.past());
    return orUndecided(
        Span.startOf(app.app().source()),
        Judgement::failing,
        () -> {
          CallHost host = new CallHost(app.host(), calls.app().context().given());
          try (host) {
            Verifier verifier = new Verifier(input, options);
            return verifier.linking(input, builder -> verifier.report(verifier.check(builder)));
          }
        });
  }

  private ModelPortfolio.Checked check(ModelBuilder builder) {
    return new NumberRefinement(builder, outline, checkers, model -> model).check().orThrow();
  }

  private Judgement judge(ModelBuilder builder) {
    ModelPortfolio.Checked checked = check(builder);
    Judgement adapts = report(checked);
    if (!adapts.failures.isEmpty() || input.app().isExpression()) {
      return adapts;
    }
    RestPhase rests = new RestPhase(builder, outline, checkers, checked.model(), strict);
    if (!rests.failures.isEmpty()) {
      return Judgement.failing(rests.failures);
    }
    rests.proved.putAll(adapts.proved);
    return new Judgement(
        List.of(),
        Stream.concat(adapts.warnings.stream(), rests.warnings.stream()).toList(),
        rests.proved);
  }

  private Judgement report(ModelPortfolio.Checked checked) {
    return budget.unlimited(
        () -> {
          Findings findings = checked.findings();
          List<Failure> failures = new FailureReporter(checked.model()).failures(findings);
          if (!failures.isEmpty()) {
            return Judgement.failing(failures);
          }
          List<Diagnostic> warnings =
              new ArrayList<>(DeadCases.in(findings, outline, input.app().history()));
          warnings.addAll(new VacuousInvariants(checked.model(), outline).warnings());
          return new Judgement(List.of(), warnings, ProofCounts.of(findings, outline, input));
        });
  }

  /**
   * Does some work. If a limit or an interrupt stops it, the result is made from the failure that
   * says so.
   */
  static <T> T orUndecided(Span place, Function<List<Failure>, T> failing, Supplier<T> work) {
    Diagnostic limit;
    try {
      return work.get();
    } catch (DiagnosticException e) {
      limit = e.diagnostics().get(0);
    } catch (OverBudgetException e) {
      limit = e.diagnostic();
    } catch (CancellationException e) {
      limit =
          Diagnostic.limit("interrupted", place, "the verifier was interrupted", "verify again");
    }
    return failing.apply(
        List.of(
            new Failure(
                Failure.Kind.LIMIT,
                limit.span(),
                limit.message(),
                List.of(),
                List.of(),
                limit.help())));
  }

  /**
   * Returns the evolution graph.
   *
   * @throws DiagnosticException at a limit
   */
  public EvolutionGraph graph(int maxNodes) {
    return graph(maxNodes, false);
  }

  /** Does the same, given whether an earlier proof covers all that the app can do from here. */
  public EvolutionGraph graph(int maxNodes, boolean isProved) {
    return linking(
        input,
        builder -> new DrawingPortfolio(builder, outline, checkers).graph(maxNodes, isProved));
  }

  /**
   * Returns the states near the present one, with a failure of the verdict if one is given.
   *
   * @throws DiagnosticException at a limit
   */
  public Neighbourhood neighbourhood(Optional<Set<String>> picks, Optional<Failure> failure) {
    return linking(
        input,
        builder -> new DrawingPortfolio(builder, outline, checkers).neighbourhood(picks, failure));
  }

  /**
   * Returns the graph of the states in which the app is at rest.
   *
   * @throws DiagnosticException at a limit
   */
  public EvolutionGraph restGraph(int maxNodes) {
    return linking(
        input,
        builder -> {
          SystemSpecialiser.Result built =
              new SystemSpecialiser(
                      Map.of("", builder), Optional.empty(), Precision.DRAWING, Limits.FINE)
                  .build();
          return RestGraphBuilder.draw(
              built.system(),
              built.models().values().iterator().next(),
              maxNodes,
              CheckerPortfolio.MAX_VISITS);
        });
  }

  /**
   * Returns the pre-set and post-set of each label as text.
   *
   * @throws DiagnosticException at a limit
   */
  public String table(int maxNodes) {
    return linking(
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
        linking(
            input, builder -> RepairSearch.of(condition, builder.build(outline, Precision.REPAIR)));
    return RequirementReport.of(input.app(), condition)
        + RequirementReport.remedies(condition, changes, hostName);
  }

  private WeakestPrecondition precondition(Function<Predicate, List<Fact>> examples) {
    budget.divideLimitsBy(1);
    HostContext anyHost = WeakestPrecondition.anyHost(input.app().context(), examples);
    return linking(
        new VerificationInput(input.app(), anyHost, input.facts(), false),
        builder -> new WeakestPrecondition(builder.build(outline, Precision.FINE)));
  }

  /**
   * Links the app's database to the host's for as long as some work takes.
   *
   * @throws DiagnosticException at any limit
   */
  private <T> T linking(VerificationInput modelled, Function<ModelBuilder, T> work) {
    HostContext host = modelled.host();
    Supplier<T> linked =
        () -> {
          try (Database database = Linker.link(modelled.app().context(), host, modelled.facts())) {
            return work.apply(
                new ModelBuilder(modelled, database, budget, NumberStrategy.listing()));
          } catch (OverBudgetException e) {
            throw new DiagnosticException(e.diagnostic(), e);
          }
        };
    return ResourceGuard.guard(place, () -> host.database().polling(budget::checkTime, linked));
  }
}
