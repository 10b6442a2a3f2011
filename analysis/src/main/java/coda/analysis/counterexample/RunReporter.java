package coda.analysis.counterexample;

import static java.util.Objects.requireNonNull;

import coda.analysis.Failure;
import coda.analysis.logic.Formula;
import coda.analysis.model.Model;
import coda.analysis.program.Findings;
import coda.analysis.rest.Move;
import coda.analysis.rest.ReactiveSystem;
import coda.analysis.rest.ReactiveSystem.App;
import coda.analysis.rest.ReactiveSystem.Property;
import coda.analysis.rest.Run;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.explain.ExplanationSummary;
import coda.context.explain.Prover;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.lang.history.AppHistory;
import coda.support.GraphAlgorithms;
import coda.support.Prose;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes up a run of the scheduler that breaks a promise or never comes to rest.
 *
 * @param models for each app of the system
 */
public record RunReporter(ReactiveSystem system, Map<App, Model> models) {
  public Failure failure(Run run) {
    Model model =
        requireNonNull(
            models.get(run.broken().flatMap(Property::app).orElse(system.apps().get(0))));
    List<Findings.Episode> episodes =
        run.steps().stream()
            .map(
                step ->
                    new Findings.Episode(system.apps().get(0).start(), step.after(), step.after()))
            .toList();
    ExampleValues examples = new ExampleValues(model, episodes);
    List<Failure.Reason> reasons =
        run.broken().map(property -> reason(property, run, model, examples)).stream().toList();
    RunTrace trace = new RunTrace(system, models, examples, run);
    Failure.Replay replay = RunReplay.of(system, models, model, examples, run);
    List<String> apps = system.isTogether() ? appsInvolved(run) : List.of();
    if (run.broken().isEmpty()) {
      return cycle(run, trace, replay, apps);
    }
    Property property = run.broken().get();
    return switch (property.kind()) {
      case NEVER ->
          failure(
              Failure.Kind.NEVER,
              property.goal().span(),
              "this can hold when the app is at rest",
              trace,
              reasons,
              helpForNever(run),
              replay,
              apps);
      case OUTPUT ->
          failure(
              Failure.Kind.OUTPUT,
              property.goal().span(),
              "the app can publish " + property.goal() + ", which is no output of the host",
              trace,
              List.of(),
              "correct the fact, or add `output " + property.goal() + ".` to the host's file",
              replay,
              apps);
      case POLICY ->
          failure(
              Failure.Kind.POLICY,
              property.goal().span(),
              "this policy can be broken "
                  + (apps.isEmpty() ? "with no app" : "by " + Prose.abridged(apps, 10, "and")),
              trace,
              reasons,
              helpForPolicy(apps),
              replay,
              apps);
    };
  }

  private static Failure failure(
      Failure.Kind kind,
      Span place,
      String message,
      RunTrace trace,
      List<Failure.Reason> reasons,
      String help,
      Failure.Replay replay,
      List<String> apps) {
    return new Failure(
        kind,
        place,
        message,
        trace.lines,
        reasons,
        help,
        replay,
        List.of(),
        Optional.empty(),
        apps,
        trace.timeline());
  }

  /**
   * It is placed at the first handler of the cycle, or else at the output through which the apps
   * chase each other.
   */
  private Failure cycle(Run run, RunTrace trace, Failure.Replay replay, List<String> apps) {
    List<Move> moves = cycleOf(run).stream().map(Run.Step::move).toList();
    Optional<Span> handler =
        moves.stream()
            .flatMap(move -> move.code().stream())
            .flatMap(code -> Stream.ofNullable(code.handler()))
            .map(AppHistory.Handler::span)
            .findFirst();
    boolean publishes = moves.stream().anyMatch(move -> move.kind() == Move.Kind.PUBLISH);
    Span place =
        handler.orElseGet(
            () ->
                outputsOf(
                        moves.stream()
                            .filter(move -> move.kind() == Move.Kind.PUBLISH)
                            .findFirst()
                            .orElseThrow())
                    .get(0)
                    .span());
    return failure(
        Failure.Kind.CYCLE,
        place,
        publishes
            ? Prose.abridged(apps, 10, "and")
                + " can keep changing "
                + (apps.size() == 1 ? "its" : "their")
                + " outputs for ever"
            : "this handler can run for ever, so that the app never comes to rest",
        trace,
        List.of(),
        publishes
            ? "let no output depend on itself, through other apps or the host's rules, unless a `for` delays it"
            : moves.stream().anyMatch(RunTrace::takesOwnEvent)
                ? "take the next step in an `every` handler, or do all of them in one loop; the values of an emitted event are not followed"
                : "narrow a goal so that the handlers no longer undo each other, or derive the fact by a rule",
        replay,
        apps);
  }

