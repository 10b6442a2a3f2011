package coda.vm.natives;

/** A function in Java. It takes all its arguments at once, and may throw a {@link Fault}. */
public interface Native {
  Object apply(Object[] arguments);
}
