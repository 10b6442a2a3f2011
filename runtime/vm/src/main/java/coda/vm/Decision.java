package coda.vm;

import coda.context.Span;
import java.util.List;

/**
 * The result of a {@linkplain Call#explain call}, with the reasons for it.
 *
 * @param choices one for each dispatch and each use of a parameter, in the order in which they ran
 */
public record Decision<R>(R value, List<Choice> choices) {
  /**
   * A case that was chosen.
   *
   * @param place where its goal is written
   * @param reasons why the goal held
   * @param passedOver why the goal of each case before it did not hold
   */
  public record Choice(Span place, String goal, Reasons reasons, List<Reasons> passedOver) {}
}
