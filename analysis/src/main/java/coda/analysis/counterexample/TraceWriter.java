package coda.analysis.counterexample;

import static java.util.Objects.requireNonNull;

import coda.analysis.Failure;
import coda.analysis.explicit.PathEdge;
import coda.analysis.explicit.TabulationSolver;
import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import coda.analysis.program.Activation;
import coda.analysis.program.Edge;
import coda.analysis.program.Findings;
import coda.analysis.program.Location;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.lang.history.AppHistory;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tells a counterexample step by step: what the host does, which activations run, and what they
 * change.
 */
final class TraceWriter {
  /** Past this many updates in a trace, an activation is told by what its updates come to. */
  private static final int MAX_UPDATES = 10_000;

  private static final int MAX_FUNCTIONS = 6;

  private static final int MAX_GIVEN = 8;

  /** The search for the way through an activation may visit this many states. */
  private static final int MAX_VISITS = 20_000;

  /** The activations before the last share the visits of this many searches. */
  private static final int MAX_FULL_SEARCHES = 12;

  /**
   * One line of a trace.
   *
   * @param opening the index of the step that starts its activation; its own if the host makes it
   * @param guards for the start of a handler, what lets it run
   */
  record Step(String text, State before, State after, int opening, List<Formula> guards) {}

  private final Model model;
  private final ExampleValues examples;
  private final HostTimeline host;
  private final StepWords words;
  private final Map<String, Constant> splices;
  private final List<Step> steps = new ArrayList<>();
  private final TimelineRecorder facts = new TimelineRecorder();

  /** What must hold for the run to fail: the failure's own condition, then the guards before it. */
  private final List<Formula> conditions = new ArrayList<>();

  private State state;
  private int opening;

  /** Takes the value of each splice of the dispatch that fails, by its text. */
  TraceWriter(
      Model model,
      Findings.Counterexample counterexample,
      ExampleValues examples,
      Map<String, Constant> splices) {
    this.splices = splices;
    this.model = model;
    this.examples = examples;
    this.words = new StepWords(examples);
    this.host = new HostTimeline(model, examples);
    this.state = model.program().variables.now();
    Location failure = counterexample instanceof Findings.Stuck stuck ? stuck.location() : null;
    conditions.add(
        failure != null
            ? failure.fails
            : requireNonNull(
                model.program().invariants.get(((Findings.Broken) counterexample).invariant())));
    List<Findings.Episode> episodes = counterexample.episodes();
    long visits = MAX_VISITS + 8 * model.program().locations().count();
    long share = visits * MAX_FULL_SEARCHES / Math.max(MAX_FULL_SEARCHES, episodes.size());
    for (int i = 0; i < episodes.size(); i++) {
      boolean last = i == episodes.size() - 1;
      episode(episodes.get(i), last ? failure : null, last ? visits : share);
    }
    if (counterexample instanceof Findings.Broken broken) {
      ending(broken);
    }
  }

  List<String> steps() {
    return steps.stream().map(Step::text).toList();
  }

  /** Returns the indexes of the steps that a reader can do without. */
  List<Integer> folded() {
    return TraceFolder.of(model, steps, conditions);
  }

  Failure.Timeline timeline() {
    facts.include(model, Formula.support(conditions.subList(0, 1)));
    return facts.finish(steps.size());
  }

  private void add(String text, State after) {
    steps.add(new Step(text, state, after, opening, List.of()));
    state = after;
  }

  private void moveHost(State to) {
    for (HostTimeline.Change change : host.moveTo(to)) {
      opening = steps.size();
      facts.change(steps.size(), change);
      add(change.describe(), state.with(model.witnesses().bitsOf(change.variable()), to));
    }
    state = to;
  }

  private void episode(Findings.Episode episode, @Nullable Location failure, long maxVisits) {
    moveHost(episode.entry());
    if (episode.activation().kind() == Activation.Kind.SETUP) {
      state = episode.end();
      return;
    }
    AppHistory.Handler handler = episode.activation().handler();
    if (handler != null && handler.isCall()) {
      give(host.givenIn(state));
    }
    String start =
        handler == null ? startOf(episode.activation()) : words.handlerRuns(episode.activation());
    List<Formula> guards =
        episode.activation().procedure().entry.edges.stream()
            .map(Edge::guard)
            .filter(guard -> !guard.isConstant())
            .toList();
    opening = steps.size();
    steps.add(new Step(start, state, state, opening, guards));

    Optional<PathEdge> way = TabulationSolver.retrace(model.program(), episode, failure, maxVisits);
    int room = Math.max(0, MAX_UPDATES - steps.size());
    way.map(end -> end.lastChanges(room + 1))
        .filter(changes -> changes.size() <= room)
        .ifPresentOrElse(
            changes -> changes.forEach(made -> update(made, episode.activation())),
            () -> netChanges(episode));
    state = episode.end();
    if (failure == null) {
      return;
    }
    way.ifPresent(end -> conditions.addAll(end.guards(model.program()::holds)));
    String arrival =
        arrival(
            handler != null || model.input().app().isExpression(),
            splicesBeyond(episode.activation()),
            withoutCalled(
                handler,
                way.map(PathEdge::functions)
                    .orElseGet(() -> failure.procedure.function.stream().toList())));
    if (steps.size() == opening + 1) {
      String both = start + ", and " + arrival.replaceFirst("^it ", "");
      steps.set(opening, new Step(both, state, state, opening, guards));
    } else {
      add(arrival, state);
    }
  }

