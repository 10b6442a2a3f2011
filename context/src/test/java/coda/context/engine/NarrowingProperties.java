package coda.context.engine;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.host.Query;
import coda.context.syntax.Atom;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.support.text.DiagnosticCollector;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Maintaining only what a goal demands gives the answers that maintaining everything does. */
class NarrowingProperties {
  private static final List<Rule> RULES =
      ClauseParser.file(
              new Source(
                  "campus.dl",
                  """
      within(P, Q) :- inside(P, Q).
      within(P, R) :- inside(P, Q), within(Q, R).
      located(U, P) :- at(U, P).
      located(U, Q) :- at(U, P), within(P, Q).
      busy(U) :- located(U, P), closed(P, 1).
      free(U, P) :- located(U, P), not busy(U).
      """),
              new DiagnosticCollector(),
              fact -> {})
          .rules();

  @Property(seed = "21", tries = 60)
  void filteringChangesByGuardsLosesNoConclusion(@ForAll Random random) {
    RandomProgram program = new RandomProgram(random);
    Database filtered = new Database(program.rules, Database.DEFAULT_MAX_DERIVED);
    Database plain = new Database(program.rules, Database.DEFAULT_MAX_DERIVED);
    filtered.strata().forEach(GuardFilter::install);
    for (int step = 0; step < 40; step++) {
      Fact fact = program.fact();
      toggle(filtered, fact);
      toggle(plain, fact);
      Predicate asked =
          RandomProgram.PREDICATES.get(random.nextInt(RandomProgram.PREDICATES.size()));
      Query query = Query.of(Goal.of(Atom.any(asked, program.rules.get(0).head().span())));
      assertThat(query.prepare(filtered).answers(List.of()))
          .as(program.text)
          .isEqualTo(query.prepare(plain).answers(List.of()));
    }
  }

  @Property(seed = "22", tries = 1)
  void aGoalNarrowsUntilAnotherNeedsTheWhole(@ForAll Random random) {
    Database database = new Database(RULES, Database.DEFAULT_MAX_DERIVED);
    Database plain = new Database(RULES, Database.DEFAULT_MAX_DERIVED);
    Consumer<Fact> change =
        fact -> {
          toggle(database, fact);
          toggle(plain, fact);
        };
    for (int i = 1; i < 400; i++) {
      change.accept(fact("at", i, i % 8));
      change.accept(fact("inside", i, i / 2));
    }
    Query query = Query.parse(new Source("goal", "free(0, P)"));
    PreparedGoal goal = query.prepare(database);
    GoalSource.Reading whole = goal.reading();
    for (int step = 0; step < 1200; step++) {
      int place = 1 + random.nextInt(7);
      change.accept(
          switch (random.nextInt(8)) {
            case 0 -> fact("inside", place, random.nextInt(place));
            case 1 -> fact("closed", 7 - random.nextInt(2), 1);
            default -> fact("at", random.nextInt(4), place);
          });
      assertThat(goal.answers(List.of())).isEqualTo(query.prepare(plain).answers(List.of()));
    }
    assertThat(goal.reading()).isNotSameAs(whole);
    change.accept(fact("at", 0, 9));
    query.prepare(database).holds();
    assertThat(goal.answers(List.of())).isEqualTo(query.prepare(plain).answers(List.of()));
    assertThat(goal.reading()).isSameAs(whole);
  }

  private static Fact fact(String name, int first, int second) {
    return new Fact(
        new Predicate(name, 2), List.of(new Constant.Int(first), new Constant.Int(second)));
  }

  private static void toggle(Database database, Fact fact) {
    if (!database.retract(fact)) {
      database.tell(fact);
    }
  }
}
