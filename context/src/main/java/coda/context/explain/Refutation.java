package coda.context.explain;

import coda.context.syntax.Atom;
import coda.context.syntax.Literal;
import coda.context.syntax.Rule;
import java.util.List;

/**
 * Why a goal has no answer. Its literals are tried one by one, until one stops every partial
 * answer.
 *
 * @param obstacles that literal, for the first few partial answers
 * @param more how many partial answers are left out
 */
public record Refutation(List<Obstacle> obstacles, long more) {
  /**
   * A literal that does not hold, after some that do, all with the values known by then.
   *
   * @param counted what each aggregate among those has counted
   */
  public record Obstacle(
      List<Literal> held, Literal literal, Cause cause, List<Breakdown> counted) {}

  /** Why a literal does not hold. */
  public sealed interface Cause {}

  /** It is a comparison or an aggregate, and false. */
  public record False() implements Cause {}

  /** It is a negation of what this proves. */
  public record Present(Proof proof) implements Cause {}

  /** No stated fact matches it, and each rule that could derive one fails. */
  public record Absent(List<Attempt> attempts) implements Cause {}

  /** It is absent, for reasons that are already being given. */
  public record Repeated() implements Cause {}

  /** It is absent, and the explanation is already as long as anyone would read. */
  public record Unexplored() implements Cause {}

  /**
   * It is a {@code not A for d}, and {@code A} has not been watched for that long.
   *
   * @param watched the hidden atom that would say so
   */
  public record Unwatched(Atom watched) implements Cause {}

  /** A rule, and why it does not derive the fact that is wanted. */
  public record Attempt(Rule rule, Refutation refutation) {}
}
