package coda.context.snapshot;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Term;
import coda.context.syntax.Variability;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the facts that a call is given against their types and their envelope, and adds them. */
final class GivenFactCheck {
  /** A member of the envelope, with the number of its {@code oneof}, or -1 if it is volatile. */
  private record Allowance(Variability.Member member, int oneof) {
    boolean admits(Constant[] row) {
      for (int i = 0; i < row.length; i++) {
        if (!member.slots().get(i).admits(row[i])) {
          return false;
        }
      }
      return true;
    }
  }

  /** A given predicate. With no allowances, it may have any facts of its types. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Admission(
      PredicateDeclaration declaration, SnapshotTable table, Allowance[] allowances) {}

  private final Map<Predicate, Admission> admissions = new HashMap<>();
  private final List<Variability> oneofs = new ArrayList<>();
  private final CallGoal[] constraints;
  private final Span place;

  GivenFactCheck(
      List<PredicateDeclaration> declarations,
      List<Variability> envelope,
      List<CallGoal> constraints,
      Function<Predicate, SnapshotTable> tables,
      Span place) {
    this.constraints = constraints.toArray(CallGoal[]::new);
    this.place = place;
    Map<Predicate, List<Allowance>> allowances = new HashMap<>();
    for (Variability variability : envelope) {
      int oneof = variability.count() == Variability.Count.ANY ? -1 : oneofs.size();
      if (oneof >= 0) {
        oneofs.add(variability);
      }
      for (Variability.Member member : variability.members()) {
        allowances
            .computeIfAbsent(member.predicate(), p -> new ArrayList<>())
            .add(new Allowance(member, oneof));
      }
    }
    for (PredicateDeclaration declaration : declarations) {
      Predicate predicate = declaration.predicate();
      admissions.put(
          predicate,
          new Admission(
              declaration,
              tables.apply(predicate),
              allowances.getOrDefault(predicate, List.of()).toArray(Allowance[]::new)));
    }
  }

  /**
   * Adds the facts to a call that has just begun, or throws with the reason why they do not fit.
   */
  void admit(List<Fact> facts, CallContext call) {
    @Nullable Fact[] chosen = new Fact[oneofs.size()];
    for (Fact fact : facts) {
      Admission admission = admissions.get(fact.predicate());
      if (admission == null) {
        throw refusal(
            "unknown-predicate",
            place,
            "the call gives " + fact + ", but the app declares no `given` " + fact.predicate(),
            fact.predicate()
                .suggest(
                    new TreeSet<>(admissions.keySet()),
                    "leave the fact out, or declare it `given`"));
      }
      if (!admission.declaration.admits(fact)) {
        throw refusal(
            "column-type",
            admission.declaration.span(),
            "the call gives " + fact + ", which does not fit `given " + admission.declaration + "`",
            "correct the values");
      }
      Constant[] row = CallContext.rowOf(fact);
      checkEnvelope(fact, row, admission.allowances, chosen);
      SnapshotTable table = admission.table;
      call.tables[table.slot] = call.table(table.slot).with(row, table.keys);
    }
    for (int i = 0; i < chosen.length; i++) {
      if (chosen[i] == null && oneofs.get(i).count() == Variability.Count.ONE) {
        throw refusal(
            "given-envelope",
            oneofs.get(i).span(),
            "the call gives no member of this `oneof`",
            "give " + choices(oneofs.get(i).members().stream()));
      }
    }
    for (CallGoal constraint : constraints) {
      List<Constant> answer = call.least(constraint, List.of());
      if (answer != null) {
        throw broken(constraint, answer);
      }
    }
  }

  private void checkEnvelope(
      Fact fact, Constant[] row, Allowance[] allowances, @Nullable Fact[] chosen) {
    boolean allowed = allowances.length == 0;
    for (Allowance allowance : allowances) {
      if (allowance.admits(row)) {
        allowed = true;
        if (allowance.oneof >= 0) {
          Fact other = chosen[allowance.oneof];
          if (other != null && !other.equals(fact)) {
            throw refusal(
                "given-envelope",
                oneofs.get(allowance.oneof).span(),
                "the call gives both " + other + " and " + fact + ", two members of this `oneof`",
                "give only one of them");
          }
          chosen[allowance.oneof] = fact;
        }
      }
    }
    if (!allowed) {
      throw refusal(
          "given-envelope",
          allowances[0].member.span(),
          "the call gives " + fact + ", which is outside the envelope",
          "give " + choices(Arrays.stream(allowances).map(Allowance::member)));
    }
  }

  private static String choices(Stream<Variability.Member> members) {
    return Prose.abridged(members.map(Object::toString).distinct().toList(), 6, "or");
  }

  private static DiagnosticException broken(CallGoal constraint, List<Constant> answer) {
    Goal instance =
        constraint.goal.map(
            leaf ->
                leaf instanceof Term.Variable variable
                        && constraint.variables.contains(variable.name())
                    ? new Term.Value(
                        answer.get(constraint.variables.indexOf(variable.name())), leaf.span())
                    : leaf);
    return refusal(
        "given-envelope",
        constraint.goal.span(),
        "the facts that the call gives break this constraint: " + instance,
        "give facts that keep it");
  }

  private static DiagnosticException refusal(String code, Span span, String message, String help) {
    return new DiagnosticException(Diagnostic.error(code, span, message, help));
  }
}
