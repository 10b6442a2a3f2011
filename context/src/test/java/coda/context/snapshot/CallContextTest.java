package coda.context.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Clauses;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.VariabilityRule;
import coda.context.syntax.Watch;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CallContextTest {
  private static final Span NOWHERE = Span.startOf(new Source("", ""));
  private static final String FLAGS =
      """
      oneof plan(free), plan(pro).
      volatile seats(1..9).
      :- plan(free), seats(N), N > 1.
      staff(ann). trusted(U) :- staff(U).
      beta :- user(U), trusted(U), plan(pro).
      """;

  private static Clauses parse(String text) {
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    List<Atom> facts = new ArrayList<>();
    Clauses clauses = ClauseParser.file(new Source("app.dl", text), diagnostics, facts::add);
    diagnostics.stopOnErrors();
    clauses.facts().addAll(facts);
    return clauses;
  }

  /** One goal of an app that is given a user, a plan and some seats. */
  private record Asking(Snapshot snapshot, CallGoal goal) {
    static Asking of(String program, String question) {
      Clauses clauses = parse(program + "\n?- " + question + ".");
      Database database =
          new Database(
              clauses.with(Watch.of(clauses.goals())).rules(), Database.DEFAULT_MAX_DERIVED);
      clauses.facts().forEach(fact -> database.tell(fact.toFact()));
      CallPlan.Builder builder =
          new CallPlan.Builder(database, NOWHERE)
              .given(
                  List.of(
                      declared("user", ColumnType.STRING),
                      declared("plan", ColumnType.STRING),
                      declared("seats", ColumnType.INT)),
                  clauses.envelope().stream().map(VariabilityRule::pattern).toList(),
                  clauses.constraints());
      Goal asked = clauses.queries().get(0);
      CallGoal goal = builder.goal(asked, BoundVariables.boundVariables(asked));
      try (SnapshotWriter writer = new SnapshotWriter(builder.build(), database)) {
        return new Asking(writer.snapshot(), goal);
      }
    }

    private static PredicateDeclaration declared(String name, ColumnType type) {
      return new PredicateDeclaration(new Predicate(name, 1), List.of(type), NOWHERE);
    }

    CallContext open(String facts) {
      return snapshot.open(FactList.of(parse(facts).facts().stream().map(Atom::toFact).toList()));
    }

    String answers(String facts) {
      try {
        return open(facts).answers(goal, List.of()).toString();
      } catch (DiagnosticException e) {
        Diagnostic error = e.diagnostics().get(0);
        return error.message() + " @ " + error.span().text();
      }
    }
  }

  @Test
  void givenFactsAreCheckedAgainstTypesAndEnvelope() {
    Asking beta = Asking.of(FLAGS, "beta");
    assertThat(beta.answers("user(ann). plan(pro). plan(pro). seats(3).")).isEqualTo("[[]]");
    assertThat(beta.answers("plan(pro). usr(ann)."))
        .isEqualTo("the call gives usr(ann), but the app declares no `given` usr/1 @ ");
    assertThat(beta.answers("plan(pro). user(7)."))
        .isEqualTo("the call gives user(7), which does not fit `given user(string)` @ ");
    assertThat(beta.answers("plan(gold)."))
        .isEqualTo("the call gives plan(gold), which is outside the envelope @ plan(free)");
    assertThat(beta.answers("plan(pro). seats(10)."))
        .isEqualTo("the call gives seats(10), which is outside the envelope @ seats(1..9)");
    assertThat(beta.answers("user(ann)."))
        .isEqualTo("the call gives no member of this `oneof` @ oneof plan(free), plan(pro)");
    assertThat(beta.answers("plan(pro). plan(free)."))
        .isEqualTo(
            "the call gives both plan(pro) and plan(free), two members of this `oneof` @ oneof plan(free), plan(pro)");
    assertThat(beta.answers("plan(free). seats(2)."))
        .isEqualTo(
            "the facts that the call gives break this constraint: plan(free), seats(2), 2 > 1 @ :- plan(free), seats(N), N > 1");
  }

  @Test
  void anExplanationSaysWhereEachFactComesFrom() {
    Asking beta = Asking.of(FLAGS, "beta");
    assertThat(beta.open("user(ann). plan(pro).").explain(beta.goal, List.of()).render())
        .isEqualTo(
            """
            beta   % by the rule at app.dl:5
              user(ann)   % given
              trusted(ann)   % held before the call
              plan(pro)   % given
            """);
    assertThat(beta.open("user(bob). plan(pro).").explain(beta.goal, List.of()).render())
        .startsWith("beta   % does not hold")
        .contains("trusted(bob)   % missing");
  }

  @Test
  void anOverflowIsAnErrorOnlyIfTheOtherLiteralsAcceptTheRow() {
    Asking square =
        Asking.of(
            "link(4000000000, a). link(5000000000, b). link(3, a). open(a).\n"
                + "square(Y) :- seats(X), Y = X * X, Z = X * X + 1, link(X, W), open(W).",
            "square(Y)");
    assertThat(square.answers("seats(3). seats(5000000000).")).isEqualTo("[[9]]");
    assertThat(square.answers("seats(4000000000)."))
        .isEqualTo("this arithmetic overflows @ Y = X * X");
  }

  @Test
  void aPredicateThatCannotBeDerivedFailsOnlyTheCallsThatReadIt() {
    Asking asking = Asking.of("n(4000000000). big(Y) :- n(X), Y = X * X.", "plan(pro), big(Y)");
    assertThat(asking.answers("plan(free).")).isEqualTo("[]");
    assertThat(asking.answers("plan(pro).")).isEqualTo("this arithmetic overflows @ Y = X * X");
  }

  @Test
  void sharedRulesAreEvaluatedOnce() {
    String ladder =
        IntStream.range(0, 60)
            .mapToObj(
                i ->
                    "p%d(U) :- p%d(U), p%2$d(U). p%1$d(U) :- user(U), p%2$d(U)."
                        .formatted(i + 1, i))
            .collect(Collectors.joining("\n"));
    assertThat(Asking.of("p0(U) :- user(U).\n" + ladder, "p60(U)").answers("user(ann)."))
        .isEqualTo("[[ann]]");
  }

  @Test
  void aRuleThatComputesWithoutEndIsStopped() {
    Asking asking =
        Asking.of("s(U) :- user(U). s(T) :- s(S), STRING_CONCAT(S, \"0123456789\", T).", "s(x)");
    assertThat(asking.answers("user(ann)."))
        .isEqualTo(
            "this goal takes the call past the limit of 50,000,000 characters computed @ s(x)");
  }

  @Test
  void aJoinStartsFromWhatTheCallGives() {
    String members =
        IntStream.range(0, 500)
            .mapToObj("member(u%d, pro)."::formatted)
            .collect(Collectors.joining());
    String rules = "me(U) :- user(U). covered(U) :- member(U, P), plan(P).";
    for (String goal :
        List.of(
            "member(U, pro), user(U)",
            "member(U, pro), me(U)",
            "plan(P), member(U, P), user(U)",
            "user(U), covered(U)",
            "covered(U), user(U)")) {
      Asking asking = Asking.of(members + rules, goal);
      CallContext call = asking.open("user(u7). plan(pro).");
      assertThat(call.answers(asking.goal, List.of())).hasSize(1);
      assertThat(call.reads).as(goal).isLessThan(10);
    }
    Asking asking = Asking.of(members, "member(U, pro), user(U)");
    assertThat(asking.open("user(ann).").explain(asking.goal, List.of()).render())
        .isEqualTo(
            """
            member(U, pro), user(U)   % has no answer
              user(ann)   % holds, but
              member(ann, pro)   % missing
            """);
  }

  @Test
  void aLiteralOverTimeLacksEitherItsAtomOrOnlyTime() {
    Asking asking = Asking.of("online(ann).", "user(U), online(U) for 5m");
    assertThat(asking.open("user(ann).").explain(asking.goal, List.of()).render())
        .endsWith("  online(ann) for 5m   % has not held that long\n");
    assertThat(asking.open("user(bob).").explain(asking.goal, List.of()).render())
        .endsWith("    online(bob)   % missing\n");
  }
}
