package coda.context.snapshot;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.context.engine.Database;
import coda.context.explain.Explainer;
import coda.context.explain.Explanation;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.HostParameter;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Temporal;
import coda.context.syntax.Term;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Explains the goals of calls, with the engine's {@link Explainer} on a scratch database.
 *
 * <p>That database has the rules that calls evaluate, and a copy of the tables of the last call
 * that was explained. The next explanation changes only the rows that differ. Explanations of one
 * plan take turns, but no other call waits for them.
 */
final class CallExplainer {
  private final List<Rule> rules;

  /** The host's cases of the parameters that calls read. */
  private final List<Rule> hostCases;

  private final long maxDerived;
  private final Rows[] copied;
  private @Nullable Database scratch;

  CallExplainer(int tables, List<Rule> rules, List<Rule> hostCases, long maxDerived) {
    this.rules = rules;
    this.hostCases = hostCases;
    this.maxDerived = maxDerived;
    this.copied = new Rows[tables];
    Arrays.fill(copied, RowList.EMPTY);
  }

  synchronized Explanation explain(CallGoal asked, List<Constant> inputs, CallContext call) {
    Database database = scratch == null ? new Database(rules, maxDerived) : scratch;
    scratch = database;
    Goal goal =
        asked.goal.map(
            leaf ->
                leaf instanceof Term.Splice splice
                    ? new Term.Value(inputs.get(splice.index()), splice.isFloat(), splice.span())
                    : leaf);
    Map<Predicate, Database> read = new HashMap<>();
    for (Predicate predicate : database.rules().beneath(goal.predicates())) {
      copy(tableOf(predicate, call), call, database);
      read.put(predicate, database);
      Temporal temporal = predicate.temporal();
      if (temporal != null) {
        copy(tableOf(temporal.atom().predicate(), call), call, database);
      }
    }
    try (Database layer = database.layer(List.of(), read)) {
      return Explainer.explain(
          layer,
          goal,
          asked.variables,
          this::placesOfCases,
          CallExplainer::remarkOn,
          fact -> originOf(fact, call),
          read.keySet().stream()
              .filter(each -> tableOf(each, call).content == SnapshotTable.Content.GIVEN)
              .collect(Collectors.toSet()));
    } finally {
      database.sweep();
    }
  }

  private static SnapshotTable tableOf(Predicate predicate, CallContext call) {
    return requireNonNull(call.snapshot.plan.tablesByPredicate.get(predicate));
  }

  private void copy(SnapshotTable table, CallContext call, Database database) {
    Rows rows = call.table(table.slot);
    Rows.difference(
        copied[table.slot],
        rows,
        row -> database.retract(new Fact(table.predicate, List.of(row))),
        row -> database.tell(new Fact(table.predicate, List.of(row))));
    copied[table.slot] = rows;
  }

  /** Finds the host's case that gave each value of a parameter. */
  private Map<Fact, Span> placesOfCases(Set<Fact> facts) {
    Map<Fact, Span> found = new HashMap<>();
    for (Rule each : hostCases) {
      facts.stream()
          .filter(fact -> HostParameter.gives(each, fact))
          .forEach(fact -> found.put(fact, each.head().span()));
    }
    return found;
  }

  private static String originOf(Fact fact, CallContext call) {
    SnapshotTable table = tableOf(fact.predicate(), call);
    return switch (table.content) {
      case GIVEN -> "given";
      case FIXED -> "stated";
      case DERIVED ->
          fact.predicate().isParameter() ? "by the host's case" : "held before the call";
      case STATED ->
          requireNonNull(call.snapshot.tables[table.slot]).contains(CallContext.rowOf(fact))
              ? "stated"
              : "told in the call";
    };
  }

  /** A snapshot has the outcome of a literal over time, and not the times behind it. */
  private static String remarkOn(Database owner, Atom hidden) {
    String has = owner.prepare(Goal.of(hidden), List.of()).holds() ? "has " : "has not ";
    return switch (requireNonNull(hidden.predicate().temporal()).role()) {
      case FOR -> has + "held that long";
      case WATCHED -> has + "been watched that long";
      default -> has + "held in that time";
    };
  }
}
