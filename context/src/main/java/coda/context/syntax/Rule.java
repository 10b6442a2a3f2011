package coda.context.syntax;

/**
 * A Horn clause, {@code head :- body}, whose body may have negations. The head holds wherever the
 * body does.
 */
public record Rule(Atom head, Goal body) {
  @Override
  public String toString() {
    return head + " :- " + body + ".";
  }
}
