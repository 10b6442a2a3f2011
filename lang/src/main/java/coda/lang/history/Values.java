package coda.lang.history;

import static java.util.stream.Collectors.joining;

import coda.context.syntax.Constant;
import java.util.List;

/** What one column of a fact, or one splice of a goal, may be. */
public sealed interface Values {
  /** Any one of some constants, of which there is at least one. */
  record Among(List<Constant> constants) implements Values {
    @Override
    public String toString() {
      return constants.stream().map(Object::toString).collect(joining(" | "));
    }
  }

  /** Values that only the run can tell. */
  enum Open implements Values {
    /** Some one value. */
    COMPUTED,
    /** All values at once: the {@code _} of a {@code retract}. */
    ALL;

    @Override
    public String toString() {
      return this == ALL ? "_" : "?";
    }
  }
}
