package coda.lang.types;

import java.util.Collections;
import java.util.List;

/** What builds a type from types and effects. */
public sealed interface Former
    permits Former.Builtin, Former.Tuple, Former.Fields, Former.Slot, Former.Scalar, DataType {
  List<Variance> argumentVariances();

  List<Variance> effectVariances();

  /** The formers of values whose effect says what using them does. */
  enum Builtin implements Former {
    /** Parameter and result, with a history. */
    FUNCTION,
    /** Parameter and result, with cases. */
    VARIATION,
    /** With facts. */
    FACT;

    @Override
    public List<Variance> argumentVariances() {
      return this == FACT ? List.of() : List.of(Variance.IN, Variance.OUT);
    }

    @Override
    public List<Variance> effectVariances() {
      return List.of(Variance.OUT);
    }
  }

  /** A tuple; with no items, {@code unit}. */
  record Tuple(int size) implements Former {
    @Override
    public List<Variance> argumentVariances() {
      return Collections.nCopies(size, Variance.OUT);
    }

    @Override
    public List<Variance> effectVariances() {
      return List.of();
    }
  }

  /** A {@link Row}: a slot for each of some sorted labels, and then the rest. */
  record Fields(List<String> labels) implements Former {
    @Override
    public List<Variance> argumentVariances() {
      return Collections.nCopies(labels.size() + 1, Variance.OUT);
    }

    @Override
    public List<Variance> effectVariances() {
      return List.of();
    }
  }

  /** Whether a record has a field. */
  enum Slot implements Former {
    /** With the field's type. */
    PRESENT,
    ABSENT;

    @Override
    public List<Variance> argumentVariances() {
      return this == PRESENT ? List.of(Variance.OUT) : List.of();
    }

    @Override
    public List<Variance> effectVariances() {
      return List.of();
    }
  }

  /** An int, a float or a string, with the constants that it may be. */
  record Scalar(Kind kind) implements Former {
    @Override
    public List<Variance> argumentVariances() {
      return List.of();
    }

    @Override
    public List<Variance> effectVariances() {
      return List.of(Variance.OUT);
    }
  }
}
