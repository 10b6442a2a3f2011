package coda.analysis.model;

import coda.context.syntax.Predicate;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/**
 * Says how models decide the tests of a host's numbers that regions do not: by linear arithmetic,
 * or by listing a range value by value. Listing is exact for any test, but its cost multiplies.
 */
public final class NumberStrategy {
  final boolean usesArithmetic;
  private final Set<Predicate> listed;
  private boolean mattered;

  private NumberStrategy(boolean usesArithmetic, Set<Predicate> listed) {
    this.usesArithmetic = usesArithmetic;
    this.listed = listed;
  }

  /** Uses linear arithmetic for each reading. */
  public static NumberStrategy linear() {
    return new NumberStrategy(true, Set.of());
  }

  /** Lists each range that is small enough, and uses no arithmetic. */
  public static NumberStrategy listing() {
    return new NumberStrategy(false, Set.of());
  }

  /** Returns this strategy, but with the small ranges of some more predicates listed. */
  public NumberStrategy alsoListing(Collection<Predicate> more) {
    Set<Predicate> all = new HashSet<>(listed);
    all.addAll(more);
    return new NumberStrategy(usesArithmetic, all);
  }

  boolean lists(Predicate predicate) {
    return !usesArithmetic || listed.contains(predicate);
  }

  void noteMattered() {
    mattered = true;
  }

  /** Tells whether some model so far would have been different with {@link #listing}. */
  public boolean hasMattered() {
    return mattered;
  }
}
