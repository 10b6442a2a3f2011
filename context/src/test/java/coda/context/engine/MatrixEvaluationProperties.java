package coda.context.engine;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.host.Query;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Holds matrices against joins, which {@link EngineProperties} holds against the naive model. */
class MatrixEvaluationProperties {
  private static final String CLOSURE = "p(X, Y) :- e(X, Y). p(X, Y) :- p(X, Z), e(Z, Y).";
  private static final long NEVER = Long.MAX_VALUE;

  @Property(seed = "1", tries = 100)
  void matricesMatchJoinsBeforeAndAfterChanges(@ForAll Random random) {
    String rules =
        "p(X, Y) :- e(X, Y).\n"
            + Stream.generate(() -> rule(random)).limit(1 + random.nextInt(4)).collect(joining());
    Database matrices = database(rules, 1 + random.nextInt(60), Database.DEFAULT_MAX_DERIVED);
    Database joins = database(rules, NEVER, Database.DEFAULT_MAX_DERIVED);
    int nodes = random.nextInt(3) == 0 ? 150 : 12;
    List<Fact> facts = Stream.generate(() -> fact(random, nodes)).limit(nodes + 30).toList();
    facts.forEach(matrices::tell);
    facts.forEach(joins::tell);
    for (int round = 0; round < 4; round++) {
      for (String goal : List.of("r(X, Y)", "q(X, Y)", "p(X, Y)")) {
        assertThat(prepare(matrices, goal).count())
            .as(rules)
            .isEqualTo(prepare(joins, goal).count());
        if (round == 3 || random.nextInt(3) == 0) {
          assertThat(answers(matrices, goal)).as(rules).isEqualTo(answers(joins, goal));
        }
      }
      assertThat(matrices.budget.room()).isEqualTo(joins.budget.room());
      Fact gone = facts.get(random.nextInt(facts.size()));
      Fact come = fact(random, nodes);
      for (Database database : List.of(matrices, joins)) {
        database.retract(gone);
        database.tell(come);
      }
    }
  }

  @Example
  void aClosureThatIsSharedAmongCoresIsWhole() {
    assertThat(prepare(ring(1500, 1, 1500 * 1500), "p(X, Y)").count()).isEqualTo(1500 * 1500);
  }

  @Example
  void theLimitOnFactsGivesTheSameError() {
    List<DiagnosticException> errors = new ArrayList<>();
    for (long handover : List.of(1L, NEVER)) {
      PreparedGoal goal = prepare(ring(50, handover, 50 * 50 - 1), "p(X, Y)");
      errors.add(catchThrowableOfType(DiagnosticException.class, goal::count));
    }
    assertThat(errors.get(0).diagnostics().get(0).span().text())
        .isEqualTo(errors.get(1).diagnostics().get(0).span().text());
  }

  @Example
  void anEvaluationOrAnUnpackingThatWasStoppedStartsAgain() {
    Database database = ring(200, 1, 200 * 200);
    PreparedGoal goal = prepare(database, "p(X, Y)");
    Runnable stop =
        () -> {
          throw new CancellationException();
        };
    assertThatThrownBy(() -> database.polling(stop, goal::count))
        .isInstanceOf(CancellationException.class);
    assertThat(goal.count()).isEqualTo(200 * 200);
    assertThatThrownBy(() -> database.polling(stop, goal::holds))
        .isInstanceOf(CancellationException.class);
    assertThat(goal.answers(List.of())).hasSize(200 * 200);
  }

  /** Returns the closure of a ring with chords. */
  private static Database ring(int nodes, long handover, long maxDerived) {
    Database database = database(CLOSURE, handover, maxDerived);
    for (int n = 0; n < nodes; n++) {
      for (int to : List.of(n + 1, 7 * n, 31 * n + 5)) {
        database.tell(new Fact(new Predicate("e", 2), List.of(node(n), node(to % nodes))));
      }
    }
    return database;
  }

  /** Returns a chain, or nearly one. Either of p and q may read the other, and r reads both. */
  private static String rule(Random random) {
    String head = pick(random, "p", "q", "r");
    String[] path = pick(random, "X Y", "X Z Y", "X Z Y", "X Z W Y").split(" ");
    List<String> body = new ArrayList<>();
    for (int i = 1; i < path.length; i++) {
      String step = pick(random, "e(A, B)", "p(A, B)", "q(A, B)", head + "(A, B)", ternary(random));
      int turn = random.nextInt(4) == 0 ? 1 : 0;
      body.add(step.replace("A", path[i - 1 + turn]).replace("B", path[i - turn]));
    }
    while (random.nextInt(5) < 2) {
      String lower = head.equals("r") ? "p(A, B)" : "e(A, B)";
      String condition =
          pick(
              random,
              "n(A)",
              "n(0)",
              "e(A, _)",
              lower,
              ternary(random),
              "A != B",
              "A < B",
              "3 < A");
      boolean onEnds = random.nextBoolean();
      body.add(
          pick(random, "", "not ")
              + condition
                  .replace("A", onEnds ? "Y" : pick(random, path))
                  .replace("B", onEnds ? "X" : pick(random, path)));
    }
    Collections.shuffle(body, random);
    String ends = random.nextInt(12) == 0 ? "(X, X)" : "(X, Y)";
    return head + ends + " :- " + String.join(", ", body) + ".\n";
  }

  private static String ternary(Random random) {
    return pick(random, "t(A, _, B)", "t(A, 0, B)", "t(B, A, B)");
  }

  private static Fact fact(Random random, int nodes) {
    Constant a = node(random.nextInt(nodes));
    Constant b = node(random.nextInt(nodes));
    return switch (random.nextInt(9)) {
      case 0 -> new Fact(new Predicate("n", 1), List.of(a));
      case 1 -> new Fact(new Predicate("q", 2), List.of(a, b));
      case 2, 3 -> new Fact(new Predicate("t", 3), List.of(a, node(0), b));
      case 4 -> new Fact(new Predicate("t", 3), List.of(a, b, a));
      default -> new Fact(new Predicate("e", 2), List.of(a, b));
    };
  }

  private static Constant node(int n) {
    return Constant.of(List.<Object>of((long) n, -37L * n, "n" + n, n + 0.5).get(n % 4));
  }

  private static String pick(Random random, String... options) {
    return options[random.nextInt(options.length)];
  }

  private static Database database(String rules, long handover, long maxDerived) {
    Source source = new Source("chains.dl", rules);
    Database database =
        new Database(
            ClauseParser.file(source, new DiagnosticCollector(), fact -> {}).rules(), maxDerived);
    database.budget.workBeforeMatrices = OptionalLong.of(handover);
    return database;
  }

  private static PreparedGoal prepare(Database database, String goal) {
    return Query.parse(new Source("goal", goal)).prepare(database);
  }

  private static List<List<Constant>> answers(Database database, String goal) {
    return prepare(database, goal).answers(List.of());
  }
}
