package coda.analysis.specialise;

import coda.analysis.logic.Formula;
import coda.analysis.logic.TruthBounds;
import coda.analysis.model.AppPast;
import coda.analysis.model.TimeMemory;
import coda.analysis.model.VerificationInput;
import coda.analysis.program.Activation;
import coda.analysis.program.Assignment;
import coda.analysis.program.Edge;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import coda.analysis.rest.ReactiveSystem.App;
import coda.analysis.rest.ReactiveSystem.EventQueue;
import coda.analysis.rest.ReactiveSystem.Phase;
import coda.analysis.rest.ReactiveSystem.Reaction;
import coda.analysis.rest.ReactiveSystem.View;
import coda.context.syntax.Constant;
import coda.lang.core.CoreExpr;
import coda.lang.core.EntryPoint;
import coda.lang.core.GuardedCase;
import coda.lang.history.AppHistory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Evaluates one app, in one round, for a model in which its handlers run as the scheduler runs
 * them.
 */
final class ReactiveApp {
  final Evaluator evaluator;
  final Staleness staleness;
  private final String name;
  private final VerificationInput input;
  private final Procedure load = new Procedure(Optional.empty());
  private final Procedure start = new Procedure(Optional.empty());
  private final List<Reaction> reactions = new ArrayList<>();
  private final List<Activation> timers = new ArrayList<>();
  private final Map<String, List<List<Activation>>> eventHandlers = new LinkedHashMap<>();
  private int ranks;
  private int goalHandlers;

  ReactiveApp(String name, Specialisation app, Evaluator evaluator) {
    this.name = name;
    this.evaluator = evaluator;
    this.input = evaluator.context.input;
    this.staleness = new Staleness(evaluator);
    Spotlight spotlight = new Spotlight(evaluator);
    Optional<Environment.Dynamic> topLevel =
        evaluateStart(app.code, app.stored.setUp(evaluator, load.entry).orElse(load.entry));
    if (topLevel.isPresent()) {
      Handlers handlers =
          new Handlers(
              evaluator,
              spotlight,
              Formula.TRUE,
              Environment.empty(topLevel.get().in(Environment.Mode.CHECKED)));
      for (int i = 0; i < app.code.handlers().size(); i++) {
        add(handlers, app.code.handlers().get(i), input.app().history().handlers().get(i));
      }
    }
  }

  /** Returns the top-level dlets and advice, unless the declarations never end. */
  private Optional<Environment.Dynamic> evaluateStart(AppCode code, Location loaded) {
    ProgramWriter program = evaluator.program;
    Procedure recall = new Procedure(Optional.empty());
    List<Path<Environment.Dynamic>> past =
        evaluator.globals.recall(code, Environment.Dynamic.of(Environment.Mode.PAST), recall.entry);
    program.finish(recall, past);
    program.finish(load, Path.of(program.call(loaded, recall), past));
    Location cleared = program.location(start);
    Location recalled = program.call(cleared, recall);
    Environment.Dynamic empty = Environment.Dynamic.of(Environment.Mode.CHECKED);
    List<Path<Environment.Dynamic>> declared =
        code.hasStarted()
            ? evaluator.globals.rerun(code.declarations(), empty, recalled)
            : evaluator.globals.declare(code.declarations(), empty, recalled);
    List<Path<Environment.Dynamic>> ends = declared;
    for (CoreExpr main : code.main()) {
      ends =
          Path.then(
              ends,
              (at, dynamic) ->
                  Path.map(
                      evaluator.evaluate(main, Environment.empty(dynamic), at), any -> dynamic));
    }
    Assignment clear = new Assignment(null);
    evaluator.globals.flags().forEach(flag -> clear.set(flag.variable, false));
    start.entry.edges.add(new Edge.Update(clear, cleared));
    program.finish(start, ends);
    return (code.hasStarted() ? past : declared).stream().findFirst().map(Path::value);
  }

