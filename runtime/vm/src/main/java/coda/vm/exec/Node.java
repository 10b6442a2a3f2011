package coda.vm.exec;

/**
 * An expression, ready to run. Slot 0 of a frame holds what its closure captured, the next slots
 * its arguments, and the rest its local variables.
 */
public interface Node {
  /** Returns the value or, only in tail position, {@link Machine#TAIL_CALL}. */
  Object eval(Object[] frame);
}
