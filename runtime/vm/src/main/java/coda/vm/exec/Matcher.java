package coda.vm.exec;

/** A pattern, ready to run. It stores the values of its variables as it goes. */
public interface Matcher {
  boolean match(Object value, Object[] frame);
}
