package coda.analysis.contexts;

import coda.context.engine.PreparedGoal;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A goal as one dispatch asks it: each splice is either replaced by its constant or, if it is
 * computed, left in place. Splices with equal indexes have equal values. Equality is identity.
 */
public final class Question {
  /** A question, or its opposite. */
  public record Part(Question question, boolean negated) {}

  final Goal goal;
  final boolean hasComputedSplice;
  final Set<Predicate> beneath;
  @Nullable PreparedGoal exact;
  @Nullable PreparedGoal lower;
  @Nullable PreparedGoal upper;
  @Nullable List<Part> parts;

  Question(Goal goal, Set<Predicate> beneath) {
    this.goal = goal;
    this.beneath = beneath;
    this.hasComputedSplice = !splices().isEmpty();
  }

  public Goal goal() {
    return goal;
  }

  List<Term.Splice> splices() {
    return goal.literals().stream()
        .flatMap(literal -> literal.leaves().stream())
        .filter(Term.Splice.class::isInstance)
        .map(Term.Splice.class::cast)
        .toList();
  }
}
