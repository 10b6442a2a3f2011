package coda.vm.exec;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.syntax.Constant;
import coda.support.Interrupts;
import coda.support.Prose;
import coda.vm.values.EventValue;
import coda.vm.values.RecordValue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/**
 * The event loop of one started app, with run-to-completion semantics. After each tick or event the
 * app <em>settles</em>: handlers of goals run, in source order, until none has a new answer, and
 * only then is the next event delivered. A run-time error ends one activation, and not the app.
 */
public final class Scheduler {
  /** The time of the next tick, if there is no timer. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final int MAX_RUNS = 10_000;

  /** The app that a scheduler works for. */
  public interface Owner extends Timers.Clock {

    /** Runs at the end of each activation, and may fail it. */
    void check();

    /**
     * Is told that the app is at rest: no handler of a goal has a new answer that it will run for.
     *
     * @return false if the app has been stopped
     */
    boolean rested();

    /** Is told that a handler is about to run. */
    void began(Span handler, Stimulus stimulus);

    /** Is told that the handler's run is over, after any error in it. */
    void ended();

    /** Is told of each event that the app has emitted and committed. */
    void emitted(EventValue event);

    /** Is told that some events that the app has handlers for will not be handled. */
    void dropped(int events);

    /** Is told of a run-time error, after its activation has been rolled back. */
    void failed(DiagnosticException error);

    void warned(Diagnostic warning);
  }

  private record Delivery(Handler.OnEvent handler, RecordValue event) {}

  private final Activator activator;
  private final Owner owner;
  private final List<Handler> handlers;
  private final List<Handler.OnAnswer> goalHandlers = new ArrayList<>();
  private final Map<String, List<Handler.OnEvent>> eventHandlers = new HashMap<>();
  private final Queue<Delivery> deliveries = new ArrayDeque<>();
  private final Timers timers;

  /** Starts the timers, from what an earlier run remembers of them. */
  public Scheduler(Activator activator, List<Handler> handlers, TimerMemory memory, Owner owner) {
    this.activator = activator;
    this.handlers = handlers;
    this.owner = owner;
    List<Handler.OnTick> timed = new ArrayList<>();
    for (Handler handler : handlers) {
      if (handler instanceof Handler.OnEvent onEvent) {
        eventHandlers.computeIfAbsent(onEvent.event, name -> new ArrayList<>()).add(onEvent);
      } else if (handler instanceof Handler.OnTick timer) {
        timed.add(timer);
      } else {
        goalHandlers.add((Handler.OnAnswer) handler);
      }
    }
    this.timers = new Timers(timed, memory, owner);
  }

  /**
   * Returns what puts the timers, the windows and the answers that have been run for back as they
   * are now.
   */
  public Runnable checkpoint() {
    Runnable ofTimers = timers.checkpoint();

    List<Runnable> restorers = handlers.stream().map(Handler::checkpoint).toList();
    return () -> {
      ofTimers.run();
      deliveries.clear();

      restorers.forEach(Runnable::run);
    };
  }

  /** Returns the time at which a timer is next due, or {@link #NEVER}. */
  public Timers timers() {
    return timers;
  }

  /** Returns, for each handler of a goal in order, the answers that it has run for. */
  public List<Set<List<Constant>>> taken() {
    return goalHandlers.stream().map(Handler.OnAnswer::taken).toList();
  }

  /**
   * Takes the tick that is due first. If the app is running, its timer runs and the app settles.
   */
  public void tick(boolean running) {
    Interrupts.check();
    timers
        .take(running)
        .ifPresent(
            handler -> {
              run(() -> handler.run(owner));
              settle(true);
            });
  }

  /** Runs each handler of an event from outside, and lets the app settle. */
  public void receive(EventValue event) {
    enqueue(event, true);
    settle(true);
  }

  private void enqueue(EventValue event, boolean running) {
    List<Handler.OnEvent> waiting = eventHandlers.getOrDefault(event.event().name(), List.of());
    if (running) {
      waiting.forEach(handler -> deliveries.add(new Delivery(handler, event.record())));
    } else if (!waiting.isEmpty()) {
      owner.dropped(1);
    }
  }

  /**
   * Runs the first handler with a new answer, again and again. When there is none it delivers the
   * oldest event that the app has emitted, and so on until nothing is left.
   */
  public void settle(boolean running) {
    List<Handler.OnAnswer> working = new ArrayList<>(goalHandlers);
    for (int runs = 0; ; runs++) {
      for (EventValue event : activator.takeEmitted()) {
        enqueue(event, running);
        owner.emitted(event);
      }
      List<Handler.OnAnswer> pending = pendingAmong(working, running);
      if ((pending.isEmpty() || !running) && !owner.rested()) {
        dropDeliveries();
        return;
      }
      if ((pending.isEmpty() && deliveries.isEmpty()) || !running) {
        return;
      }
      if (runs == MAX_RUNS || activator.quota.isTurnOver()) {
        Handler next = pending.isEmpty() ? deliveries.element().handler : pending.get(0);
        pending.forEach(Handler.OnAnswer::skipPending);
        dropDeliveries();
        owner.failed(doesNotSettle(next, runs));
        owner.rested();
        return;
      }
      if (pending.isEmpty()) {
        Delivery delivery = deliveries.remove();
        run(() -> delivery.handler.run(delivery.event, owner));
      } else {
        Handler.OnAnswer first = pending.get(0);
        run(() -> first.run(owner));
      }
    }
  }

  private void dropDeliveries() {
    Set<RecordValue> unhandled = Collections.newSetFromMap(new IdentityHashMap<>());
    deliveries.forEach(delivery -> unhandled.add(delivery.event));
    owner.dropped(unhandled.size());
    deliveries.clear();
  }

  /**
   * Every goal is asked, so that each forgets the answers that have gone. One that fails is left
   * out of this settling.
   */
  private List<Handler.OnAnswer> pendingAmong(List<Handler.OnAnswer> working, boolean running) {
    List<Handler.OnAnswer> pending = new ArrayList<>();
    for (Iterator<Handler.OnAnswer> each = working.iterator(); each.hasNext(); ) {
      Handler.OnAnswer handler = each.next();
      try {
        if (handler.isPending(running)) {
          pending.add(handler);
        }
      } catch (DiagnosticException e) {
        each.remove();
        owner.failed(e);
      }
    }
    return pending;
  }

  private void run(Runnable activation) {
    try {
      activation.run();
    } catch (DiagnosticException e) {
      owner.failed(e);
    }
    owner.ended();
  }

  private static DiagnosticException doesNotSettle(Handler next, int runs) {
    return new DiagnosticException(
        Diagnostic.error(
            "no-rest",
            next.span,
            "the app does not settle: this handler is due again after the limit "
                + (runs == MAX_RUNS
                    ? "of " + Prose.count(MAX_RUNS, "handler run")
                    : "on the time for one settling"),
            "look for handlers that undo each other's updates, or that keep making new "
                + (next instanceof Handler.OnEvent ? "events" : "answers")));
  }
}
