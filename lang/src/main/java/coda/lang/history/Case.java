package coda.lang.history;

import coda.context.Span;
import coda.context.syntax.Goal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A history under a goal.
 *
 * @param splices what each {@code $} term of the goal may be
 */
public record Case(Goal goal, List<Splice> splices, Equation<History> body) {
  /**
   * A value that the program puts into a goal.
   *
   * @param origin names its expression; in one variation, equal origins mean equal values
   */
  public record Splice(AbstractValue values, Span origin) {}

  public boolean alwaysHolds() {
    return goal.literals().isEmpty();
  }

  /** Each case has a body of its own, which is quicker to compare than its goal. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Case that && body == that.body;
  }

  @Override
  public int hashCode() {
    return body.hashCode();
  }
}
