package coda.vm.exec;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.Transaction;
import coda.support.Interrupts;
import coda.support.Prose;
import coda.support.text.InternalErrors;
import coda.vm.values.EventValue;
import coda.vm.values.Fault;
import coda.vm.values.Values;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The state of one running app, and the trampoline that makes tail calls take no stack. */
public final class Machine {
  /** The result of a node that has left a call for its caller to make. */
  public static final Object TAIL_CALL = new Object();

  private static final int MAX_DEPTH = 400_000;

  /** A prime, so that the checks meet each function of a loop in turn. */
  private static final int STEPS_BETWEEN_CHECKS = 1021;

  private static final Object[] NO_FRAME = {};

  public final Database database;
  private Transaction transaction;

  /**
   * The events of the activation under way, and those of earlier ones that nobody has taken yet.
   */
  private final List<EventValue> outbox = new ArrayList<>();

  /** For each parameter, its innermost case. The array is replaced and never changed. */
  @Nullable DletBinding[] dlets = {};

  private @Nullable DletBinding[] topLevelDlets = {};

  /**
   * The advice in force, in the order declared, and that of the start. The arrays are replaced and
   * never changed.
   */
  Advice[] advice = {};

  private Advice[] adviceOfStart = {};
  boolean inAdvice;

  /** The last call that the app's own code made: the place of an error in the library. */
  Span lastCall;

  int depth;
  private Routine pendingRoutine = new Routine(new Node.Known(Values.UNIT));
  private Object[] pendingFrame = NO_FRAME;

  final ResourceQuota allowance;
  private final long maxSteps;
  private final NodeSpecializer cloner = new NodeSpecializer();
  private long steps;
  private int stepsToCheck;

  /** Takes a limit on the calls of one activation. */
  public Machine(Database database, Span app, long maxSteps, ResourceQuota allowance) {
    this.allowance = allowance;
    this.maxSteps = maxSteps;
    this.database = database;
    this.transaction = new Transaction(database);
    this.lastCall = app;
  }

  /**
   * Runs one activation, whose updates and events commit together if it ends and a last check
   * passes.
   *
   * @throws DiagnosticException with the run-time error, once the updates are taken back
   */
  public Object activate(Routine body, Object[] frame, Runnable check) {
    Interrupts.check();
    database.sweep();
    int emitted = outbox.size();
    steps = 0;
    stepsToCheck = STEPS_BETWEEN_CHECKS;
    dlets = topLevelDlets;
    advice = adviceOfStart;
    transaction = new Transaction(database);
    depth = 0;
    boolean committed = false;
    allowance.begin();
    try {
      Object result = call(body, frame);
      check.run();
      committed = true;
      return result;
    } catch (Fault fault) {
      throw new DiagnosticException(fault.at(lastCall), fault.getCause());
    } catch (StackOverflowError e) {
      throw new DiagnosticException(tooDeep().at(lastCall));
    } catch (OutOfMemoryError e) {
      pendingFrame = NO_FRAME;
      outbox.subList(emitted, outbox.size()).clear();
      throw new DiagnosticException(
          Diagnostic.error(
              "out-of-memory",
              lastCall,
              "the app ran out of memory",
              "look for a list or a string that grows without end"));
    } catch (DiagnosticException | CancellationException | UncheckedIOException e) {
      throw e;
    } catch (RuntimeException | AssertionError | LinkageError bug) {
      throw new DiagnosticException(InternalErrors.at(lastCall, bug), bug);
    } finally {
      allowance.end();
      pendingFrame = NO_FRAME;
      if (!committed) {
        outbox.subList(emitted, outbox.size()).clear();
        transaction.rollback();
      }
    }
  }

  /** Asks a goal between activations, on the same allowance. */
  boolean ask(BooleanSupplier goal, Span place) {
    allowance.begin();
    try {
      return goal.getAsBoolean();
    } catch (Fault fault) {
      throw new DiagnosticException(fault.at(place));
    } finally {
      allowance.end();
    }
  }

  /**
   * Returns the last step of the start, which keeps the cases and the advice that are then in force
   * for the handlers.
   */
  public Node keepDlets() {
    return frame -> {
      topLevelDlets = dlets;
      adviceOfStart = advice;
      return Values.UNIT;
    };
  }

  @Nullable DletBinding innermost(int parameter) {
    return parameter < dlets.length ? dlets[parameter] : null;
  }

  void bind(int parameter, DletBinding dlet) {
    dlets = Arrays.copyOf(dlets, Math.max(dlets.length, parameter + 1));
    dlets[parameter] = dlet;
  }

  public void emit(EventValue event) {
    if (allowance.isLimited()) {
      allowance.spendOutput(Values.weight(event.record()));
    }
    outbox.add(event);
  }

  /** Returns the events that have been committed since this was last called. */
  List<EventValue> takeEmitted() {
    List<EventValue> events = outbox.isEmpty() ? List.of() : List.copyOf(outbox);
    outbox.clear();
    return events;
  }

  public Transaction transaction() {
    return transaction;
  }

  /** Runs a body now, or from tail position leaves it to the caller. */
  Object enter(Routine routine, Object[] frame, boolean tail) {
    return tail ? leave(routine, frame) : call(routine, frame);
  }

  /**
   * Here and below, a reference is stored only if it differs: a store has the collector's barrier.
   */
  @SuppressWarnings("ReferenceEquality")
  void noteCall(@Nullable Span site) {
    if (site != null && site != lastCall) {
      lastCall = site;
    }
  }

  Object leave(Routine routine, Object[] frame) {
    if (pendingFrame != frame || pendingRoutine != routine) {
      pendingRoutine = routine;
      pendingFrame = frame;
    }
    return TAIL_CALL;
  }

  private Object call(Routine routine, Object[] frame) {
    @Nullable DletBinding[] outer = descend(routine);
    return ascend(routine.body.eval(frame), outer);
  }

  /** Begins a call, and returns the cases that are in force. */
  @Nullable DletBinding[] descend(Routine routine) {
    if (++depth > MAX_DEPTH) {
      throw tooDeep();
    }
    step(routine);
    return dlets;
  }

  /**
   * Makes the calls that a body has left, and ends a call. A {@code dlet} in tail position leaves
   * its case in force, and this is where that ends.
   */
  Object ascend(Object value, @Nullable DletBinding[] outer) {
    Object result = value == TAIL_CALL ? trampoline() : value;
    if (dlets != outer) {
      dlets = outer;
    }
    depth--;
    return result;
  }

  private Object trampoline() {
    Object result;
    do {
      step(pendingRoutine);
      result = pendingRoutine.body.eval(pendingFrame);
    } while (result == TAIL_CALL);
    return result;
  }

  /**
   * Counts a call or a round of a loop. Nothing runs for long without one, so this is where an
   * activation can be stopped.
   */
  void step(Routine routine) {
    if (--stepsToCheck == 0) {
      check(routine);
    }
  }

  private void check(Routine routine) {
    stepsToCheck = STEPS_BETWEEN_CHECKS;
    steps += STEPS_BETWEEN_CHECKS;
    Interrupts.check();
    if (steps > maxSteps) {
      throw new Fault(
          "too-long",
          null,
          "this activation has run past the limit of " + Prose.count(maxSteps, "call"),
          "check that its recursions end");
    }
    routine.sampled(cloner);
  }

  private static Fault tooDeep() {
    return new Fault(
        "stack-overflow",
        null,
        "calls are nested deeper than the stack's limit of " + Prose.count(MAX_DEPTH, "call"),
        "check that the recursion ends, or make the call the last thing that its function does");
  }
}
