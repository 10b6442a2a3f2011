package coda.analysis.model;

import coda.analysis.logic.Formula;
import coda.analysis.program.DispatchFailure;
import coda.context.syntax.Goal;
import coda.lang.history.Case;
import coda.lang.history.Variation;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What each context does with a list of cases.
 *
 * @param chosen for each case, where it may be the first that holds
 * @param missed where none may hold
 * @param versions the goals, for each way to give their splices values
 */
public record CaseSelection(Map<Case, Formula> chosen, Formula missed, List<Version> versions) {
  /** Goals in which a splice is left only if it is computed, and where all of them may fail. */
  public record Version(List<Goal> goals, Formula missed) {}

  /**
   * Returns goals that all fail, given the truth of each formula in a state where no case holds.
   */
  DispatchFailure failure(Variation.@Nullable Cases variation, Predicate<Formula> holds) {
    return new DispatchFailure(
        variation == null ? null : variation.span(),
        variation == null ? null : variation.name(),
        versions.stream()
            .filter(version -> holds.test(version.missed()))
            .findFirst()
            .orElseThrow()
            .goals(),
        List.of());
  }
}
