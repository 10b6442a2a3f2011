package coda.context.syntax;

/**
 * A Horn clause, {@code head :- body}, whose body may have negations. The head holds wherever the
 * body does.
 */
public record Rule(Atom head, Goal body) {
  @Override
  public String toString() {
    if (head.predicate().isParameter()) {
      return "dlet " + head + (body.literals().isEmpty() ? "" : " when " + body) + ".";
    }
    return head + " :- " + body + ".";
  }
}
