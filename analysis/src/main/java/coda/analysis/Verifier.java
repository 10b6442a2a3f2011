package coda.analysis;

import static java.util.Objects.requireNonNull;

import coda.analysis.bdd.BddChecker;
import coda.analysis.cfg.ControlFlowGraph;
import coda.analysis.cfg.HistoryOutline;
import coda.analysis.explicit.ExplicitChecker;
import coda.analysis.logic.VerificationBudget;
import coda.analysis.model.BooleanProgram;
import coda.analysis.model.Findings;
import coda.analysis.model.VerificationInput;
import coda.analysis.requires.RepairSearch;
import coda.analysis.requires.WeakestPrecondition;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.host.Linker;
import coda.support.Internal;
import coda.support.text.ResourceGuard;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Judges an app on a host. This is internal: programs that embed Coda go through {@code coda.vm}. A
 * wrong "viable" is the worst outcome, so whatever stops the analysis makes it undecided.
 */
@Internal
public final class Verifier {
  /**
   * The most lists of constants that one update is followed with: in a verdict, and in a drawing.
   */
  private static final int MAX_VERSIONS = 256;

  private static final int MAX_VERSIONS_DRAWN = 8;

  private static final long MAX_VISITS = 3_000_000;

  /** A first try gets this part of each counted limit. */
  private static final int FIRST_TRY = 8;

  /**
   * Diagrams cost the square of this many variables even for one context, so listing is tried
   * first.
   */
  private static final int MANY_VARIABLES = 500;

  /** How to verify, and whom to tell of its progress. */
  public record Options(Engine engine, Duration timeout, Consumer<String> progress) {}

  /**
   * Each place that can fail, or the limit that was reached; and the cases that a viable app never
   * takes.
   */
  public record Judgement(List<Failure> failures, List<Diagnostic> warnings) {}

  private final VerificationInput subject;
  private final Engine engine;
  private final Span place;
  private final HistoryOutline outline;
  private final VerificationBudget effort;

  /** Whether the last limit was a counted one, which another try may stay within. */
  private boolean counted;

  public Verifier(VerificationInput subject, Options options) {
    this.subject = subject;
    this.engine = options.engine;
    this.place = Span.startOf(subject.app().source());
    this.effort = new VerificationBudget(place, options.timeout, options.progress);
    this.outline = ResourceGuard.guard(place, () -> new HistoryOutline(subject.app().behaviour()));
  }

  /**
   * Most apps are judged at once. One that is not may well be viable in a coarser model, which is
   * sound too; only if it is not does the exact one get its full limits.
   */
  public Judgement judge() {
    Judgement quick = judge(MAX_VERSIONS, FIRST_TRY);
    if (quick.failures.stream().noneMatch(failure -> failure.kind() == Failure.Kind.LIMIT)
        || !counted) {
      return quick;
    }
    Judgement coarse = judge(1, FIRST_TRY);
    return coarse.failures.isEmpty() ? coarse : judge(MAX_VERSIONS, 1);
  }

