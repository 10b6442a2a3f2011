package coda.context.engine;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.host.Query;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Goals are asked with strata deferred from the start, so that small programs use demand. */
class DemandProperties {

  private static final List<String> RECURSIONS =
      List.of(
          "p(X, Z) :- p(X, Y), e(Y, Z).",
          "p(X, Z) :- e(X, Y), p(Y, Z).",
          "p(X, Z) :- p(X, Y), p(Y, Z).",
          "p(X, Z) :- p(X, Y), e(Y, W), p(W, Z).",
          "p(X, Z) :- p(X, Y), e(Y, Z), n(X).",
          "p(X, Z) :- e(X, Y), p(Y, Z), not n(Z).",
          "p(X, Z) :- e(X, Y), p(Y, Z), not n(Y).",
          "p(X, Z) :- e(X, Y), p(Y, W), e(Z, W).",
          "p(X, Z) :- p(Z, X).",
          "p(X, X) :- p(X, _).",
          "p(1, Z) :- p(2, Z).",
          "p(X, Z) :- n(X), p(_, Z).",
          "s(T, X, Z) :- s(T, X, Y), s(T, Y, Z).",
          "s(T, X, Z) :- s(T, X, Y), p(Y, Z), not p(Z, T).",
          "s(T, X, Y) :- n(T), e(X, Y), T != Y.",
          "r(X, Y) :- p(X, Y), not p(Y, X).",
          "r(X, Z) :- r(X, Y), p(Y, Z), not p(Z, Z).",
          "r(X, A0) :- n(X), A0 = count : { p(X, _) }.");

  @Property(seed = "1", tries = 200)
  void demandGivesTheNaiveAnswersOfAnyProgram(@ForAll Random random) {
    RandomProgram program = new RandomProgram(random);
    check(program.rules, program, random);
  }

  @Property(seed = "2", tries = 300)
  void demandGivesTheNaiveAnswersOfRecursionsThatMayFactor(@ForAll Random random) {

    List<String> chosen = new ArrayList<>(RECURSIONS);
    Collections.shuffle(chosen, random);
    String text =
        "p(X, Y) :- e(X, Y)." + String.join(" ", chosen.subList(0, 1 + random.nextInt(5)));
    check(
        ClauseParser.file(new Source("", text), new DiagnosticCollector(), fact -> {}).rules(),
        new RandomProgram(random),
        random);
  }

  /** Asks a rule's body or head, with an input for some of its variables, as the facts change. */
  private static void check(List<Rule> rules, RandomProgram facts, Random random) {
    Database database = new Database(rules, Database.DEFAULT_MAX_DERIVED);
    Rule rule = rules.get(random.nextInt(rules.size()));
    Query open = Query.of(random.nextBoolean() ? rule.body() : Goal.of(rule.head()));
    List<String> given = open.variables().stream().filter(v -> random.nextBoolean()).toList();
    Query asked =
        Query.of(
            open.goal()
                .map(
                    leaf ->
                        leaf instanceof Term.Variable v && given.contains(v.name())
                            ? new Term.Splice(given.indexOf(v.name()), v.span())
                            : leaf));
    PreparedGoal goal = asked.prepare(database);
    for (Stratum stratum : database.strata()) {
      if (random.nextInt(4) > 0) {
        stratum.deferral.notePassedLimit();
      }
    }
    Set<Fact> stated =
        Stream.generate(facts::fact).limit(12).collect(Collectors.toCollection(TreeSet::new));
    stated.forEach(database::tell);
    for (int step = 0; step < 6; step++) {
      List<Constant> inputs =
          given.stream().map(v -> Constant.of((long) random.nextInt(4))).toList();
      List<List<Constant>> expected =
          new NaiveModel(rules, stated)
              .solve(open.goal()).stream()
                  .filter(solution -> given.stream().map(solution::get).toList().equals(inputs))
                  .map(solution -> asked.variables().stream().map(solution::get).toList())
                  .distinct()
                  .sorted(Fact::compareRows)
                  .toList();
      assertThat(goal.answers(inputs))
          .as("%s %s ? %s with %s = %s", rules, stated, open.goal(), given, inputs)
          .isEqualTo(expected);
      Fact fact = facts.fact();
      if (stated.remove(fact)) {
        database.retract(fact);
      } else {
        stated.add(fact);
        database.tell(fact);
      }
    }
  }
}
