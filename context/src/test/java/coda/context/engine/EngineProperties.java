package coda.context.engine;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.Span;
import coda.context.host.Query;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class EngineProperties {
  private static final Span NOWHERE = Span.startOf(new Source("", ""));

  @Property(seed = "1")
  void aFreshEvaluationMatchesTheNaiveOne(@ForAll Random random) {
    RandomProgram program = new RandomProgram(random);
    Set<Fact> stated = Stream.generate(program::fact).limit(14).collect(Collectors.toSet());
    Database database = new Database(program.rules, Database.DEFAULT_MAX_DERIVED);
    stated.forEach(database::tell);

    NaiveModel model = new NaiveModel(program.rules, stated);
    RandomProgram.PREDICATES.forEach(
        predicate -> compare(prepare(database, predicate), model.rowsOf(predicate), program));
  }

  /** Some goals are skipped at each step, so that changes also pile up before they are applied. */
  @Property(seed = "2")
  void afterEachUpdateAndRollbackTheEngineMatchesAFreshEvaluation(@ForAll Random random) {
    RandomProgram program = new RandomProgram(random);
    Database database = new Database(program.rules, Database.DEFAULT_MAX_DERIVED);
    // Programs this small would never turn to matrices by themselves.
    database.budget.workBeforeMatrices = OptionalLong.of(1 + random.nextInt(20));
    List<PreparedGoal> goals =
        RandomProgram.PREDICATES.stream().map(p -> prepare(database, p)).toList();
    // A rule's body is also asked as a goal, as a handler's is.
    Query body = Query.of(program.rules.get(0).body());
    PreparedGoal asked = body.prepare(database);
    Deque<Map.Entry<Transaction, Set<Fact>>> undo = new ArrayDeque<>();
    Set<Fact> stated = new TreeSet<>();

    for (int step = 0; step < 25; step++) {
      if (step > 0 && !undo.isEmpty() && random.nextInt(5) == 0) {
        undo.element().getKey().rollback();
        stated = undo.pop().getValue();
      } else {
        Transaction transaction = new Transaction(database);
        undo.push(Map.entry(transaction, new TreeSet<>(stated)));
        change(transaction, stated, program, random);
      }
      assertThat(database.statedFacts()).containsExactlyElementsOf(stated);
      NaiveModel model = new NaiveModel(program.rules, stated);
      if (random.nextBoolean()) {
        compare(
            asked,
            model.solve(body.goal()).stream()
                .map(solution -> body.variables().stream().map(solution::get).toList())
                .distinct()
                .sorted(Fact::compareRows)
                .toList(),
            program);
      }
      for (int i = 0; i < goals.size(); i++) {
        if (random.nextInt(3) > 0) {
          compare(goals.get(i), model.rowsOf(RandomProgram.PREDICATES.get(i)), program);
        }
      }
    }
  }

  private static void change(
      Transaction transaction, Set<Fact> stated, RandomProgram program, Random random) {
    for (int i = 1 + random.nextInt(3); i > 0; i--) {
      if (random.nextInt(20) < stated.size()) {
        Fact fact = List.copyOf(stated).get(random.nextInt(stated.size()));
        transaction.retract(fact);
        stated.remove(fact);
      } else {
        Fact fact = program.fact();
        transaction.tell(fact);
        stated.add(fact);
      }
    }
  }

  private static PreparedGoal prepare(Database database, Predicate predicate) {
    return Query.of(Goal.of(Atom.any(predicate, NOWHERE))).prepare(database);
  }

  private static void compare(PreparedGoal goal, List<List<Constant>> rows, RandomProgram program) {
    assertThat(goal.answers(List.of())).as(program.text).isEqualTo(rows);
    assertThat(goal.least(List.of()))
        .as(program.text)
        .isEqualTo(rows.isEmpty() ? null : rows.get(0));
    assertThat(goal.count()).as(program.text).isEqualTo(rows.size());
  }
}
