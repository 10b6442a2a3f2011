package coda.context.engine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Applies the changes of a stratum's inputs to its outputs. This is delete-and-rederive, from
 * "Maintaining Views Incrementally", with one addition: a fact that has lost a derivation is
 * deleted only if none is left from facts of lower rank. A deletion therefore stops at the first
 * facts that still have support, and does not sweep through all that once followed from it.
 */
final class DeleteRederive {
  /** Once this many deletions are more than what is left, a fresh evaluation is the quicker way. */
  private static final int MANY = 1000;

  private static final class Suspect {
    final Relation relation;
    final int[] tuple;
    final int rank;

    Suspect(Relation relation, int[] tuple, int rank) {
      this.relation = relation;
      this.tuple = tuple;
      this.rank = rank;
    }
  }

  private final Stratum stratum;

  /** Lowest rank first, so that all of a suspect's possible support is settled before it is. */
  private final Queue<Suspect> suspects = new PriorityQueue<>((a, b) -> a.rank - b.rank);

  private final Map<Relation, RowSet> suspected = new HashMap<>();
  private final List<Suspect> deleted = new ArrayList<>();

  DeleteRederive(Stratum stratum) {
    this.stratum = stratum;
  }

  /** Returns false, with the outputs half done, if they should be evaluated afresh. */
  boolean run() {
    suspectWhatChangesUndermine();
    while (!suspects.isEmpty()) {
      Suspect suspect = suspects.remove();
      if (supporter(suspect, suspect.rank) == null) {
        delete(suspect);
        if (deleted.size() > MANY + suspect.relation.size()) {
          return false;
        }
      }
    }
    Map<Relation, Integer> known = stratum.isRecursive() ? stratum.sizes() : Map.of();
    if (stratum.isRecursive()) {
      deleted.forEach(this::rederive);
    }
    stratum.derivations.forEach(CompiledRule::deriveFromChanges);
    stratum.close(known);
    return true;
  }

  private void suspectWhatChangesUndermine() {
    for (CompiledRule derivation : stratum.derivations) {
      for (CompiledRule.Premise premise : derivation.premises) {
        if (premise.input() != null) {
          RowSet harmful = premise.negated() ? premise.input().came : premise.input().gone;
          if (harmful.size() > 0) {
            premise.held().runEach(harmful, 0, harmful.size(), suspecting(derivation.head, -1));
          }
        }
      }
    }
  }

  private void delete(Suspect fact) {
    // The fact is still there for this join, in case one derivation used it twice.
    for (CompiledRule derivation : fact.relation.recursiveReaders) {
      for (CompiledRule.Premise premise : derivation.premises) {
        if (premise.relation() == fact.relation) {
          premise.held().run(fact.tuple, suspecting(derivation.head, fact.rank));
        }
      }
    }
    fact.relation.remove(fact.tuple);
    stratum.budget.release(1);
    deleted.add(fact);
  }

  private JoinPlan.Sink suspecting(Relation relation, int aboveRank) {
    return tuple -> {
      int row = relation.find(tuple);
      if (row != RowSet.NONE) {
        int rank = stratum.isRecursive() ? relation.rank(row) : 0;
        if (rank > aboveRank
            && suspected.computeIfAbsent(relation, r -> new RowSet(r.arity)).add(tuple)) {
          suspects.add(new Suspect(relation, tuple.clone(), rank));
        }
      }
      return true;
    };
  }

  private void rederive(Suspect fact) {
    CompiledRule derivation = supporter(fact, Integer.MAX_VALUE);
    if (derivation != null) {
      stratum.conclude(fact.relation, fact.tuple, derivation.rule);
    }
  }

  private @Nullable CompiledRule supporter(Suspect fact, int belowRank) {
    for (CompiledRule derivation : fact.relation.derivers) {
      if (derivation.supports(fact.tuple, belowRank)) {
        return derivation;
      }
    }
    return null;
  }
}
