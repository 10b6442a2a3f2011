package coda.vm;

import coda.context.Source;
import coda.context.engine.Database;
import coda.context.explain.Explainer;
import coda.context.host.AppContext;
import coda.context.host.Query;
import coda.context.syntax.Predicate;
import coda.context.time.Memory;
import coda.context.time.Question;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.ContextView;
import coda.vm.runtime.HostRuntime;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers and explains the goals that Java asks of a host, or of an app on it. */
final class Inquirer {
  private final HostRuntime host;
  private final boolean strict;

  /** Gives the app's present version, or null if the goals are the host's. */
  private final Supplier<@Nullable AppInstance> app;

  Inquirer(HostRuntime host, boolean strict, Supplier<@Nullable AppInstance> app) {
    this.host = host;
    this.strict = strict;
    this.app = app;
  }

  Answers query(String goal, Map<String, ?> parameters) {
    return ask(goal, parameters, (query, question) -> Answers.of(query, question.database()));
  }

  Reasons explain(String goal, Map<String, ?> parameters) {
    return ask(
        goal,
        parameters,
        (query, question) ->
            Reasons.of(
                Explainer.explain(
                    question.database(),
                    query.goal(),
                    query.variables(),
                    new ContextView(host, app.get())::placesOf,
                    question)));
  }

  private <T> T ask(String goal, Map<String, ?> parameters, BiFunction<Query, Question, T> reply) {
    return host.underLock(
        () -> {
          AppInstance asked = app.get();
          if (asked != null) {
            asked.requireOpen();
          }
          AppContext context = asked == null ? null : asked.definition().context();
          Query query =
              Query.parse(new Source("<goal>", goal), parameters).in(host.context().scope(context));
          if (strict) {
            query.requireKnown(known(context));
          }
          try (Question question = question(query, asked)) {
            return reply.apply(query, question);
          }
        });
  }

  /** An app sees only those of the host's predicates that it declares. */
  private Set<Predicate> known(@Nullable AppContext context) {
    if (context == null) {
      return new ContextView(host, null).vocabulary();
    }
    Set<Predicate> known = new HashSet<>(context.own().keySet());
    known.addAll(context.system());
    return known;
  }

  private Question question(Query query, @Nullable AppInstance asked) {
    Database database = asked == null ? host.context().database() : asked.database();
    List<Memory> memories =
        asked == null ? List.of(host.memory()) : List.of(asked.memory(), host.memory());
    return new Question(
        query.goal(), database, predicate -> database, memories, host.clock().now());
  }
}
