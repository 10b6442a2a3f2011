package coda.context.syntax;

import static java.util.stream.Collectors.joining;

import coda.support.Prose;
import coda.support.Spelling;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** A predicate is its name and its arity. */
public record Predicate(String name, int arity) implements Comparable<Predicate> {
  /** Writes this predicate applied to arguments. */
  public String applied(List<?> arguments) {
    return arguments.isEmpty()
        ? name
        : arguments.stream().map(Object::toString).collect(joining(", ", name + "(", ")"));
  }

  /**
   * Says which known predicate was probably meant by this unknown one, or else gives some advice.
   */
  public String suggest(Collection<Predicate> known, String otherwise) {
    return known.stream()
        .filter(other -> other.name.equals(name))
        .min(Comparator.naturalOrder())
        .map(other -> name + " takes " + Prose.count(other.arity, "argument"))
        .orElseGet(
            () -> Spelling.suggest(name, known.stream().map(Predicate::name).toList(), otherwise));
  }

  @Override
  public int compareTo(Predicate other) {
    int byName = name.compareTo(other.name);
    return byName != 0 ? byName : Integer.compare(arity, other.arity);
  }

  @Override
  public String toString() {
    return name + "/" + arity;
  }
}
