package coda.lang.history;

import coda.context.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The lists of cases that a variation may have. A choice is always between whole lists. */
public sealed interface Variation {
  /**
   * The cases of one {@code variation} or {@code adapt}.
   *
   * @param name the variable that it was bound to, if any
   */
  record Cases(@Nullable String name, List<Case> cases, Span span) implements Variation {}

  /**
   * The cases that follow one in its variation, which are what a {@code proceed} tries. They are a
   * linked list, so all the {@code proceed}s of a variation take no more room than its cases.
   * Equality is identity.
   */
  final class Later implements Variation {
    /** A block of just the first case. */
    final Cases first;

    /** A {@code Later}, or an empty block. */
    final Variation rest;

    public Later(Cases first, Variation rest) {
      this.first = first;
      this.rest = rest;
    }

    /** Returns the cases as one block, as far as the first that passes a test, or else all. */
    public Cases upTo(Predicate<Case> isLast) {
      List<Case> cases = new ArrayList<>();
      for (Variation at = this; at instanceof Later later; at = later.rest) {
        cases.addAll(later.first.cases);
        if (later.first.cases.stream().anyMatch(isLast)) {
          break;
        }
      }
      return new Cases(first.name, cases, first.span);
    }
  }

  /** The cases of one variation, then those of another. */
  record Append(Variation first, Variation second) implements Variation {}

  /** Any one of the options. */
  record OneOf(List<Variation> options) implements Variation {}

  /** An equation's body. */
  record Named(Equation<Variation> equation) implements Variation {}
}
