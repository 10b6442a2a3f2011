package coda.vm.natives;

import coda.vm.values.Fault;

/** A function in Java. It takes all its arguments at once, and may throw a {@link Fault}. */
public interface Native {
  Object apply(Object[] arguments, Io io);
}
