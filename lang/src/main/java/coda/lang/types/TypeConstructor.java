package coda.lang.types;

import coda.lang.syntax.Pattern;
import java.util.Collections;
import java.util.List;

/**
 * The head of a type, such as function, tuple or {@code list}, with the variances of its arguments
 * and effects.
 */
public sealed interface TypeConstructor
    permits TypeConstructor.Builtin,
        TypeConstructor.Tuple,
        TypeConstructor.Fields,
        TypeConstructor.Slot,
        TypeConstructor.Scalar,
        TypeConstructor.Opaque,
        TypeConstructor.Abstract,
        DataType {
  List<Variance> argumentVariances();

  List<Variance> effectVariances();

  /** The type constructors of values whose effect says what using them does. */
  enum Builtin implements TypeConstructor {
    /** Its arguments are the parameter and the result. Its effect is the history of a call. */
    FUNCTION,

    /**
     * Its arguments are the parameter, the result, and the result that its {@code proceed}
     * receives. Its effects are its own cases, and the cases that are appended after them.
     */
    VARIATION,

    /** Its effect is the set of facts that the value may be. */
    FACT;

    @Override
    public List<Variance> argumentVariances() {
      return switch (this) {
        case FUNCTION -> List.of(Variance.CONTRAVARIANT, Variance.COVARIANT);
        case VARIATION ->
            List.of(Variance.CONTRAVARIANT, Variance.COVARIANT, Variance.CONTRAVARIANT);
        case FACT -> List.of();
      };
    }

    @Override
    public List<Variance> effectVariances() {
      return this == VARIATION
          ? List.of(Variance.COVARIANT, Variance.CONTRAVARIANT)
          : List.of(Variance.COVARIANT);
    }
  }

  /** The types that advice brings. */
  enum Opaque implements TypeConstructor {
    STACK,

    /**
     * Its arguments are the parameter and result types of its functions. Advice both receives and
     * returns those, so it is invariant in them; only {@link #ANY} may replace a part.
     */
    POINTCUT,
    /** Inside a pointcut's type: whatever stands there. */
    ANY;

    @Override
    public List<Variance> argumentVariances() {
      return this == POINTCUT ? List.of(Variance.INVARIANT, Variance.INVARIANT) : List.of();
    }

    @Override
    public List<Variance> effectVariances() {
      return List.of();
    }
  }

  /**
   * A rigid type variable, or skolem: a type that may differ at each run of some advice or {@code
   * typecase} arm. It must not escape, so no variable of a shallower level may be solved to contain
   * it.
   *
   * @param binder the variable that holds the actual type at run time
   */
  record Abstract(Pattern.Variable binder, int level) implements TypeConstructor {
    @Override
    public List<Variance> argumentVariances() {
      return List.of();
    }

    @Override
    public List<Variance> effectVariances() {
      return List.of();
    }
  }

  /** A tuple; with no items, {@code unit}. */
  record Tuple(int size) implements TypeConstructor {
    @Override
    public List<Variance> argumentVariances() {
      return Collections.nCopies(size, Variance.COVARIANT);
    }

    @Override
    public List<Variance> effectVariances() {
      return List.of();
    }
  }

  /** A {@link Row}: a slot for each of some sorted labels, and then the rest. */
  record Fields(List<String> labels) implements TypeConstructor {
    @Override
    public List<Variance> argumentVariances() {
      return Collections.nCopies(labels.size() + 1, Variance.COVARIANT);
    }

    @Override
    public List<Variance> effectVariances() {
      return List.of();
    }
  }

  /** Whether a record has a field. */
  enum Slot implements TypeConstructor {
    /** With the field's type. */
    PRESENT,
    ABSENT;

    @Override
    public List<Variance> argumentVariances() {
      return this == PRESENT ? List.of(Variance.COVARIANT) : List.of();
    }

    @Override
    public List<Variance> effectVariances() {
      return List.of();
    }
  }

  /** An int, a float or a string, with the constants that it may be. */
  record Scalar(ScalarType scalarType) implements TypeConstructor {
    @Override
    public List<Variance> argumentVariances() {
      return List.of();
    }

    @Override
    public List<Variance> effectVariances() {
      return List.of(Variance.COVARIANT);
    }
  }
}
