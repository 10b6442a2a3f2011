package coda.analysis.rest;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.State;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.Activation;
import coda.analysis.program.Procedure;
import coda.analysis.program.ProcedureWriter;
import coda.analysis.rest.ReactiveSystem.EventQueue;
import coda.analysis.rest.ReactiveSystem.Reaction;
import coda.analysis.rest.ReactiveSystem.View;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the steps that one app takes in its turn: it starts if it must, runs the first handler
 * with a new answer until there is none, and takes its next event. This is the model of the VM's
 * {@code Scheduler}.
 */
final class TurnEncoder {
  /** Takes a step of the scheduler, and what writes its code. */
  interface Steps {
    void add(Move move, Consumer<ProcedureWriter> code);
  }

  /**
   * The state of one reaction.
   *
   * @param taken it has run, and its answer has not been seen to go since
   * @param more it has run in this turn, and its region may have further answers
   */
  private record Trigger(Reaction reaction, View view, Formula taken, Formula more) {}

  /**
   * The state of the delivery of one event.
   *
   * @param next for each handler, whether the event has been delivered to just those before it
   * @param more one that the app emitted has been delivered in this turn, and there may be others
   */
  private record Delivery(
      TruthBounds queued, List<List<Activation>> handlers, List<Formula> next, Formula more) {}

  final SystemSlice.Part part;
  final ClockEncoder clocks;
  final Formula hasTurn;
  final Formula isRunning;
  final Formula mustStart;

  /** Where it has its turn, and need not run any handler of a goal. */
  final Formula isAtRest;

  /** Where it is at rest, and no event need wait. */
  final Formula isDone;

  private final SystemSlice slice;
  private final FormulaFactory formulas;
  private final List<Trigger> triggers = new ArrayList<>();
  private final List<Delivery> deliveries = new ArrayList<>();
  private final Formula isActive;

  TurnEncoder(SystemSlice slice, SystemSlice.Part part) {
    this.slice = slice;
    this.part = part;
    this.formulas = slice.formulas;
    this.clocks = new ClockEncoder(slice, part.clocks);
    this.hasTurn = flag();
    this.mustStart = flag();
    this.isRunning =
        slice.index.system.isTogether() || slice.isDeployedLater(part.app) ? flag() : Formula.TRUE;
    part.triggers.forEach(
        (activation, view) ->
            triggers.add(
                new Trigger(
                    requireNonNull(slice.index.reactions.get(activation)),
                    view,
                    view.truth().sure() == Formula.FALSE ? Formula.TRUE : flag(),
                    view.stale().isConstant() ? Formula.FALSE : flag())));
    part.code.keySet().stream()
        .flatMap(each -> Stream.ofNullable(slice.index.queues.get(each)))
        .distinct()
        .forEach(this::addDelivery);
    this.isActive = formulas.and(List.of(hasTurn, isRunning, formulas.not(mustStart)));
    this.isAtRest = formulas.and(isActive, none(triggers.stream().map(this::isSurelyNew)));
    this.isDone =
        formulas.and(
            List.of(
                isAtRest,
                isBetweenEvents(),
                none(deliveries.stream().map(each -> each.queued.sure()))));
  }

  private Formula flag() {
    return slice.variables.add(false, null, false);
  }

  private Formula none(Stream<Formula> conditions) {
    return formulas.not(formulas.or(conditions.toList()));
  }

  private void addDelivery(EventQueue queue) {
    List<List<Activation>> handlers =
        queue.handlers().stream()
            .filter(cases -> cases.stream().anyMatch(part.code::containsKey))
            .toList();
    TruthBounds queued = slice.boundsOf(queue.queued());
    deliveries.add(
        new Delivery(
            queued,
            handlers,
            IntStream.range(0, handlers.size())
                .mapToObj(i -> i == 0 ? Formula.FALSE : flag())
                .toList(),
            queued.may().isConstant() ? Formula.FALSE : flag()));
  }

  private Formula isSurelyNew(Trigger trigger) {
    return formulas.and(trigger.view.truth().sure(), formulas.not(trigger.taken));
  }

  private Formula isBetweenEvents() {
    return none(deliveries.stream().flatMap(each -> each.next.stream()));
  }

  /**
   * Returns the flags of the views that it looks at, or of those that a change of the host makes
   * stale.
   */
  List<Formula> staleFlags(boolean byHost) {
    return Stream.concat(part.triggers.values().stream(), part.published.values().stream())
        .filter(view -> !byHost || view.readsHost())
        .map(View::stale)
        .toList();
  }

  /** Makes it forget its answers, and start in its next turn. */
  void restart(ProcedureWriter code) {
    code.set(mustStart, true)
        .set(triggers.stream().map(Trigger::taken).toList(), false)
        .set(staleFlags(false), true);
  }

  /** Puts it in one of the states that it may be in now. */
  void load(ProcedureWriter code) {
    code.set(isRunning, true);
    run(code, part.app.load());
    if (part.app.phase() != ReactiveSystem.Phase.NEW) {
      clocks.recall(code);
    }
    if (part.app.phase() == ReactiveSystem.Phase.RUNNING) {
      triggers.forEach(trigger -> code.assign(trigger.taken, trigger.reaction.takenNow()));
      code.set(staleFlags(false), true);
    } else {
      restart(code);
    }
  }

  /** Puts all its variables back as they were before it was loaded. */
  void unload(ProcedureWriter code) {
    BitSet own = new BitSet();
    part.code.values().forEach(procedure -> own.or(procedure.assigned));
    clocks.variables().forEach(variable -> own.set(variable.variable));
    State now = slice.variables.now();
    own.stream().forEach(variable -> code.set(formulas.variable(variable), now.get(variable)));
    code.set(isRunning, false).set(triggers.stream().map(Trigger::taken).toList(), false);
  }

