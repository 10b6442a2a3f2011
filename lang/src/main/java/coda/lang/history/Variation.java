package coda.lang.history;

import coda.context.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lists of cases that a variation may have. A choice is always between whole lists. */
public sealed interface Variation {
  /**
   * The cases of one {@code variation} or {@code adapt}.
   *
   * @param name the variable that it was bound to, if any
   */
  record Cases(@Nullable String name, List<Case> cases, Span span) implements Variation {}

  /** The cases of one variation, then those of another. */
  record Append(Variation first, Variation second) implements Variation {}

  /** Any one of the options. */
  record OneOf(List<Variation> options) implements Variation {}

  /** An equation's body. */
  record Named(Equation<Variation> equation) implements Variation {}
}
