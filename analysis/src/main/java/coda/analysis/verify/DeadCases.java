package coda.analysis.verify;

import coda.analysis.Verdict;
import coda.analysis.cfg.HistoryOutline;
import coda.analysis.program.Findings;
import coda.context.Diagnostic;
import coda.context.Span;
import coda.context.syntax.HostParameter;
import coda.lang.history.AppHistory;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Warns of the cases and handlers that an app can never take on a host. */
final class DeadCases {
  private static final int MAX_WARNINGS = 50;

  private DeadCases() {}

  /**
   * A default is there for other hosts, so one that is not needed on this one is left alone. So are
   * the host's own cases of a parameter.
   */
  static List<Diagnostic> in(Findings findings, HistoryOutline outline, AppHistory app) {
    Set<Span> defaults =
        outline.cases().stream()
            .filter(each -> each.alwaysHolds() || HostParameter.isReadBy(each.goal()))
            .map(each -> each.goal().span())
            .collect(Collectors.toSet());
    Set<Span> handlers =
        app.handlers().stream()
            .map(handler -> handler.trigger().goal().span())
            .collect(Collectors.toSet());
    return findings.cases.entrySet().stream()
        .filter(each -> !each.getValue() && !defaults.contains(each.getKey()))
        .map(Map.Entry::getKey)
        .sorted(Comparator.comparing(Span::file).thenComparingInt(Span::start))
        .limit(MAX_WARNINGS)
        .map(
            goal ->
                handlers.contains(goal)
                    ? Diagnostic.warning(
                        Verdict.DEAD_CASE,
                        goal,
                        "this handler can never run on this host",
                        "its goal never holds here; check the host's `volatile` and `oneof` facts")
                    : Diagnostic.warning(
                        Verdict.DEAD_CASE,
                        goal,
                        "this case can never be chosen on this host",
                        "its goal never holds here, or an earlier case always does"))
        .toList();
  }
}