  private void add(Handlers handlers, EntryPoint.Handler handler, AppHistory.Handler description) {
    if (handler instanceof EntryPoint.OnAnswer onAnswer) {
      GuardedCase source = onAnswer.guarded();
      addInOrder(source, handlers.onAnswer(source, description, source.outputs()), 0);
      goalHandlers++;
    } else if (handler instanceof EntryPoint.OnEvent onEvent) {
      eventHandlers
          .computeIfAbsent(onEvent.event(), key -> new ArrayList<>())
          .add(handlers.of(handler, description));
    } else {
      timers.addAll(handlers.of(handler, description));
    }
  }

  /**
   * Ranks the answers by their columns from one on. From a column that has a region, their order is
   * not known.
   */
  private void addInOrder(GuardedCase source, List<Handlers.Answered> answers, int column) {
    if (column < source.outputs().size()
        && answers.stream().allMatch(each -> each.columns().get(column) instanceof Constant)) {
      answers.stream()
          .collect(
              Collectors.groupingBy(
                  each -> (Constant) each.columns().get(column), TreeMap::new, Collectors.toList()))
          .values()
          .forEach(group -> addInOrder(source, group, column + 1));
      return;
    }
    answers.forEach(
        each ->
            reactions.add(
                new Reaction(
                    each.activation(), ranks, triggerOf(source, each), takenNow(each.columns()))));
    ranks++;
  }

  private View triggerOf(GuardedCase source, Handlers.Answered answer) {
    List<TruthBounds> truths = List.copyOf(answer.truths().values());
    Goals.Question question = answer.truths().keySet().iterator().next();
    if (source.splices().stream().allMatch(evaluator.relevance.definitions::surelyReturns)) {
      List<Path<Goals.Question>> asked =
          source.splices().isEmpty()
              ? List.of()
              : evaluator.goals.ask(
                  List.of(
                      new Goals.Candidate(
                          source,
                          Environment.empty(Environment.Dynamic.of(Environment.Mode.CHECKED)))),
                  ProgramWriter.scratch());
      boolean isFixed =
          asked.size() <= 1 && question.inputs().stream().allMatch(Constant.class::isInstance);
      return staleness.viewOf(
          isFixed ? question.goals().get(0) : source.goal(),
          answer.activation().values(),
          isFixed ? truths.get(0) : evaluator.context.formulas.any(truths).weakened(),
          false);
    }
    // A splice that calls a function may have another value each time that the goal is asked.
    return new View(evaluator.context.formulas.any(truths).weakened(), Formula.TRUE, true);
  }

  private TruthBounds takenNow(List<Object> columns) {
    List<Set<List<Constant>>> taken = input.past().map(AppPast::taken).orElse(List.of());
    return taken.isEmpty() ? TruthBounds.UNKNOWN : isAmong(columns, taken.get(goalHandlers));
  }

  /** Tells whether some rows have one that a list of constants and regions stands for. */
  static TruthBounds isAmong(List<Object> columns, Set<List<Constant>> rows) {
    if (columns.stream().allMatch(Constant.class::isInstance)) {
      return rows.contains(columns.stream().map(Constant.class::cast).toList())
          ? TruthBounds.TRUE
          : TruthBounds.FALSE;
    }
    return rows.isEmpty() ? TruthBounds.FALSE : TruthBounds.UNKNOWN;
  }

  /** Returns the app as its scheduler sees it. */
  App app() {
    Phase phase =
        input.started() ? Phase.RUNNING : input.past().isPresent() ? Phase.RESTARTING : Phase.NEW;
    List<EventQueue> events = new ArrayList<>();
    eventHandlers.forEach(
        (event, handlers) ->
            events.add(
                new EventQueue(
                    event, evaluator.queued.getOrDefault(event, Formula.FALSE), handlers)));
    TimeMemory memory = evaluator.context.memory;
    return new App(
        name,
        phase,
        Activation.of(Activation.Kind.SETUP, load),
        Activation.of(Activation.Kind.START, start),
        reactions,
        timers,
        events,
        memory.monitors,
        memory.watchedFor);
  }
}
