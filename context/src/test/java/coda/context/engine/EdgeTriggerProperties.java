package coda.context.engine;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.GoalParser;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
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
          "p(X, _), N = count : { q(X, _) }",
          "p(9, X), not q(X, 9)",
          "p(X, Y), Y + 9 > 3",
          "p(X, _), N = sum (Y * 9) : { q(9, Y) }",
          "p(9, _), not q(_, 9)",
          "p(_, 1), q(_, _)");

  /** Stands for a splice in the goals. */
  private static final Constant SPLICE = new Constant.Int(9);

  @Property(seed = "16", tries = 300)
  void bothHandOutTheSameAnswers(@ForAll Random random) {
    Database database = new Database(List.of(), Database.DEFAULT_MAX_DERIVED);
    Goal goal =
        GoalParser.goal(new Source("goal", GOALS.get(random.nextInt(GOALS.size()))))
            .map(
                leaf ->
                    leaf instanceof Term.Value value && value.constant().equals(SPLICE)
                        ? new Term.Splice(0, leaf.span())
                        : leaf);
    boolean hasSplice =
        goal.literals().stream()
            .flatMap(literal -> literal.leaves().stream())
            .anyMatch(Term.Splice.class::isInstance);
    List<Constant> inputs = List.of();
    List<String> variables = BoundVariables.boundVariables(goal);
    EdgeTrigger plain = new EdgeTrigger(database.prepare(goal, variables), Long.MAX_VALUE);
    EdgeTrigger maintained = new EdgeTrigger(database.prepare(goal, variables), random.nextInt(6));
    Deque<List<Runnable>> undos = new ArrayDeque<>();
    for (int step = 0; step < 60; step++) {
      if (!undos.isEmpty() && random.nextInt(6) == 0) {
        undos.pop().forEach(Runnable::run);
        continue;
      }
      if (hasSplice && (inputs.isEmpty() || random.nextInt(15) == 0)) {
        inputs = List.of(new Constant.Int(random.nextInt(4)));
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
        assertThat(maintained.isPending(inputs)).isEqualTo(plain.isPending(inputs));
        if (plain.isPending(inputs)) {
          assertThat(maintained.take(inputs)).isEqualTo(plain.take(inputs));
        }
      }
    }
  }

  @Property(seed = "21", tries = 200)
  void pendingAnswersComeOutAsFromASortedSet(@ForAll Random random) {
    PendingAnswers pending = new PendingAnswers(new RowSet(1), Arrays::compare);
    TreeSet<Integer> model = new TreeSet<>();
    for (int step = 0; step < 200; step++) {
      int value = random.nextInt(20);
      int choice = random.nextInt(5);
      if (choice < 2) {
        pending.add(new int[] {value});
        model.add(value);
      } else if (choice < 4) {
        pending.remove(new int[] {value});
        model.remove(value);
      } else if (!model.isEmpty()) {
        assertThat(pending.removeLeast()).containsExactly(model.pollFirst());
      }
      assertThat(pending.isEmpty()).isEqualTo(model.isEmpty());
    }
  }
}
