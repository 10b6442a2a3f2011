package coda.lang.code;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The type of data that can pass to and from an extern, or in an event. */
public sealed interface PlainType {
  /** The types with no parts. */
  enum Simple implements PlainType {
    INT,
    FLOAT,
    STRING,
    BOOL
  }

  /** A tuple; with no items, {@code unit}. */
  record Tuple(List<PlainType> items) implements PlainType {}

  /** A record, with its labels sorted. */
  record Fields(List<String> labels, List<PlainType> types) implements PlainType {}

  record ListOf(PlainType item) implements PlainType {}

  record OptionOf(PlainType item) implements PlainType {}

  /** A declared type. It may be recursive, so its variants are found on demand. */
  record Data(String name, Supplier<List<Variant>> variants) implements PlainType {}

  /** A constructor and what it holds. */
  record Variant(Symbol.Constructor constructor, @Nullable PlainType payload) {}
}
