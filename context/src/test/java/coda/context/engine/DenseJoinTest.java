package coda.context.engine;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.host.Query;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Clauses;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.support.text.DiagnosticCollector;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * Joins that repeat themselves enough to use {@link DuplicateFilter}, which small random programs
 * never do.
 */
class DenseJoinTest {
  private static final int NODES = 150;
  private static final Predicate EDGE = new Predicate("e", 2);

  @Test
  void aDenseClosureMatchesWarshallsAfterEachChange() {
    Source source =
        new Source("tc.dl", "tc(X, Y) :- e(X, Y). tc(X, Y) :- tc(X, Z), e(Z, Y). ?- tc(X, Y).");
    Clauses clauses = ClauseParser.file(source, new DiagnosticCollector(), fact -> {});
    Database database = new Database(clauses.rules(), Database.DEFAULT_MAX_DERIVED);
    database.budget.workBeforeMatrices = OptionalLong.of(Long.MAX_VALUE);
    PreparedGoal goal = Query.of(clauses.queries().get(0)).prepare(database);
    Random random = new Random(5);
    boolean[][] edges = new boolean[NODES][NODES];
    for (int round = 0; round < 6; round++) {
      for (int i = 0; i < (round == 0 ? 12_000 : 300); i++) {
        int a = random.nextInt(NODES);
        int b = a + random.nextInt(NODES - a);
        Fact edge = new Fact(EDGE, List.of(node(a), node(b)));
        edges[a][b] = database.tell(edge) || !database.retract(edge);
      }
      assertThat(new HashSet<>(goal.answers(List.of()))).isEqualTo(closure(edges));
    }
  }

  /** Each kind of id: small and negative ints, strings, floats. */
  private static Constant node(int n) {
    return Constant.of(List.<Object>of((long) n, -37L * n, "n" + n, n + 0.5).get(n % 4));
  }

  private static Set<List<Constant>> closure(boolean[][] edges) {
    boolean[][] reach = Arrays.stream(edges).map(boolean[]::clone).toArray(boolean[][]::new);
    Set<List<Constant>> pairs = new HashSet<>();
    for (int via = 0; via < NODES; via++) {
      for (int a = 0; a < NODES; a++) {
        for (int b = 0; b < NODES; b++) {
          reach[a][b] |= reach[a][via] && reach[via][b];
          if (via == NODES - 1 && reach[a][b]) {
            pairs.add(List.of(node(a), node(b)));
          }
        }
      }
    }
    return pairs;
  }
}
