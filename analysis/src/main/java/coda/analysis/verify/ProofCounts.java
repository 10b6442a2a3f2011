package coda.analysis.verify;

import coda.analysis.Verdict;
import coda.analysis.cfg.HistoryOutline;
import coda.analysis.model.VerificationInput;
import coda.analysis.program.Findings;
import coda.context.Span;
import coda.lang.history.Case;
import coda.lang.history.History;
import coda.lang.history.Parameter;
import coda.lang.history.Variation;
import coda.lang.history.VariationWalk;
import coda.support.GraphAlgorithms;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Counts what has been proved of a viable app. A dispatch counts once for its place in the code.
 */
final class ProofCounts {
  private ProofCounts() {}

  static Map<Verdict.Proved, Integer> of(
      Findings findings, HistoryOutline outline, VerificationInput input) {
    Set<Variation> variations = withDefaultInUse(outline, findings);
    Set<Parameter> parameters =
        outline.binds().stream()
            .filter(bind -> isDefaultInUse(bind.value(), findings))
            .map(History.Bind::parameter)
            .collect(Collectors.toSet());
    Map<Span, Boolean> byDefault = new HashMap<>();
    for (History.Dispatch dispatch : outline.dispatches()) {
      byDefault.merge(
          dispatch.span(), variations.contains(dispatch.variation()), Boolean::logicalOr);
    }
    for (History.Use use : outline.uses()) {
      if (!use.parameter().isAdvice()) {
        byDefault.merge(use.span(), parameters.contains(use.parameter()), Boolean::logicalOr);
      }
    }
    return Map.of(
        Verdict.Proved.DISPATCHES,
        byDefault.size(),
        Verdict.Proved.DEFAULTS,
        Collections.frequency(byDefault.values(), true),
        Verdict.Proved.INVARIANTS,
        input.app().context().clauses().constraints().size());
  }

  /** Each component comes after its parts, so one pass settles them all. */
  private static Set<Variation> withDefaultInUse(HistoryOutline outline, Findings findings) {
    Set<Variation> found = new HashSet<>();
    List<Variation> roots = outline.dispatches().stream().map(History.Dispatch::variation).toList();
    for (List<Variation> component : GraphAlgorithms.components(roots, VariationWalk::partsOf)) {
      for (Variation variation : component) {
        if (variation instanceof Variation.Cases block
            ? block.cases().stream().anyMatch(each -> isDefaultInUse(each, findings))
            : VariationWalk.partsOf(variation).stream().anyMatch(found::contains)) {
          found.addAll(component);
          break;
        }
      }
    }
    return found;
  }

  /** A default counts as needed unless the checker has seen that it is never chosen. */
  private static boolean isDefaultInUse(Case each, Findings findings) {
    return each.alwaysHolds() && findings.cases.getOrDefault(each.goal().span(), true);
  }
}
