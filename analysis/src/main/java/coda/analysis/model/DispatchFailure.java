package coda.analysis.model;

import coda.analysis.logic.Formula;
import coda.context.syntax.Goal;
import coda.lang.history.Variation;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Goals that may all fail.
 *
 * @param variation the one that they belong to, or null for the dlets of a parameter
 */
public record DispatchFailure(Variation.@Nullable Cases variation, List<Goal> goals) {
  static DispatchFailure in(
      CaseSelection selection, Variation.@Nullable Cases variation, Predicate<Formula> holds) {
    return new DispatchFailure(
        variation,
        selection.versions().stream()
            .filter(version -> holds.test(version.missed()))
            .findFirst()
            .orElseThrow()
            .goals());
  }
}