  /** Gives it the turn. It first looks at all its goals. */
  void begin(ProcedureWriter code) {
    code.set(hasTurn, true);
    forget(code, trigger -> true);
  }

  /** Ends its turn. That it has not run for a region shows that the region has no new answer. */
  void end(ProcedureWriter code) {
    rest(code);
    code.set(hasTurn, false).set(deliveries.stream().map(Delivery::more).toList(), false);
  }

  private void rest(ProcedureWriter code) {
    code.set(
        triggers.stream().flatMap(each -> Stream.of(each.view.stale(), each.more)).toList(), false);
    clocks.sample(code);
  }

  /** Forgets the answers that no longer hold. */
  private void forget(ProcedureWriter code, Predicate<Trigger> mayHaveGone) {
    for (Trigger trigger : triggers) {
      if (!trigger.taken.isConstant() && mayHaveGone.test(trigger)) {
        code.when(formulas.not(trigger.view.truth().may()), () -> code.set(trigger.taken, false));
      }
    }
  }

  /** Runs what is kept of an activation. */
  private void run(ProcedureWriter code, Activation activation) {
    Procedure procedure = part.code.get(activation);
    if (procedure != null) {
      code.call(procedure);
      forget(
          code,
          trigger ->
              Formula.support(List.of(trigger.view.truth().may())).intersects(procedure.assigned));
    }
  }

  private Move move(Move.Kind kind, @Nullable Activation code) {
    return new Move(kind, Optional.of(part.app), Optional.ofNullable(code));
  }

  /** Adds all its steps but those that end its turn. */
  void addSteps(Steps steps, Formula hostIsAtRest) {
    steps.add(
        move(Move.Kind.START, part.app.start()),
        code ->
            run(
                code.assume(formulas.and(List.of(hasTurn, isRunning, mustStart)))
                    .set(mustStart, false),
                part.app.start()));
    addReactions(steps);
    Formula isIdle = formulas.and(hostIsAtRest, isRunning);
    for (Activation timer : part.app.timers()) {
      if (part.code.containsKey(timer)) {
        steps.add(
            move(Move.Kind.TIMER, timer),
            code -> run(code.assume(isIdle).set(hasTurn, true), timer));
      }
    }
    deliveries.forEach(delivery -> addDeliveries(steps, delivery, isIdle));
    if (slice.isLoose) {
      // An event whose handlers are left out brings a rest in mid-turn.
      steps.add(move(Move.Kind.PASS, null), code -> rest(code.assume(isAtRest)));
    }
  }

  private void addReactions(Steps steps) {
    Formula isFirst = isActive;
    Formula isFirstOfNextRank = isActive;
    int rank = -1;
    for (Trigger trigger : triggers) {
      isFirst = trigger.reaction.rank() == rank ? isFirst : isFirstOfNextRank;
      rank = trigger.reaction.rank();
      isFirstOfNextRank = formulas.and(isFirstOfNextRank, formulas.not(isSurelyNew(trigger)));
      Activation activation = trigger.reaction.activation();
      Formula mayRun = formulas.and(isFirst, trigger.view.truth().may());
      Formula isNew = formulas.or(List.of(isSurelyNew(trigger), trigger.view.stale()));
      steps.add(
          move(Move.Kind.REACT, activation),
          code ->
              run(
                  code.assume(formulas.and(mayRun, isNew))
                      .set(trigger.view.stale(), false)
                      .set(List.of(trigger.taken, trigger.more), true),
                  activation));
      if (!trigger.more.isConstant()) {
        steps.add(
            move(Move.Kind.REPEAT, activation),
            code ->
                run(
                    code.assume(formulas.and(mayRun, trigger.more)).set(trigger.taken, true),
                    activation));
      }
    }
  }

  /**
   * The handlers of one event run in order, each from a rest. The order of different events is not
   * followed.
   */
  private void addDeliveries(Steps steps, Delivery delivery, Formula isIdle) {
    Formula isReady = formulas.and(isAtRest, isBetweenEvents());
    addHandler(steps, delivery, 0, Move.Kind.EVENT, code -> code.assume(isIdle).set(hasTurn, true));
    if (delivery.queued.may() != Formula.FALSE) {
      addHandler(
          steps,
          delivery,
          0,
          Move.Kind.REACT,
          code ->
              rest(
                  code.assume(formulas.and(isReady, delivery.queued.may()))
                      .set(delivery.queued.may(), false)
                      .set(delivery.more, true)));
    }
    if (!delivery.more.isConstant()) {
      addHandler(
          steps,
          delivery,
          0,
          Move.Kind.REPEAT,
          code -> rest(code.assume(formulas.and(isReady, delivery.more))));
    }
    for (int i = 1; i < delivery.handlers.size(); i++) {
      Formula isNext = delivery.next.get(i);
      addHandler(
          steps,
          delivery,
          i,
          Move.Kind.CONTINUE,
          code -> rest(code.assume(formulas.and(isAtRest, isNext)).set(isNext, false)));
    }
  }

  /** One kind of event stands for all those in which nothing is kept of the handler. */
  private void addHandler(
      Steps steps,
      Delivery delivery,
      int position,
      Move.Kind kind,
      Consumer<ProcedureWriter> opening) {
    List<Activation> cases = delivery.handlers.get(position);
    Formula following =
        position + 1 < delivery.next.size() ? delivery.next.get(position + 1) : Formula.FALSE;
    Stream.concat(
            cases.stream().filter(part.code::containsKey),
            cases.stream().filter(each -> !part.code.containsKey(each)).limit(1))
        .forEach(
            each ->
                steps.add(
                    move(kind, each),
                    code -> {
                      opening.accept(code);
                      run(code.set(following, true), each);
                    }));
  }
}
