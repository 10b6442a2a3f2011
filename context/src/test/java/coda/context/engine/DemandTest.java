package coda.context.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.explain.Prover;
import coda.context.host.Query;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Clauses;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each closure here is far past the limit on facts. */
class DemandTest {
  private static final int NODES = 300;

  private static Database databaseOf(String program) {
    List<Fact> facts = new ArrayList<>();
    Clauses clauses =
        ClauseParser.file(
            new Source("test.dl", program),
            new DiagnosticCollector(),
            atom -> facts.add(atom.toFact()));
    Database database = new Database(clauses.rules(), 10 * NODES);
    facts.forEach(database::tell);
    return database;
  }

  private static Database chain(String recursion) {
    Database database =
        databaseOf(
            """
        reach(X, Y) :- edge(X, Y).
        reach(X, Z) :- %s.
        start(10).
        out(Y) :- start(X), reach(X, Y).
        behind(X, Y) :- edge(X, _), edge(Y, _), not reach(X, Y).
        size(X, N) :- edge(X, _), N = count : { reach(X, _) }.
        """
                .formatted(recursion));
    IntStream.range(0, NODES).forEach(i -> database.tell(fact("edge", i, i + 1)));
    return database;
  }

  private static Fact fact(String name, long... values) {
    return new Fact(
        new Predicate(name, values.length),
        Arrays.stream(values).<Constant>mapToObj(Constant.Int::new).toList());
  }

  private static Query query(String goal) {
    return Query.parse(new Source("goal", goal));
  }

  @Test
  void aBoundGoalAnswersAndIsExplained() {
    for (String recursion :
        List.of("reach(X, Y), edge(Y, Z)", "edge(X, Y), reach(Y, Z)", "reach(X, Y), reach(Y, Z)")) {
      Database database = chain(recursion);
      Map.of(
              "reach(10, X)",
              290L,
              "reach(X, 200)",
              200L,
              "reach(10, 200)",
              1L,
              "out(Y)",
              290L,
              "behind(10, Y)",
              11L,
              "size(10, 290)",
              1L,
              "reach(10, X), not reach(20, X)",
              10L)
          .forEach(
              (goal, count) ->
                  assertThat(query(goal).prepare(database).count())
                      .as("%s: %s", recursion, goal)
                      .isEqualTo(count));
      assertThat(Prover.prove(database, query("reach(10, 60)").goal())).hasSize(1);
    }
  }

  @Test
  void aGoalOnDemandFollowsChanges() {
    Database database = chain("edge(X, Y), reach(Y, Z)");
    PreparedGoal goal = query("reach(10, X)").prepare(database);
    assertThat(goal.count()).isEqualTo(290);
    database.retract(fact("edge", 100, 101));
    assertThat(goal.count()).isEqualTo(90);
  }

  @Test
  void aGoalThatNeedsTheWholeRelationStillMeetsTheLimit() {
    Database database = chain("reach(X, Y), edge(Y, Z)");
    for (String goal : List.of("reach(X, Y)", "edge(X, _), reach(X, Y)")) {
      assertThatThrownBy(() -> query(goal).prepare(database).count())
          .isInstanceOf(DiagnosticException.class)
          .hasMessageContaining("3,000 derived facts");
    }
  }

  @Test
  void aChangeThatKeepsAnIndependentPartTrueJoinsNothingElse() {
    Database database =
        databaseOf("f(0). g(0). g(1). n(0). n(M) :- n(N), N < 2000, M = N + 1, f(Y), g(Y).");
    PreparedGoal goal = query("n(2000)").prepare(database);
    assertThat(goal.holds()).isTrue();
    // Joining all of n after each of these changes would poll many times.
    int[] polls = {0};
    for (int i = 0; i < 50; i++) {
      database.tell(fact("f", 1));
      assertThat(database.polling(() -> polls[0]++, goal::holds)).isTrue();
      database.retract(fact("f", 1));
      assertThat(database.polling(() -> polls[0]++, goal::holds)).isTrue();
    }
    assertThat(polls[0]).isLessThanOrEqualTo(1);
    database.retract(fact("f", 0));
    assertThat(goal.holds()).isFalse();
  }

  @Test
  void aRuleThatIsSwitchedOffDoesNotJoinItsOtherParts() {
    Database database =
        databaseOf(
            """
        near(X, Y) :- drill(_), at(X, R), at(Y, R).
        alarm(F) :- fire(F), at(X, R), at(Y, R), at(Z, R), X < Y, Y != Z.
        """);
    IntStream.range(0, NODES).forEach(i -> database.tell(fact("at", i, 0)));
    int[] polls = {0};
    for (String goal : List.of("near(X, Y)", "alarm(F)")) {
      assertThat(database.polling(() -> polls[0]++, query(goal).prepare(database)::holds))
          .isFalse();
    }
    assertThat(polls[0]).isLessThan(20);
    database.tell(fact("fire", 1));
    assertThat(query("alarm(1)").prepare(database).holds()).isTrue();
  }

  @Test
  void aPremiseIsRankedThoughNoGoalHasReadItsRelation() {
    Database database =
        databaseOf(
            """
        odd(X, Y) :- edge(X, Y).
        odd(X, Z) :- even(X, Y), edge(Y, Z).
        even(X, Z) :- odd(X, Y), edge(Y, Z).
        """);
    database.budget.workBeforeMatrices = OptionalLong.of(1);
    IntStream.range(0, 10).forEach(i -> database.tell(fact("edge", i, i + 1)));
    assertThat(database.precedes(fact("odd", 0, 5), fact("even", 0, 6))).isTrue();
  }
}
