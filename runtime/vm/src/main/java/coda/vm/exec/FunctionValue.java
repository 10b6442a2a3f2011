package coda.vm.exec;

import coda.support.Interrupts;
import coda.vm.natives.Native;
import java.util.Arrays;

/**
 * A function as a value. Currying follows the eval/apply model: the caller compares its arguments
 * with the arity, and makes a partial application or applies the result to the rest.
 */
public abstract sealed class FunctionValue {
  /** How many arguments it still needs. */
  final int arity;

  private FunctionValue(int arity) {
    this.arity = arity;
  }

  /** Applies it to exactly {@link #arity} arguments. */
  abstract Object apply(Object[] arguments, Machine machine, boolean tail);

  /** Applies it to at most {@link #arity} arguments. */
  final Object applyToSome(Object[] arguments, Machine machine, boolean tail) {
    return arguments.length < arity
        ? new Partial(this, arguments)
        : apply(arguments, machine, tail);
  }

  @Override
  public final String toString() {
    return "<function>";
  }

  /** A function in Coda. */
  public static final class Closure extends FunctionValue {
    final Routine routine;

    final Object[] captured;

    public Closure(Routine routine, Object[] captured) {
      super(routine.arity);
      this.routine = routine;

      this.captured = captured;
    }

    Object[] newFrame() {
      Object[] frame = new Object[routine.frameSize];
      frame[0] = captured;
      return frame;
    }

    @Override
    Object apply(Object[] arguments, Machine machine, boolean tail) {
      Object[] frame = newFrame();
      System.arraycopy(arguments, 0, frame, 1, arity);
      return machine.enter(routine, frame, tail);
    }
  }

  /** A function in Java. */
  public static final class Builtin extends FunctionValue {
    private final Native function;

    public Builtin(int arity, Native function) {
      super(arity);
      this.function = function;
    }

    @Override
    Object apply(Object[] arguments, Machine machine, boolean tail) {
      Interrupts.check();
      return function.apply(arguments, machine.io);
    }
  }

  /** A function with some of its arguments. */
  static final class Partial extends FunctionValue {
    private final FunctionValue function;
    private final Object[] given;

    Partial(FunctionValue function, Object[] given) {
      super(function.arity - given.length);
      this.function = function;
      this.given = given;
    }

    @Override
    Object apply(Object[] arguments, Machine machine, boolean tail) {
      Object[] all = Arrays.copyOf(given, function.arity);
      System.arraycopy(arguments, 0, all, given.length, arity);
      return function.apply(all, machine, tail);
    }
  }
}
