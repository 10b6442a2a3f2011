package coda.context.engine;

import coda.context.syntax.Atom;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Semi-join reduction of the changes to one input of a stratum. The first atom of a rule is its
 * guard. In {@code loud(U) :- demand(U), at(U, P), noisy(P)}, a change to {@code at(u5, p3)}
 * matters only if {@code demand(u5)} holds, or held at the last update. If that comes later, its
 * own delta finds the row.
 *
 * <p>It pays where guards have few rows, as those of {@link MagicSets} do.
 */
final class GuardFilter {
  /** Looks for a row of a guard that agrees with a changed row on the variables that they share. */
  private static final class Probe {
    final RowSet guard;
    final HashIndex index;
    final int[] changedColumns;
    final int[] key;

    Probe(RowSet guard, int[] guardColumns, int[] changedColumns) {
      this.guard = guard;
      this.index = guard.indexOn(guardColumns);
      this.changedColumns = changedColumns;
      this.key = new int[changedColumns.length];
    }

    boolean finds(int[] changed) {
      if (guard instanceof Relation relation && relation.isPacked()) {
        // Packed facts have no index, so any of them may match.
        return true;
      }
      if (guard.size() == 0) {
        return false;
      }
      for (int i = 0; i < key.length; i++) {
        key[i] = changed[changedColumns[i]];
      }
      index.update();
      for (int row = index.first(key); row != RowSet.NONE; row = index.next(row)) {
        if (hasKey(row)) {
          return true;
        }
      }
      return false;
    }

    private boolean hasKey(int row) {
      for (int i = 0; i < key.length; i++) {
        if (guard.cell(row, index.columns[i]) != key[i]) {
          return false;
        }
      }
      return true;
    }
  }

  private final Probe[] probes;

  private GuardFilter(List<Probe> probes) {
    this.probes = probes.toArray(Probe[]::new);
  }

  /** Gives each input of a stratum its filter, if it can have one. */
  static void install(Stratum stratum) {
    stratum.inputs.values().forEach(input -> input.filter = of(input));
  }

  /**
   * Returns the filter for one of a stratum's inputs, or null if some use of it has no guard. A
   * derived input gets none, as it changes while joins walk the indexes that a probe updates.
   */
  private static @Nullable GuardFilter of(StratumInput input) {
    if (input.relation.producer != null) {
      return null;
    }
    List<Probe> probes = new ArrayList<>();
    for (CompiledRule rule : input.stratum.rules) {
      if (!rule.aggregates.isEmpty()) {
        return null;
      }
      for (CompiledRule.Premise premise : rule.premises) {
        if (premise.input() == input && !addProbes(rule.premises.get(0), premise, probes)) {
          return null;
        }
      }
    }
    return new GuardFilter(probes);
  }

  /** Returns false if the first premise does not guard the other. */
  private static boolean addProbes(
      CompiledRule.Premise guard, CompiledRule.Premise guarded, List<Probe> probes) {
    List<Term> terms = guard.atom().arguments();
    int[] shared =
        IntStream.range(0, terms.size())
            .filter(i -> columnOf(terms.get(i), guarded.atom()) >= 0)
            .toArray();
    if (guard.negated() || guard.relation() == guarded.relation() || shared.length == 0) {
      return false;
    }
    int[] changedColumns =
        Arrays.stream(shared).map(i -> columnOf(terms.get(i), guarded.atom())).toArray();
    probes.add(new Probe(guard.relation(), shared, changedColumns));
    if (guard.input() != null) {
      probes.add(new Probe(guard.input().removed, shared, changedColumns));
    }
    return true;
  }

  /** Returns the first column of an atom that has a variable, or -1, as for any other term. */
  private static int columnOf(Term term, Atom atom) {
    for (int column = 0; column < atom.arguments().size(); column++) {
      if (term instanceof Term.Variable sought
          && atom.arguments().get(column) instanceof Term.Variable found
          && sought.name().equals(found.name())) {
        return column;
      }
    }
    return -1;
  }

  /** Tells whether a row that came or went may change what the stratum derives. */
  boolean admits(int[] changed) {
    for (Probe probe : probes) {
      if (probe.finds(changed)) {
        return true;
      }
    }
    return false;
  }
}
