package coda.context.syntax;

import static java.util.stream.Collectors.joining;

import coda.support.Prose;
import coda.support.Spelling;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A predicate is its name and its arity.
 *
 * @param temporal what it means, if it is one of the hidden predicates of a literal over time
 * @param ofCall whether it is a {@code given} predicate that has been moved to a host to verify
 *     calls. That keeps it apart from any of the host's own.
 */
public record Predicate(String name, int arity, @Nullable Temporal temporal, boolean ofCall)
    implements Comparable<Predicate> {
  public Predicate(String name, int arity) {
    this(name, arity, null);
  }

  public Predicate(String name, int arity, @Nullable Temporal temporal) {
    this(name, arity, temporal, false);
  }

  /** Tells whether this belongs to a literal over time, and so is in no list of facts. */
  public boolean isHidden() {
    return temporal != null;
  }

  /** Tells whether this stands for a {@link HostParameter}, and so is in no list of predicates. */
  public boolean isParameter() {
    return arity == 2 && name.startsWith("~");
  }

  /** Tells whether a user can name this, as neither a literal over time nor a parameter made it. */
  public boolean isNameable() {
    return !isHidden() && !isParameter();
  }

  /** Returns the predicate that a user wrote: this one, or the one that it watches. */
  public Predicate written() {
    return temporal == null ? this : temporal.atom().predicate();
  }

  /** Returns the private predicate of a module that is written as this one there. */
  public Predicate in(String module) {
    return new Predicate(module + "." + name, arity);
  }

  /** Returns the module that this is private to, if any. */
  public Optional<String> module() {
    int dot = written().name.indexOf('.');
    return dot < 0 ? Optional.empty() : Optional.of(name.substring(0, dot));
  }

  /** Returns this predicate as its own module writes it. */
  public Predicate unqualified() {
    return new Predicate(name.substring(name.indexOf('.') + 1), arity);
  }

  /** Writes this predicate applied to arguments. */
  public String applied(List<?> arguments) {
    if (temporal != null) {
      return temporal.applied(arguments, false);
    } else if (isParameter()) {
      return name + " = " + arguments.get(HostParameter.VALUE_COLUMN);
    }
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
        .or(
            () ->
                known.stream()
                    .filter(other -> other.unqualified().name.equals(name))
                    .min(Comparator.naturalOrder())
                    .map(other -> "did you mean `" + other.name + "`?"))
        .orElseGet(
            () -> Spelling.suggest(name, known.stream().map(Predicate::name).toList(), otherwise));
  }

  @Override
  public int compareTo(Predicate other) {
    int byName = name.compareTo(other.name);
    int byArity = byName != 0 ? byName : Integer.compare(arity, other.arity);
    return byArity != 0 ? byArity : Boolean.compare(ofCall, other.ofCall);
  }

  /** The name of a hidden predicate says all that its meaning does. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Predicate that
        && arity == that.arity
        && ofCall == that.ofCall
        && name.equals(that.name);
  }

  /** It leaves the meaning out, whose enum would hash differently in each run. */
  @Override
  public int hashCode() {
    return 31 * name.hashCode() + arity;
  }

  @Override
  public String toString() {
    return isParameter() ? name : name + "/" + arity;
  }
}
