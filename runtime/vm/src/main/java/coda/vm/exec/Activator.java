package coda.vm.exec;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.Transaction;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.support.Interrupts;
import coda.vm.natives.Io;
import coda.vm.values.EventValue;
import coda.vm.values.Fault;
import coda.vm.values.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the activations of one app, one at a time, each as a transaction over the app's database.
 */
public final class Activator {
  public final Database database;
  final ResourceQuota quota;
  final Machine machine;
  final long maxSteps;
  private Transaction transaction;
  private TopLevel topLevel = new TopLevel(new DletBinding[0], new Advice[0], new Jit());

  /**
   * The events of the activation under way, and those of earlier ones that nobody has taken yet.
   */
  private final List<EventValue> outbox = new ArrayList<>();

  /**
   * Makes the activator of one app.
   *
   * @param app the place to blame for an error before the first call
   * @param maxSteps the most calls that one activation may make
   */
  public Activator(Database database, Io io, Span app, long maxSteps, ResourceQuota quota) {
    this.database = database;
    this.maxSteps = maxSteps;
    this.quota = quota;
    this.transaction = new Transaction(database);
    this.machine = new Machine(new LiveContext(), io, topLevel, app, maxSteps);
  }

  /**
   * Runs one activation and returns its value. Its updates and events commit together, provided
   * that the body and then {@code check} end without an error.
   *
   * @throws DiagnosticException with the run-time error, once the updates are taken back
   */
  public Object activate(Routine body, Object[] frame, Runnable check) {
    Interrupts.check();
    database.sweep();
    int emitted = outbox.size();
    machine.reset(topLevel);
    transaction = new Transaction(database);
    boolean committed = false;
    quota.begin();
    try {
      Object result = machine.enter(body, frame, false);
      check.run();
      committed = true;
      return result;
    } catch (RuntimeException | Error thrown) {
      outbox.subList(emitted, outbox.size()).clear();
      throw machine.failure(thrown);
    } finally {
      quota.end();
      machine.dropPendingCall();
      if (!committed) {
        transaction.rollback();
      }
    }
  }

  /** Solves a goal between activations, under the quota of one. */
  public boolean query(BooleanSupplier goal, Span place) {
    quota.begin();
    try {
      return goal.getAsBoolean();
    } catch (Fault fault) {
      throw new DiagnosticException(fault.at(place));
    } finally {
      quota.end();
    }
  }

  /**
   * Returns the last step of the start, which keeps the cases and the advice that are then in force
   * for handlers and calls.
   */
  public Node endOfStart() {
    return (frame, running) -> {
      topLevel = new TopLevel(running.dlets, running.advice, topLevel.jit());
      return Values.UNIT;
    };
  }

  TopLevel topLevel() {
    return topLevel;
  }

  /** Returns the events that have been committed since this was last called. */
  List<EventValue> takeEmitted() {
    List<EventValue> events = outbox.isEmpty() ? List.of() : List.copyOf(outbox);
    outbox.clear();
    return events;
  }

  /** Returns the transaction of the activation under way, or else of the last one. */
  public Transaction transaction() {
    return transaction;
  }

  /** The app's database, as the activation under way changes it. */
  private final class LiveContext implements ContextAccess {
    @Override
    public @Nullable List<Constant> least(GoalSite goal, List<Constant> inputs) {
      return goal.prepared.least(inputs);
    }

    @Override
    public List<List<Constant>> answers(GoalSite goal, List<Constant> inputs) {
      return goal.prepared.answers(inputs);
    }

    @Override
    public boolean isStated(Fact fact) {
      return database.isStated(fact);
    }

    @Override
    public void set(Fact fact, boolean stated) {
      transaction.set(fact, stated);
    }

    @Override
    public void retract(Predicate predicate, List<@Nullable Constant> values) {
      transaction.retract(predicate, values);
    }

    @Override
    public void emit(EventValue event) {
      if (quota.isLimited()) {
        quota.spendOutput(Values.estimatedBytes(event.record()));
      }
      outbox.add(event);
    }
  }
}