  private List<PredicateDeclaration> outputsOf(Move move) {
    return requireNonNull(models.get(move.app().orElseThrow()))
        .input()
        .app()
        .context()
        .clauses()
        .outputs();
  }

  private static List<Run.Step> cycleOf(Run run) {
    return run.steps().subList(run.cycleStart(), run.steps().size());
  }

  /** Returns the apps that act in a cycle, or that have a part in a breach. */
  private List<String> appsInvolved(Run run) {
    Set<App> involved =
        run.broken()
            .map(property -> partiesTo(property, run))
            .orElseGet(
                () ->
                    cycleOf(run).stream()
                        .map(Run.Step::move)
                        .filter(move -> move.kind() != Move.Kind.PASS)
                        .flatMap(move -> move.app().stream())
                        .collect(Collectors.toSet()));
    return system.apps().stream().filter(involved::contains).map(App::name).toList();
  }

  /**
   * Returns the apps that publish the outputs of a breach, those whose outputs they read, and so
   * on.
   */
  private Set<App> partiesTo(Property property, Run run) {
    List<App> direct =
        outputsBehind(property.conjuncts())
            .flatMap(output -> publishersOf(output, run).stream())
            .toList();
    return GraphAlgorithms.reachable(
        direct,
        (App app) -> {
          Model model = requireNonNull(models.get(app));
          Set<Predicate> read =
              model
                  .input()
                  .host()
                  .database()
                  .rules()
                  .beneath(model.input().app().context().system());
          return system.outputs().stream()
              .filter(output -> read.contains(output.fact().predicate()))
              .flatMap(output -> publishersOf(output, run).stream())
              .distinct()
              .toList();
        });
  }

  /** Returns the outputs that some formulas depend on, also through the host's memory of them. */
  private Stream<ReactiveSystem.Output> outputsBehind(List<Formula> formulas) {
    BitSet support = Formula.support(formulas);
    for (int size = -1; size != support.cardinality(); ) {
      size = support.cardinality();
      system.monitors().stream()
          .filter(monitor -> monitor.memory().stream().anyMatch(bit -> support.get(bit.variable)))
          .forEach(monitor -> support.or(Formula.support(List.of(monitor.atom().may()))));
    }
    return system.outputs().stream().filter(output -> support.get(output.variable().variable));
  }

  /** Returns the apps that were the last in a run to publish an output. */
  private static List<App> publishersOf(ReactiveSystem.Output output, Run run) {
    List<App> last = List.of();
    for (Run.Step step : run.steps()) {
      List<App> now =
          output.sources().stream()
              .map(ReactiveSystem.Source::app)
              .filter(app -> step.published().getOrDefault(app, Set.of()).contains(output.fact()))
              .toList();
      last = now.isEmpty() ? last : now;
    }
    return last;
  }

  private static Failure.Reason reason(
      Property property, Run run, Model model, ExampleValues examples) {
    Goal goal = property.goal();
    try (StateMaterializer state =
        new StateMaterializer(model, run.steps().get(run.steps().size() - 1).after(), examples)) {
      if (property.app().isPresent()) {
        return new ExampleSearch(model, state, examples, List.of(goal), List.of(), true)
            .explain(goal);
      }
      Database host = model.input().host().database();
      return new Failure.Reason(
          goal.toString(),
          host.prepare(goal, List.of()).holds()
              ? ExplanationSummary.of(Prover.prove(host, goal))
              : "may hold, as it depends on values that are computed");
    }
  }

  private static String helpForNever(Run run) {
    boolean restarts =
        run.steps().stream().anyMatch(step -> step.move().kind() == Move.Kind.RESTART);
    return restarts
        ? "after a restart, `main` and each `on` handler run again on the stored facts; make them safe to repeat"
        : "add the missing condition to the handler or the rule that brings this about, or add a handler that undoes it";
  }

  private static String helpForPolicy(List<String> apps) {
    return switch (apps.size()) {
      case 0 -> "any app may be stopped, so move this `never` into the app that upholds it";
      case 1 -> "let the app read the facts of the policy, and publish only where it allows";
      default -> "let one of the apps give way, by reading the same facts or the other's outputs";
    };
  }
}
