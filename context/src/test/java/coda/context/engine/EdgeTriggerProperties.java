package coda.context.engine;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.GoalParser;
import coda.context.syntax.Predicate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** A trigger that is maintained by delta hands out what one does that solves its goal each time. */
class EdgeTriggerProperties {
  private static final List<String> GOALS =
      List.of(
          "p(X, Y)",
          "p(X, _)",
          "p(X, Y), q(Y, _)",
          "p(X, _), not q(X, _)",
          "p(X, Y), not p(Y, X), X < 3",
          "p(X, _), N = count : { q(X, _) }");

  @Property(seed = "16", tries = 300)
  void bothHandOutTheSameAnswers(@ForAll Random random) {
    Database database = new Database(List.of(), Database.DEFAULT_MAX_DERIVED);
    Goal goal = GoalParser.goal(new Source("goal", GOALS.get(random.nextInt(GOALS.size()))));
    List<String> variables = BoundVariables.boundVariables(goal);
    EdgeTrigger plain = new EdgeTrigger(database.prepare(goal, variables), Long.MAX_VALUE);
    EdgeTrigger maintained = new EdgeTrigger(database.prepare(goal, variables), random.nextInt(6));
    Deque<List<Runnable>> undos = new ArrayDeque<>();
    for (int step = 0; step < 60; step++) {
      if (!undos.isEmpty() && random.nextInt(6) == 0) {
        undos.pop().forEach(Runnable::run);
        continue;
      }
      Transaction change = new Transaction(database);
      undos.push(List.of(change::rollback, plain.checkpoint(), maintained.checkpoint()));
      for (int i = random.nextInt(4); i > 0; i--) {
        List<Constant> values =
            List.of(new Constant.Int(random.nextInt(4)), new Constant.Int(random.nextInt(4)));
        change.set(
            new Fact(new Predicate(random.nextBoolean() ? "p" : "q", 2), values),
            random.nextBoolean());
      }
      for (int i = random.nextInt(4); i > 0; i--) {
        assertThat(maintained.isPending(List.of())).isEqualTo(plain.isPending(List.of()));
        if (plain.isPending(List.of())) {
          assertThat(maintained.take(List.of())).isEqualTo(plain.take(List.of()));
        }
      }
    }
  }
}
