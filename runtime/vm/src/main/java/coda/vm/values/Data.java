package coda.vm.values;

import coda.lang.code.Symbol;
import java.util.Optional;

/** A constructor and its payload, which is unit if it has none. */
public record Data(Symbol.Constructor constructor, Object payload) {
  public static Data option(Optional<?> value) {
    return value.isPresent()
        ? new Data(Symbol.Constructor.SOME, value.get())
        : new Data(Symbol.Constructor.NONE, Values.UNIT);
  }
}
