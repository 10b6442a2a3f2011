package coda.context.engine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Incremental view maintenance of a recursive stratum by delete-and-rederive (DRed), from
 * "Maintaining Views Incrementally". It has three phases:
 *
 * <ol>
 *   <li>Delete the facts that have lost their support.
 *   <li>Rederive those of them that follow in another way.
 *   <li>Add what follows from those and from the changed inputs, semi-naively.
 * </ol>
 *
 * <p>Plain DRed deletes everything that once followed from a removed fact. Here each fact of a
 * recursion has a rank, the order in which it was derived. A fact is kept if it still follows from
 * facts of lower rank, since such support cannot be circular. A deletion therefore stops early.
 */
final class DeleteRederive {
  /** Once the deletions outnumber the remaining rows by this many, evaluating afresh is quicker. */
  static final int DELETION_SLACK = 1000;

  /** A fact that has lost a derivation, and is deleted unless it has another. */
  private static final class Candidate {
    final Relation relation;
    final int[] tuple;
    final int rank;

    Candidate(Relation relation, int[] tuple, int rank) {
      this.relation = relation;
      this.tuple = tuple;
      this.rank = rank;
    }
  }

  private final Stratum stratum;

  /** Lowest rank first, so that the facts which could support a candidate are decided before it. */
  private final Queue<Candidate> candidates = new PriorityQueue<>((a, b) -> a.rank - b.rank);

  private final Map<Relation, RowSet> enqueued = new HashMap<>();
  private final List<Candidate> deleted = new ArrayList<>();

  DeleteRederive(Stratum stratum) {
    this.stratum = stratum;
  }

  /** Returns false, with the outputs half done, if they should be evaluated afresh. */
  boolean run() {
    for (CompiledRule rule : stratum.rules) {
      rule.findAffected(enqueueing(rule.head, -1));
    }
    if (!deleteUnsupported()) {
      return false;
    }
    Map<Relation, Integer> sizesBefore = stratum.sizes();
    deleted.forEach(this::rederive);
    stratum.rules.forEach(CompiledRule::deriveFromChanges);
    stratum.runToFixpoint(sizesBefore);
    return true;
  }

  /** Returns false if it gives up, because most of a relation is going. */
  private boolean deleteUnsupported() {
    while (!candidates.isEmpty()) {
      Candidate candidate = candidates.remove();
      if (supportingRule(candidate, candidate.rank) == null) {
        delete(candidate);
        if (deleted.size() > DELETION_SLACK + candidate.relation.size()) {
          return false;
        }
      }
    }
    return true;
  }

  private void delete(Candidate fact) {
    // The fact is still there for this join, in case one derivation used it twice.
    for (CompiledRule rule : fact.relation.recursiveReaders) {
      for (CompiledRule.Premise premise : rule.premises) {
        if (premise.relation() == fact.relation) {
          premise.deletionPlan().run(fact.tuple, enqueueing(rule.head, fact.rank));
        }
      }
    }
    fact.relation.remove(fact.tuple);
    stratum.budget.release(1);
    deleted.add(fact);
  }

  private JoinPlan.Sink enqueueing(Relation relation, int aboveRank) {
    return tuple -> {
      int row = relation.find(tuple);
      if (row != RowSet.NONE) {
        int rank = relation.rank(row);
        if (rank > aboveRank
            && enqueued.computeIfAbsent(relation, r -> new RowSet(r.arity)).add(tuple)) {
          candidates.add(new Candidate(relation, tuple.clone(), rank));
        }
      }
      return true;
    };
  }

  private void rederive(Candidate fact) {
    CompiledRule rule = supportingRule(fact, Integer.MAX_VALUE);
    if (rule != null) {
      stratum.addDerived(fact.relation, fact.tuple, rule.source);
    }
  }

  private @Nullable CompiledRule supportingRule(Candidate fact, int belowRank) {
    for (CompiledRule rule : fact.relation.definingRules) {
      if (rule.supports(fact.tuple, belowRank)) {
        return rule;
      }
    }
    return null;
  }
}