  private Judgement judge(int maxVersions, int divisor) {
    effort.divideLimitsBy(divisor);
    try {
      return withModel(
          subject,
          new BooleanProgram.Detail(new ControlFlowGraph(false), maxVersions, false),
          model -> {
            Findings findings = explore(model);
            List<Failure> failures =
                effort.unlimited(() -> new FailureReporter(model).failures(findings));
            return new Judgement(
                failures,
                failures.isEmpty()
                    ? DeadCases.in(findings, outline, subject.app().behaviour())
                    : List.of());
          });
    } catch (DiagnosticException | CancellationException e) {
      Diagnostic limit =
          e instanceof DiagnosticException reached
              ? reached.diagnostics().get(0)
              : Diagnostic.limit(
                  "interrupted", place, "the verifier was interrupted", "verify again");
      counted = limit.code().equals(VerificationBudget.COUNTED);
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
  }

  /**
   * Tries one engine after another, until one finishes or finds a failure. Otherwise it throws the
   * limit that the chosen one met.
   */
  private Findings explore(BooleanProgram model) {
    Findings findings = new Findings();
    LongFunction<Runnable> listing =
        visits ->
            () ->
                ExplicitChecker.explore(model, findings, new ExplicitChecker.Listener() {}, visits);
    boolean symbolic = engine == Engine.SYMBOLIC;
    if (symbolic
        && model.variables.count() > MANY_VARIABLES
        && attempt(listing.apply(8 * FIRST_TRY * model.locations().count())) == null) {
      return findings;
    }
    DiagnosticException limit =
        attempt(
            symbolic ? () -> new BddChecker(model).explore(findings) : listing.apply(MAX_VISITS));
    boolean settled = limit == null || !findings.counterexamples.isEmpty();
    if (!settled
        && symbolic
        && requireNonNull(limit).diagnostics().get(0).code().equals(VerificationBudget.COUNTED)) {
      settled =
          attempt(listing.apply(MAX_VISITS / 4)) == null || !findings.counterexamples.isEmpty();
    }
    if (!settled) {
      throw requireNonNull(limit);
    }
    return findings;
  }

  /** Returns the limit that some work reaches, or null. */
  private @Nullable DiagnosticException attempt(Runnable work) {
    try {
      return ResourceGuard.guard(
              place,
              () -> {
                work.run();
                return Optional.<DiagnosticException>empty();
              })
          .orElse(null);
    } catch (DiagnosticException limit) {
      return limit;
    }
  }

  /** Returns the evolution graph, or throws {@link DiagnosticException} at a limit. */
  public EvolutionGraph graph(int maxNodes) {
    return withModel(
        subject,
        new BooleanProgram.Detail(new ControlFlowGraph(false), MAX_VERSIONS_DRAWN, true),
        model -> {
          EvolutionGraphBuilder graph = new EvolutionGraphBuilder(model, place, maxNodes);
          ExplicitChecker.explore(model, new Findings(), graph, MAX_VISITS);
          return graph.graph();
        });
  }

  /** Returns the pre-set and post-set of each label as text, or throws as {@link #graph} does. */
  public String table(int maxNodes) {
    ControlFlowGraph flow = new ControlFlowGraph(true);
    return withModel(
        subject,
        new BooleanProgram.Detail(flow, MAX_VERSIONS_DRAWN, true),
        model -> {
          LabelTable table =
              new LabelTable(model, flow, new EvolutionGraphBuilder(model, place, maxNodes));
          ExplicitChecker.explore(model, new Findings(), table, MAX_VISITS);
          return table.render(subject.app().behaviour());
        });
  }

  /** Returns the weakest condition on any host as text, or throws as {@link #graph} does. */
  public String requirement() {
    return RequirementReport.of(subject.app(), condition(false));
  }

  /**
   * Returns the requirement and the smallest changes that make this host, on which the app is not
   * viable, meet it.
   */
  public String remedies(String hostName) {
    WeakestPrecondition general = condition(false);
    WeakestPrecondition condition =
        (general.impossible && !general.weakest) ? condition(true) : general;
    List<String> changes =
        withModel(
            subject,
            new BooleanProgram.Detail(new ControlFlowGraph(false), MAX_VERSIONS, true),
            model -> RepairSearch.of(condition, model));
    return RequirementReport.of(subject.app(), condition)
        + RequirementReport.remedies(condition, changes, hostName);
  }

  /**
   * Goals that compare a host's values with one another are decided only for given values, such as
   * those of this host.
   */
  private WeakestPrecondition condition(boolean withHostValues) {
    effort.divideLimitsBy(1);
    VerificationInput anywhere =
        new VerificationInput(
            subject.app(),
            WeakestPrecondition.anyHost(
                subject.app().context(),
                predicate ->
                    withHostValues ? subject.host().database().statedFacts(predicate) : List.of()),
            subject.facts(),
            false);
    return withModel(
        anywhere,
        new BooleanProgram.Detail(new ControlFlowGraph(false), MAX_VERSIONS, false),
        WeakestPrecondition::new);
  }

  private <T> T withModel(
      VerificationInput modelled, BooleanProgram.Detail detail, Function<BooleanProgram, T> work) {
    return ResourceGuard.guard(
        place,
        () ->
            modelled
                .host()
                .database()
                .polling(
                    effort::checkTime,
                    () -> {
                      try (Database linked =
                          Linker.link(
                              modelled.app().context(), modelled.host(), modelled.facts())) {
                        return work.apply(
                            new BooleanProgram(modelled, linked, outline, detail, effort));
                      }
                    }));
  }
}
