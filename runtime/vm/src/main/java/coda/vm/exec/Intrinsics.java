package coda.vm.exec;

import coda.lang.code.Symbol;
import coda.vm.values.Cons;
import coda.vm.values.DataValue;
import coda.vm.values.RecordValue;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The small steps that compiled code calls by name, and that the JVM then inlines. */
final class Intrinsics {
  /**
   * {@link Machine#safepoint}, in a field that is not final so that the JVM cannot inline it. A
   * copy at each call would make small functions a third slower.
   */
  @SuppressWarnings("FieldCanBeFinal")
  private static MethodHandle safepoint = findSafepoint();

  private Intrinsics() {}

  private static MethodHandle findSafepoint() {
    try {
      return MethodHandles.lookup()
          .findVirtual(
              Machine.class, "safepoint", MethodType.methodType(void.class, Routine.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the machine has no safepoint", e);
    }
  }

  /** Does as {@link Machine#step}. */
  static void step(Machine machine, Routine routine) throws Throwable {
    if (machine.stepToSafepoint()) {
      safepoint.invokeExact(machine, routine);
    }
  }

  static Object[] constants(MethodHandles.Lookup compiled) throws IllegalAccessException {
    return MethodHandles.classData(compiled, "_", Object[].class);
  }

  static RuntimeException noMatch() {
    return new IllegalStateException("no pattern matches");
  }

  static Object prepend(Object head, Object tail) {
    return new Cons(head, (Cons) tail);
  }

  static boolean isEmpty(Object list) {
    return ((Cons) list).isEmpty();
  }

  static Object head(Object list) {
    return ((Cons) list).head;
  }

  static Object tail(Object list) {
    return ((Cons) list).tail();
  }

  static Object construct(Symbol.Constructor constructor, Object payload) {
    return new DataValue(constructor, payload);
  }

  static int tag(Object data) {
    return ((DataValue) data).constructor().tag();
  }

  static Object payload(Object data) {
    return ((DataValue) data).payload();
  }

  static Object record(List<String> labels, Object[] values) {
    return new RecordValue(labels, values);
  }

  static Object field(Object record, int index) {
    return ((RecordValue) record).get(index);
  }

  static int shift(int offset, Object passed) {
    return offset + (Integer) passed;
  }

  static int arity(Object function) {
    return ((FunctionValue) function).arity;
  }

  static boolean runs(Object function, Routine routine) {
    return function instanceof FunctionValue.Closure closure && closure.routine == routine;
  }

  static Object[] captured(Object closure) {
    return ((FunctionValue.Closure) closure).captured;
  }

  /** Returns an array for some arguments, which go in from index 1. */
  static Object[] frameFor(Object function, int count) {
    return function instanceof FunctionValue.Closure closure && closure.arity == count
        ? closure.newFrame()
        : new Object[count + 1];
  }

  /**
   * Applies a function to the arguments in its {@link #frameFor}. It must take at least so many.
   */
  static Object apply(Object function, Object[] frame, int count, boolean tail, Machine machine) {
    if (function instanceof FunctionValue.Closure closure && closure.arity == count) {
      return machine.enter(closure.routine, frame, tail);
    }
    Object[] arguments = new Object[count];
    System.arraycopy(frame, 1, arguments, 0, count);
    return ((FunctionValue) function).applyToSome(arguments, machine, tail);
  }

  /** Ends a direct call that was made from some depth. */
  static Object endCall(@Nullable DletBinding[] outer, Object value, int depth, Machine machine) {
    machine.depth = depth + 1;
    return machine.endCall(value, outer);
  }
}