  private void give(List<Fact> given) {
    if (!given.isEmpty()) {
      opening = steps.size();
      given.forEach(fact -> facts.setOnHost(opening, fact, true));
      add(
          "the call gives "
              + Prose.abridged(given.stream().map(Fact::toString).toList(), MAX_GIVEN, "and"),
          state);
    }
  }

  private String startOf(Activation activation) {
    if (activation.kind() == Activation.Kind.RESTART) {
      return "the host restarts, and the app starts again";
    }
    return model.input().app().isExpression() ? "the expression runs" : "the app starts";
  }

  /** Writes the values that the failing dispatch is about, but for those that are named already. */
  private String splicesBeyond(Activation activation) {
    List<Constant> named = activation.values().values().stream().map(examples::of).toList();
    String values =
        splices.entrySet().stream()
            .filter(splice -> !named.contains(splice.getValue()))
            .map(splice -> splice.getKey() + " = " + splice.getValue())
            .collect(Collectors.joining(", "));
    return values.isEmpty() ? "" : " with " + Prose.shortened(values, 80);
  }

  private void update(PathEdge.Made made, Activation activation) {
    facts.update(steps.size(), model, made.change(), words.example(made.change(), model.input()));
    add(
        words.update(made.change(), activation, model.input())
            + made.advice().map(advice -> ", in the " + advice).orElse(""),
        made.after());
  }

  /**
   * Where the way through an activation is too hard to find or too long, what it comes to is told.
   */
  private void netChanges(Findings.Episode episode) {
    model
        .context()
        .appFacts
        .forEachTracked(
            (fact, truth) -> {
              boolean holds = model.program().holds(truth.sure(), episode.end());
              if (holds != model.program().holds(truth.sure(), episode.entry())) {
                facts.update(steps.size(), model, examples.of(fact), holds);
                add(
                    (holds ? "tell " : "retract ")
                        + examples.of(fact)
                        + StepWords.otherValues(fact.values(), episode.activation()),
                    state.with(Formula.support(List.of(truth.sure(), truth.may())), episode.end()));
              }
            });
  }

  /** The step that starts a call has named its function already. */
  private static List<String> withoutCalled(
      AppHistory.@Nullable Handler handler, List<String> functions) {
    return handler != null
            && handler.isCall()
            && !functions.isEmpty()
            && functions.get(0).equals(handler.event())
        ? functions.subList(1, functions.size())
        : functions;
  }

  private static String arrival(boolean inHandler, String values, List<String> functions) {
    List<String> shown = new ArrayList<>(functions);
    if (inHandler || shown.isEmpty()) {
      shown.add(0, inHandler ? "it" : "a declaration");
    }
    if (shown.size() > MAX_FUNCTIONS) {
      shown.subList(1, shown.size() - MAX_FUNCTIONS + 2).clear();
      shown.add(1, "…");
    }
    return shown.get(0)
        + " gets here"
        + values
        + (shown.size() == 1
            ? ""
            : ", through " + String.join(" → ", shown.subList(1, shown.size())));
  }

  private void ending(Findings.Broken broken) {
    List<Findings.Episode> episodes = broken.episodes();
    if (!episodes.isEmpty()) {
      add(
          episodes.get(episodes.size() - 1).activation().handler() == null
              ? (model.input().app().isExpression() ? "the expression ends" : "the start ends")
              : "the handler ends",
          state);
    }
    moveHost(broken.state());
    if (episodes.isEmpty()) {
      add(
          (model.program().holds(model.context().truthOf(broken.invariant()).sure(), state)
                  ? "it is broken "
                  : "it may be broken ")
              + (steps.isEmpty() ? "already" : "then")
              + ", before any more of the app runs",
          state);
    }
  }
}
