package coda.host.service;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.explain.Explainer;
import coda.context.explain.Explanation;
import coda.context.host.HostContext;
import coda.context.host.Query;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.host.service.HostService.Derived;
import coda.host.service.HostService.Facts;
import coda.support.Prose;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.ContextView;
import coda.vm.supervision.Supervisor;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Answers questions about the facts of an app or, with none, of the host. Only the loop's thread
 * may call this.
 */
final class ContextQueries {
  private static final int MAX_ANSWERS = 100_000;
  private static final int DERIVED_PREDICATES_SHOWN = 100;
  private static final int DERIVED_FACTS_SHOWN = 20;

  private final Deployments deployments;

  ContextQueries(Deployments deployments) {
    this.deployments = deployments;
  }

  Facts facts(@Nullable String app) {
    HostContext context = deployments.runtime.context();
    Set<Predicate> outputs = context.outputs();
    return new Facts(
        app == null
            ? context.database().statedFacts().stream()
                .filter(fact -> !outputs.contains(fact.predicate()))
                .toList()
            : deployments.loaded(app).facts(),
        context.envelope().declarations().stream()
            .filter(
                declared ->
                    declared.members().stream()
                        .noneMatch(member -> outputs.contains(member.predicate())))
            .toList(),
        context.constraints().declared());
  }

  List<Derived> derived(@Nullable String app) {
    AppInstance owner = app == null ? null : deployments.loaded(app);
    Database database = owner == null ? deployments.runtime.context().database() : owner.database();
    return database.rules().strata().stream()
        .flatMap(List::stream)
        .filter(Predicate::isNameable)
        .sorted()
        .limit(DERIVED_PREDICATES_SHOWN)
        .map(predicate -> sample(predicate, owner))
        .toList();
  }

  private Derived sample(Predicate predicate, @Nullable AppInstance owner) {
    List<Fact> facts = allFacts(predicate, owner);
    return new Derived(predicate, facts.stream().limit(DERIVED_FACTS_SHOWN).toList(), facts.size());
  }

  /** Evaluates a predicate under the limits of any question. */
  List<Fact> allFacts(Predicate predicate, @Nullable AppInstance owner) {
    Query all =
        Query.of(Goal.of(Atom.any(predicate, Span.startOf(new Source(predicate.name(), "")))));
    return deployments
        .supervisor
        .ask(all, owner, (question, places) -> all.prepare(question.database()).answers(List.of()))
        .stream()
        .map(row -> new Fact(predicate, row))
        .toList();
  }

  List<List<Constant>> answer(Query asked, @Nullable String app, boolean strict) {
    return ask(
        asked,
        app,
        strict,
        query ->
            (question, places) -> {
              List<List<Constant>> rows = query.prepare(question.database()).answers(List.of());
              if (rows.size() > MAX_ANSWERS) {
                throw new DiagnosticException(
                    Diagnostic.limit(
                        "too-many-facts",
                        query.goal().span(),
                        "this goal has more than the limit of "
                            + Prose.count(MAX_ANSWERS, "answer"),
                        "narrow the goal"));
              }
              return List.copyOf(rows);
            });
  }

  Explanation explain(Query asked, @Nullable String app, boolean strict) {
    return ask(
        asked,
        app,
        strict,
        query ->
            (question, places) ->
                Explainer.explain(
                    question.database(), query.goal(), query.variables(), places, question));
  }

  private <T> T ask(
      Query asked,
      @Nullable String app,
      boolean strict,
      Function<Query, Supervisor.Inquiry<T>> inquiry) {
    AppInstance owner = app == null ? null : deployments.loaded(app);
    Query query =
        asked.in(
            deployments
                .runtime
                .context()
                .scope(owner == null ? null : owner.definition().context()));
    if (strict) {
      query.requireKnown(new ContextView(deployments.runtime, owner).vocabulary());
    }
    return deployments.supervisor.ask(query, owner, inquiry.apply(query));
  }
}
