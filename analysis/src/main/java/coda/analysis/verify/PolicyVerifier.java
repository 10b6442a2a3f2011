package coda.analysis.verify;

import static java.util.Objects.requireNonNull;

import coda.analysis.Failure;
import coda.analysis.logic.VerificationBudget;
import coda.analysis.model.ModelBuilder;
import coda.analysis.model.NumberStrategy;
import coda.analysis.model.VerificationInput;
import coda.context.Span;
import coda.context.host.HostContext;
import coda.context.host.Linker;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.support.text.ResourceGuard;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.Function;

/**
 * Judges apps together: whether they keep their host's policies, and come to rest, in whatever
 * order they are deployed and stopped. Each must be viable alone.
 */
public final class PolicyVerifier {
  private PolicyVerifier() {}

  /** Returns the policies that some of an app's outputs bear on. */
  public static List<Goal> policiesOn(Set<Predicate> outputs, HostContext host) {
    return host.policies().stream()
        .filter(
            policy ->
                !Collections.disjoint(
                    host.database().rules().beneath(policy.predicates()), outputs))
        .toList();
  }

  /**
   * Returns what can go wrong, or the limit that was reached. An output that none of the apps
   * publishes is taken never to hold, so they must include each app that publishes what they or the
   * policies read.
   *
   * @param apps by name, on one host; at least one
   */
  public static List<Failure> judge(
      NavigableMap<String, VerificationInput> apps, List<Goal> policies, Verifier.Options options) {
    VerificationInput first = requireNonNull(apps.get(apps.firstKey()));
    Span place = Span.startOf(first.app().source());
    VerificationBudget budget =
        new VerificationBudget(place, options.timeout(), options.progress());
    Map<String, ModelBuilder> builders = new LinkedHashMap<>();
    return Verifier.orUndecided(
        place,
        Function.identity(),
        () ->
            ResourceGuard.guard(
                place,
                () ->
                    first
                        .host()
                        .database()
                        .polling(
                            budget::checkTime,
                            () -> {
                              try {
                                apps.forEach(
                                    (name, input) ->
                                        builders.put(
                                            name,
                                            new ModelBuilder(
                                                input,
                                                Linker.link(
                                                    input.app().context(),
                                                    input.host(),
                                                    input.facts()),
                                                budget,
                                                NumberStrategy.listing())));
                                return RestVerifier.together(
                                        builders,
                                        policies,
                                        new CheckerPortfolio(options.engine(), place))
                                    .check()
                                    .orThrow();
                              } finally {
                                builders.values().forEach(builder -> builder.linked().close());
                              }
                            })));
  }
}
