package coda.context.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Source;
import coda.context.host.Query;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.support.text.DiagnosticCollector;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class AggregateViewTest {
  private static Database databaseOf(String rules) {
    return new Database(
        ClauseParser.file(new Source("rules.dl", rules), new DiagnosticCollector(), fact -> {})
            .rules(),
        Database.DEFAULT_MAX_DERIVED);
  }

  private static PreparedGoal prepare(Database database, String goal) {
    return Query.parse(new Source("goal", goal)).prepare(database);
  }

  private static Fact fact(String name, Object... values) {
    return new Fact(
        new Predicate(name, values.length), Arrays.stream(values).map(Constant::of).toList());
  }

  @Test
  void aSumOfFloatsDoesNotDrift() {
    Database database = databaseOf("total(S) :- S = sum X : { reading(X) }.");
    PreparedGoal total = prepare(database, "total(S)");
    database.tell(fact("reading", 0.1));
    for (double passing : List.of(1e17, 0.7, -1e300, 1e-300)) {
      database.tell(fact("reading", passing));
      assertThat(total.holds()).isTrue();
      database.retract(fact("reading", passing));
      assertThat(total.least(List.of())).containsExactly(Constant.of(0.1));
    }
  }

  @Test
  void anOverflowIsAnErrorOnlyWhileItsGroupIsWanted() {
    for (String term : List.of("X", "(X * 4)")) {
      Database database =
          databaseOf("total(G, S) :- group(G), S = sum " + term + " : { term(G, X) }.");
      PreparedGoal total = prepare(database, "total(G, S)");
      database.tell(fact("group", "a"));
      assertThat(total.count()).isEqualTo(1);
      database.tell(fact("term", "a", Long.MAX_VALUE));
      database.tell(fact("term", "a", 1L));
      assertThatThrownBy(total::count).hasMessageContaining("overflows");
      database.retract(fact("group", "a"));
      database.tell(fact("group", "b"));
      assertThat(total.least(List.of())).containsExactly(Constant.of("b"), Constant.of(0L));
    }
  }

  @Test
  void aStreamOfGroupsStaysRightWhenOldOnesAreForgotten() {
    Database database = databaseOf("above(N) :- limit(L), N = count : { size(X), X > L }.");
    PreparedGoal above = prepare(database, "above(N)");
    LongStream.range(0, 10).forEach(i -> database.tell(fact("size", i * 500)));
    for (long limit = 0; limit < 4000; limit++) {
      database.retract(fact("limit", limit - 1));
      database.tell(fact("limit", limit));
      database.sweep();
      assertThat(above.answers(List.of())).containsExactly(List.of(Constant.of(9 - limit / 500)));
    }
  }

  /** The budget polls once for so many scans, so polls count the work. */
  @Test
  void aChangeDoesNotScanItsGroup() {
    Database database = databaseOf("most(M) :- M = max X : { size(X) }.");
    PreparedGoal goal = prepare(database, "most(M), N = count : { size(_) }");
    LongStream.range(0, 50_000).forEach(i -> database.tell(fact("size", i)));
    assertThat(goal.holds()).isTrue();
    int[] polls = {0};
    for (long size = 49_999; size > 49_900; size--) {
      database.retract(fact("size", size));
      assertThat(database.polling(() -> polls[0]++, () -> goal.least(List.of())))
          .containsExactly(Constant.of(size - 1), Constant.of(size));
    }
    assertThat(polls[0]).isLessThan(4);
  }
}
