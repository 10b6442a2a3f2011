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

/**
 * The state of one running app: its transaction, and the {@code dlet}s and advice in force.
 *
 * <p>Tail calls take no stack, because they go through a trampoline. A call in tail position stores
 * its routine and frame here, and returns {@link #TAIL_CALL}. The nearest enclosing call that is
 * not in tail position then runs it, in a loop.
 */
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

  private Advice[] topLevelAdvice = {};
  boolean inAdvice;

  /** The last call that the app's own code made: the place of an error in the library. */
  Span lastCallSite;

  int depth;
  private Routine pendingRoutine = new Routine(new Node.Literal(Values.UNIT));
  private Object[] pendingFrame = NO_FRAME;

  final ResourceQuota quota;
  private final long maxSteps;
  private final NodeSpecializer specializer = new NodeSpecializer();
  private long steps;
  private int stepsToCheck;

  /**
   * Makes the machine of one app.
   *
   * @param app the place to blame for an error before the first call
   * @param maxSteps the most calls that one activation may make
   */
  public Machine(Database database, Span app, long maxSteps, ResourceQuota quota) {
    this.quota = quota;
    this.maxSteps = maxSteps;
    this.database = database;
    this.transaction = new Transaction(database);
    this.lastCallSite = app;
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
    steps = 0;
    stepsToCheck = STEPS_BETWEEN_CHECKS;
    dlets = topLevelDlets;
    advice = topLevelAdvice;
    transaction = new Transaction(database);
    depth = 0;
    boolean committed = false;
    quota.begin();
    try {
      Object result = call(body, frame);
      check.run();
      committed = true;
      return result;
    } catch (Fault fault) {
      throw new DiagnosticException(fault.at(lastCallSite), fault.getCause());
    } catch (StackOverflowError e) {
      throw new DiagnosticException(tooDeep().at(lastCallSite));
    } catch (OutOfMemoryError e) {
      pendingFrame = NO_FRAME;
      outbox.subList(emitted, outbox.size()).clear();
      throw new DiagnosticException(
          Diagnostic.error(
              "out-of-memory",
              lastCallSite,
              "the app ran out of memory",
              "look for a list or a string that grows without end"));
    } catch (DiagnosticException | CancellationException | UncheckedIOException e) {
      throw e;
    } catch (RuntimeException | AssertionError | LinkageError bug) {
      throw new DiagnosticException(InternalErrors.at(lastCallSite, bug), bug);
    } finally {
      quota.end();
      pendingFrame = NO_FRAME;
      if (!committed) {
        outbox.subList(emitted, outbox.size()).clear();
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
   * for the handlers.
   */
  public Node endOfStart() {
    return frame -> {
      topLevelDlets = dlets;
      topLevelAdvice = advice;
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

  /** Queues an event, which is delivered only if the activation commits. */
  public void emit(EventValue event) {
    if (quota.isLimited()) {
      quota.spendOutput(Values.estimatedBytes(event.record()));
    }
    outbox.add(event);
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

  /** Runs a body now, or from tail position leaves it to the caller. */
  Object enter(Routine routine, Object[] frame, boolean tail) {
    return tail ? tailCall(routine, frame) : call(routine, frame);
  }

  /**
   * Remembers a call as the place to blame. Here and below, a reference is stored only if it
   * differs, because each store pays for the garbage collector's write barrier.
   */
  @SuppressWarnings("ReferenceEquality")
  void recordCallSite(@Nullable Span site) {
    if (site != null && site != lastCallSite) {
      lastCallSite = site;
    }
  }

  /** Leaves a call for the trampoline to make. */
  Object tailCall(Routine routine, Object[] frame) {
    if (pendingFrame != frame || pendingRoutine != routine) {
      pendingRoutine = routine;
      pendingFrame = frame;
    }
    return TAIL_CALL;
  }

  private Object call(Routine routine, Object[] frame) {
    @Nullable DletBinding[] outer = beginCall(routine);
    return endCall(routine.body.eval(frame), outer);
  }

  /** Begins a call, and returns the cases that are in force. */
  @Nullable DletBinding[] beginCall(Routine routine) {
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
  Object endCall(Object value, @Nullable DletBinding[] outer) {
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
      safepoint(routine);
    }
  }

  /** Polls for an interrupt and for the limits, and takes a sample for the profile. */
  private void safepoint(Routine routine) {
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
    routine.countSample(specializer);
  }

  private static Fault tooDeep() {
    return new Fault(
        "stack-overflow",
        null,
        "calls are nested deeper than the stack's limit of " + Prose.count(MAX_DEPTH, "call"),
        "check that the recursion ends, or make the call the last thing that its function does");
  }
}
