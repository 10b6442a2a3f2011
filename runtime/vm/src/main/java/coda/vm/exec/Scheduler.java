package coda.vm.exec;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.support.Interrupts;
import coda.context.support.Prose;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * Decides which handler of a started app runs next. A run-time error ends one activation, and not
 * the app.
 */
public final class Scheduler {
  /** The time of the next tick, if there is no timer. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final int MAX_RUNS = 10_000;

  private record Tick(long due, int order, Handler handler) {}

  private final List<Handler> watchers = new ArrayList<>();
  private final Queue<Tick> ticks =
      new PriorityQueue<>(Comparator.comparingLong(Tick::due).thenComparingInt(Tick::order));
  private final Runnable check;
  private final Consumer<DiagnosticException> errors;
  private final Consumer<Span> ran;
  private long dropped;

  /**
   * Starts the timers.
   *
   * @param check runs at the end of each activation, and may fail it
   * @param ran hears of each handler as it begins
   */
  public Scheduler(
      List<Handler> handlers,
      long now,
      Runnable check,
      Consumer<DiagnosticException> errors,
      Consumer<Span> ran) {
    this.ran = ran;
    this.check = check;
    this.errors = errors;
    for (Handler handler : handlers) {
      if (handler.period == null) {
        watchers.add(handler);
      } else {
        schedule(handler, ticks.size(), now);
      }
    }
  }

  private void schedule(Handler timer, int order, long from) {
    long due = from + requireNonNull(timer.period).toMillis();
    ticks.add(new Tick(due < 0 ? NEVER : due, order, timer));
  }

  /** Returns what puts the timers, and the answers that have been run for, back as they are now. */
  public Runnable checkpoint() {
    List<Tick> due = List.copyOf(ticks);
    long lost = dropped;
    List<Runnable> answers = watchers.stream().map(Handler::checkpoint).toList();
    return () -> {
      ticks.clear();
      ticks.addAll(due);
      dropped = lost;
      answers.forEach(Runnable::run);
    };
  }

  public long nextTick() {
    return ticks.isEmpty() ? NEVER : ticks.element().due;
  }

  public long droppedTicks() {
    return dropped;
  }

  /**
   * Takes the tick that is due first. If the app is running, its timer runs and the app settles.
   */
  public void tick(boolean running) {
    Interrupts.check();
    Tick tick = ticks.remove();
    schedule(tick.handler, tick.order, tick.due);
    if (running) {
      run(tick.handler);
      settle(true);
    } else {
      dropped++;
    }
  }

  /** Runs the first handler with a new answer, again and again, until there is none. */
  public void settle(boolean running) {
    List<Handler> working = new ArrayList<>(watchers);
    for (int runs = 0; ; runs++) {
      List<Handler> pending = pendingAmong(working, running);
      if (pending.isEmpty() || !running) {
        return;
      }
      if (runs == MAX_RUNS) {
        pending.forEach(Handler::skipPending);
        errors.accept(restless(pending.get(0)));
        return;
      }
      run(pending.get(0));
    }
  }

  /**
   * Every goal is asked, so that each forgets the answers that have gone. One that fails is left
   * out of this settling.
   */
  private List<Handler> pendingAmong(List<Handler> working, boolean running) {
    List<Handler> pending = new ArrayList<>();
    for (Iterator<Handler> each = working.iterator(); each.hasNext(); ) {
      Handler handler = each.next();
      try {
        if (handler.isPending(running)) {
          pending.add(handler);
        }
      } catch (DiagnosticException e) {
        each.remove();
        errors.accept(e);
      }
    }
    return pending;
  }

  private void run(Handler handler) {
    try {
      ran.accept(handler.span);
      handler.run(check);
    } catch (DiagnosticException e) {
      errors.accept(e);
    }
  }

  private static DiagnosticException restless(Handler next) {
    return new DiagnosticException(
        Diagnostic.error(
            "no-rest",
            next.span,
            "the app does not settle: this handler is due again after the limit of "
                + Prose.count(MAX_RUNS, "handler run"),
            "look for handlers that undo each other's updates, or that keep making new answers"));
  }
}
