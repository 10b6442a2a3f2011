package coda.vm.exec;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.DeepStack;
import coda.support.Interrupts;
import coda.support.Prose;
import coda.support.text.InternalErrors;
import coda.vm.natives.Io;
import coda.vm.values.Fault;
import coda.vm.values.Values;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The state of one thread of Coda code: its context, and the {@code dlet}s and advice in force. An
 * app's activations share one machine, and each call has one of its own.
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

  private static final Routine NO_ROUTINE = new Routine(new Node.Literal(Values.UNIT));

  final ContextAccess context;
  final Io io;

  /** For each parameter, its innermost case. The array is replaced and never changed. */
  @Nullable DletBinding[] dlets;

  /** The advice in force, in the order declared. The array is replaced and never changed. */
  Advice[] advice;

  boolean inAdvice;

  /** The last call that the app's own code made: the place of an error in the library. */
  Span lastCallSite;

  int depth;
  private Routine pendingRoutine = NO_ROUTINE;
  private Object[] pendingFrame = NO_FRAME;

  private final long maxSteps;
  final Jit jit;

  /** How many steps will have been taken at the next check. */
  private long stepsAtCheck;

  private int stepsToCheck;

  /**
   * Makes a machine that is ready to run. Its first check comes at a random step, so that runs
   * which are shorter than the time between two checks are sampled too.
   *
   * @param place is blamed for an error before the first call
   * @param maxSteps the most calls that one run may make
   */
  Machine(ContextAccess context, Io io, TopLevel topLevel, Span place, long maxSteps) {
    this.context = context;
    this.io = io;
    this.dlets = topLevel.dlets();
    this.advice = topLevel.advice();
    this.jit = topLevel.jit();
    this.lastCallSite = place;
    this.maxSteps = maxSteps;
    this.stepsToCheck = 1 + ThreadLocalRandom.current().nextInt(STEPS_BETWEEN_CHECKS);
    this.stepsAtCheck = stepsToCheck;
  }

  /** Gets ready for another run, whose checks come at fixed steps. */
  void reset(TopLevel topLevel) {
    stepsToCheck = STEPS_BETWEEN_CHECKS;
    stepsAtCheck = STEPS_BETWEEN_CHECKS;
    dlets = topLevel.dlets();
    advice = topLevel.advice();
    depth = 0;
  }

  /** Lets go of the frame of the last tail call, and so of all that it holds. */
  void dropPendingCall() {
    pendingFrame = NO_FRAME;
  }

  /** Returns what to throw for whatever has ended a run: as a rule, the run-time error. */
  RuntimeException failure(Throwable thrown) {
    dropPendingCall();
    if (thrown instanceof Fault fault) {
      return new DiagnosticException(fault.at(lastCallSite), fault.getCause());
    } else if (thrown instanceof StackOverflowError) {
      return new DiagnosticException(
          (DeepStack.isCurrent() ? tooDeep() : tooDeepForCaller()).at(lastCallSite));
    } else if (thrown instanceof OutOfMemoryError) {
      return new DiagnosticException(
          Diagnostic.error(
              "out-of-memory",
              lastCallSite,
              "the app ran out of memory",
              "look for a list or a string that grows without end"));
    } else if (thrown instanceof DiagnosticException
        || thrown instanceof CancellationException
        || thrown instanceof UncheckedIOException) {
      return (RuntimeException) thrown;
    }
    return new DiagnosticException(InternalErrors.at(lastCallSite, thrown), thrown);
  }

  @Nullable DletBinding innermost(int parameter) {
    return parameter < dlets.length ? dlets[parameter] : null;
  }

  void bind(int parameter, DletBinding dlet) {
    dlets = Arrays.copyOf(dlets, Math.max(dlets.length, parameter + 1));
    dlets[parameter] = dlet;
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
    depth = deeper(depth);
    step(routine);
    @Nullable DletBinding[] outer = dlets;
    return endCall(routine.body.eval(frame, this), outer);
  }

  /** Returns the depth of a call that is made from some depth, or throws past the limit. */
  static int deeper(int depth) {
    if (depth >= MAX_DEPTH) {
      throw tooDeep();
    }
    return depth + 1;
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
      result = pendingRoutine.body.eval(pendingFrame, this);
    } while (result == TAIL_CALL);
    return result;
  }

  /**
   * Counts a call or a round of a loop. Nothing runs for long without one, so this is where an
   * activation can be stopped.
   */
  void step(Routine routine) {
    if (stepToSafepoint()) {
      safepoint(routine);
    }
  }

  /** Counts a step, and tells whether a {@link #safepoint} is due. */
  boolean stepToSafepoint() {
    return --stepsToCheck == 0;
  }

  /** Polls for an interrupt and for the limits, and takes a sample for the profile. */
  void safepoint(Routine routine) {
    stepsToCheck = STEPS_BETWEEN_CHECKS;
    long steps = stepsAtCheck;
    stepsAtCheck += STEPS_BETWEEN_CHECKS;
    Interrupts.check();
    if (steps > maxSteps && steps >= STEPS_BETWEEN_CHECKS) {
      throw new Fault(
          "too-long",
          null,
          "this activation has run past the limit of " + Prose.count(maxSteps, "call"),
          "check that its recursions end");
    }
    routine.countSample();
  }

  private static Fault tooDeep() {
    return new Fault(
        "stack-overflow",
        null,
        "calls are nested deeper than the stack's limit of " + Prose.count(MAX_DEPTH, "call"),
        "check that the recursion ends, or make the call the last thing that its function does");
  }

  private static Fault tooDeepForCaller() {
    return new Fault(
        "stack-overflow",
        null,
        "calls are nested deeper than the stack of the calling thread allows",
        "make the call the last thing that its function does, or call from a thread with a larger stack");
  }
}
