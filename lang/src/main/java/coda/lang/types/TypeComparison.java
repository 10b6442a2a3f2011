package coda.lang.types;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tests types for equality and for being instances, without solving any variable. Effects are
 * ignored.
 *
 * <p>Cyclic records are compared coinductively with union-find, as in Hopcroft and Karp's "A Linear
 * Algorithm for Testing Equivalence of Finite Automata".
 */
public final class TypeComparison {
  /** The limit on union-find steps, over all comparisons of one instance. */
  private static final int MAX_VISITS = 100 * TypeSize.LIMIT;

  /** The union-find forest of records that are known, or currently assumed, to be equal. */
  private final IdentityHashMap<Type, Type> parents = new IdentityHashMap<>(0);

  /** The unions of the current comparison, which are undone if it fails. */
  private final List<Type> trail = new ArrayList<>(0);

  private TypeSize size = new TypeSize();
  private int visits;

  /** The substitution for the general side when matching; null when testing equality. */
  private final @Nullable Map<Type.Variable, Type> substitution;

  private TypeComparison(@Nullable Map<Type.Variable, Type> substitution) {
    this.substitution = substitution;
  }

  /**
   * Makes a test of equality. It caches its results, so no variable may be solved while it is in
   * use.
   */
  TypeComparison() {
    this(null);
  }

  static boolean same(Type a, Type b) {
    return new TypeComparison().areSame(a, b);
  }

  boolean areSame(Type a, Type b) {
    size = new TypeSize();
    boolean same = match(a, b);
    if (!same) {
      trail.forEach(parents::remove);
    }
    trail.clear();
    return same;
  }

  /** Tells whether a record has each field of a general one, at an instance of its type there. */
  public static boolean specialises(Row specific, Row general) {
    TypeComparison comparison = new TypeComparison(new HashMap<>());
    Map<String, Type> fields = specific.fields();
    return general.fields().entrySet().stream()
        .allMatch(
            field ->
                fields.containsKey(field.getKey())
                    && comparison.match(fields.get(field.getKey()), field.getValue()));
  }

  private boolean match(Type specific, Type general) {
    if (general.resolved() instanceof Type.Variable variable) {
      return substitution == null
          ? variable.equals(specific.resolved())
          : same(specific, substitution.computeIfAbsent(variable, v -> specific));
    }
    Type.Applied wanted = (Type.Applied) general.resolved();
    if (!(specific.resolved() instanceof Type.Applied found)) {
      return false;
    }
    size.count(found);
    if (Row.isRecord(found) && Row.isRecord(wanted)) {
      return !union(found, wanted) || match(Row.of(found), Row.of(wanted));
    }
    if (found.constructor() instanceof TypeConstructor.Scalar a
        && wanted.constructor() instanceof TypeConstructor.Scalar b) {
      return substitution == null
          ? a.scalarType().isSameAs(b.scalarType())
          : a.scalarType().defaulted() == b.scalarType().defaulted();
    }
    return found.constructor().equals(wanted.constructor())
        && IntStream.range(0, found.arguments().size())
            .allMatch(i -> match(found.argument(i), wanted.argument(i)));
  }

  /** Assumes that two records are equal, and tells whether that is a new assumption. */
  @SuppressWarnings("ReferenceEquality")
  private boolean union(Type a, Type b) {
    Type from = find(a);
    Type to = find(b);
    if (from != to) {
      parents.put(from, to);
      trail.add(from);
    }
    return from != to;
  }

  private Type find(Type record) {
    Type last = record;
    for (Type at = record; at != null; at = parents.get(at)) {
      last = at;
      if (++visits > MAX_VISITS) {
        throw new TypeSize.Exceeded();
      }
    }
    return last;
  }

  private boolean match(Row specific, Row general) {
    return match(specific.rest(), general.rest())
        && Stream.concat(specific.slots().keySet().stream(), general.slots().keySet().stream())
            .distinct()
            .allMatch(
                label ->
                    match(
                        specific.slots().getOrDefault(label, Row.ABSENT),
                        general.slots().getOrDefault(label, Row.ABSENT)));
  }
}
