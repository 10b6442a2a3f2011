package coda.context.snapshot;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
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
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the facts that a call is given against their types and their envelope, and adds them. */
final class GivenFactCheck {
  /** A member of the envelope, with the number of its {@code oneof}, or -1 if it is volatile. */
  private static final class Allowance {
    final Variability.Member member;
    final int oneof;

    /** The member's row, if it is one fact. */
    final Constant @Nullable [] only;

    private final Variability.Slot[] slots;

    Allowance(Variability.Member member, int oneof) {
      this.member = member;
      this.oneof = oneof;
      this.slots = member.slots().toArray(Variability.Slot[]::new);
      this.only =
          member.isGround()
              ? member.first().orElseThrow().values().stream()
                  .map(CallOperand::interned)
                  .toArray(Constant[]::new)
              : null;
    }

    boolean admits(Constant[] row) {
      for (int i = 0; i < row.length; i++) {
        if (only != null ? !CallOperand.same(only[i], row[i]) : !slots[i].admits(row[i])) {
          return false;
        }
      }
      return true;
    }
  }

  /** The allowances of one predicate. If each is one fact, they are in a hash table by its row. */
  private static final class Allowances {
    final List<Allowance> all;
    private final Allowance[][] buckets;

    Allowances(List<Allowance> all) {
      this.all = all;
      boolean areFacts = all.stream().allMatch(each -> each.only != null);
      this.buckets = new Allowance[areFacts ? tableSize(all.size()) : 1][];
      Arrays.fill(buckets, new Allowance[0]);
      all.stream()
          .collect(
              Collectors.groupingBy(
                  each -> areFacts ? bucketOf(Objects.requireNonNull(each.only)) : 0))
          .forEach((bucket, alike) -> buckets[bucket] = alike.toArray(Allowance[]::new));
    }

    private int bucketOf(Constant[] row) {
      return Rows.hash(row) & (buckets.length - 1);
    }

    /** Returns at least those that admit a row. */
    Allowance[] near(Constant[] row) {
      return buckets[bucketOf(row)];
    }
  }

  /**
   * A given predicate. With no allowances, it may have any facts of its types.
   *
   * @param name is interned, so that a caller's literal is found without reading its characters
   * @param next the next one in its bucket of the hash table
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Admission(
      String name,
      ColumnType[] columns,
      PredicateDeclaration declaration,
      SnapshotTable table,
      Allowances allowances,
      @Nullable Admission next) {
    boolean fits(Constant[] row) {
      for (int i = 0; i < columns.length; i++) {
        if (!columns[i].admits(row[i])) {
          return false;
        }
      }
      return true;
    }
  }

  /** A hash table by name, with separate chaining. */
  private final @Nullable Admission[] admissions;

  private final Set<Predicate> declared = new TreeSet<>();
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
    this.admissions = new Admission[tableSize(declarations.size())];
    for (PredicateDeclaration declaration : declarations) {
      Predicate predicate = declaration.predicate();
      declared.add(predicate);
      int bucket = bucketOf(predicate.name());
      admissions[bucket] =
          new Admission(
              predicate.name().intern(),
              declaration.columns().toArray(ColumnType[]::new),
              declaration,
              tables.apply(predicate),
              new Allowances(allowances.getOrDefault(predicate, List.of())),
              admissions[bucket]);
    }
  }

  /** Returns a power of two that leaves most buckets empty. */
  private static int tableSize(int entries) {
    return Integer.highestOneBit(8 * entries + 1);
  }

  private int bucketOf(String name) {
    return name.hashCode() & (admissions.length - 1);
  }

  /**
   * Adds the facts to a call that has just begun, or throws with the reason why they do not fit.
   */
  void admit(FactList facts, CallContext call) {
    @Nullable FactList[] chosen = new FactList[oneofs.size()];
    for (FactList fact : facts.prefixes()) {
      Admission admission = admissionOf(fact);
      if (!admission.fits(fact.row)) {
        throw refusal(
            "column-type",
            admission.declaration.span(),
            "the call gives "
                + fact.last()
                + ", which does not fit `given "
                + admission.declaration
                + "`",
            "correct the values");
      }
      if (!admission.allowances.all.isEmpty()) {
        checkEnvelope(fact, admission.allowances, chosen);
      }
      SnapshotTable table = admission.table;
      call.tables[table.slot] = call.table(table.slot).with(fact.row, table.keys);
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

  private Admission admissionOf(FactList fact) {
    for (Admission each = admissions[bucketOf(fact.name)]; each != null; each = each.next) {
      if (each.columns.length == fact.row.length && each.name.equals(fact.name)) {
        return each;
      }
    }
    Predicate unknown = fact.last().predicate();
    throw refusal(
        "unknown-predicate",
        place,
        "the call gives " + fact.last() + ", but the app declares no `given` " + unknown,
        unknown.suggest(declared, "leave the fact out, or declare it `given`"));
  }

  private void checkEnvelope(FactList fact, Allowances allowances, @Nullable FactList[] chosen) {
    boolean allowed = false;
    for (Allowance allowance : allowances.near(fact.row)) {
      if (allowance.admits(fact.row)) {
        allowed = true;
        if (allowance.oneof >= 0) {
          FactList other = chosen[allowance.oneof];
          if (other != null && !other.last().equals(fact.last())) {
            throw refusal(
                "given-envelope",
                oneofs.get(allowance.oneof).span(),
                "the call gives both "
                    + other.last()
                    + " and "
                    + fact.last()
                    + ", two members of this `oneof`",
                "give only one of them");
          }
          chosen[allowance.oneof] = fact;
        }
      }
    }
    if (!allowed) {
      throw refusal(
          "given-envelope",
          allowances.all.get(0).member.span(),
          "the call gives " + fact.last() + ", which is outside the envelope",
          "give " + choices(allowances.all.stream().map(each -> each.member)));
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
