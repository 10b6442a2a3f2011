package coda.vm.exec;

import coda.vm.values.Values;
import org.jspecify.annotations.Nullable;

/** A top-level variable. The app's start sets it once, so compiled code takes it as a constant. */
public final class GlobalCell implements Node {
  private @Nullable Object value;

  /** Returns the matcher that sets it. */
  public PatternMatcher store() {
    return (subject, frame, machine) -> {
      value = subject;
      return true;
    };
  }

  /** Returns the value, or null if the start has not got so far. */
  @Nullable Object valueIfSet() {
    return value;
  }

  @Override
  public Object eval(Object[] frame, Machine machine) {
    return value == null ? Values.UNIT : value;
  }
}
