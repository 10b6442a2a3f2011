package coda.context.syntax;

/** The head holds wherever the body does. */
public record Rule(Atom head, Goal body) {
  @Override
  public String toString() {
    return head + " :- " + body + ".";
  }
}
