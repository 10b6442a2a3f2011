package coda.lang.history;

import static java.util.stream.Collectors.joining;

import coda.context.syntax.Constant;
import java.util.List;

/** What one column of a fact, or one splice of a goal, may be. */
public sealed interface AbstractValue {
  /** What a variable may be where no run gets, such as an item of a list that is always empty. */
  AbstractValue NONE = new Among(List.of());

  /** Any one of some constants. */
  record Among(List<Constant> constants) implements AbstractValue {
    @Override
    public String toString() {
      return constants.isEmpty()
          ? "never"
          : constants.stream().map(Object::toString).collect(joining(" | "));
    }
  }

  /** Values that only the run can tell. */
  enum Open implements AbstractValue {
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
