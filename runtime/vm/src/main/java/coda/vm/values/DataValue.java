package coda.vm.values;

import coda.lang.code.Symbol;
import java.util.Optional;

/** A constructor and its payload, which is unit if it has none. */
public record DataValue(Symbol.Constructor constructor, Object payload) {
  public static DataValue option(Optional<?> value) {
    return value.isPresent()
        ? new DataValue(Symbol.Constructor.SOME, value.get())
        : new DataValue(Symbol.Constructor.NONE, Values.UNIT);
  }
}
