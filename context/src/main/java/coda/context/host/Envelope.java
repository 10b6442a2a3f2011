package coda.context.host;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.syntax.Clauses;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Variability;
import coda.context.syntax.Variability.Count;
import coda.context.syntax.Variability.Member;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The states that a host's {@code volatile} and {@code oneof} declarations allow. Apps are verified
 * for all of them.
 *
 * <p>The facts may leave the declarations, and the envelope then widens. Given {@code oneof
 * battery(0..100)}, a sensor may still report {@code battery(150)}. That is a <em>stray value</em>:
 * it replaces the present member, and counts as possible while it holds. Likewise, while no member
 * is stated, the {@code oneof} allows none or one.
 *
 * <p>The envelope depends only on the declarations and on the facts now stated, not on their
 * history.
 */
public final class Envelope {
  /** A {@code oneof}, and the shapes of the facts that would be stray values of it. */
  private static final class OneOfGroup {
    final Variability declared;
    final List<Member> strayPatterns = new ArrayList<>();

    OneOfGroup(Variability declared) {
      this.declared = declared;
    }
  }

  private record Columns(Predicate predicate, List<Integer> numbers) {}

  private final Database database;
  private final List<Variability> volatiles = new ArrayList<>();
  private final List<OneOfGroup> groups = new ArrayList<>();
  private final Map<Predicate, List<Member>> byPredicate = new HashMap<>();
  private final PatternIndex<Boolean> covered = new PatternIndex<>();
  private final PatternIndex<OneOfGroup> groupsByPattern = new PatternIndex<>();

  /**
   * Starts each {@code oneof} that has no stated member at its first.
   *
   * @throws DiagnosticException if one has two stated members, or nothing to start at
   */
  Envelope(Clauses clauses, Database database, Function<Set<Fact>, Map<Fact, Span>> places) {
    this.database = database;
    clauses.envelope().stream().map(new OpenColumns(clauses, database)::narrow).forEach(this::add);
    for (OneOfGroup group : groups) {
      if (stated(group.declared.members()).isEmpty()) {
        group.declared.members().stream()
            .flatMap(member -> member.first().stream())
            .findFirst()
            .ifPresent(database::tell);
      }
    }
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    groups.forEach(group -> checkStart(group.declared, places, diagnostics));
    diagnostics.stopOnErrors();
    Map<Columns, PatternIndex<Member>> projections = new HashMap<>();
    groups.forEach(group -> findStrayPatterns(group, projections));
  }

  private void add(Variability declared) {
    for (Member member : declared.members()) {
      covered.add(member, true);
      byPredicate.computeIfAbsent(member.predicate(), p -> new ArrayList<>()).add(member);
    }
    if (declared.count() == Count.ANY) {
      volatiles.add(declared);
    } else {
      OneOfGroup group = new OneOfGroup(declared);
      groups.add(group);
      declared.members().forEach(member -> groupsByPattern.add(member, group));
    }
  }

  private void checkStart(
      Variability oneOf,
      Function<Set<Fact>, Map<Fact, Span>> places,
      DiagnosticCollector diagnostics) {
    List<Fact> stated = stated(oneOf.members());
    if (stated.isEmpty()) {
      diagnostics.error(
          "oneof",
          oneOf.span(),
          "no member of this oneof is stated, and each has a `_`, so it has no value to start at",
          "state the present one as a fact");
    } else if (stated.size() > 1) {
      Diagnostic error =
          Diagnostic.error(
              "oneof",
              oneOf.span(),
              "both "
                  + stated.get(0)
                  + " and "
                  + stated.get(1)
                  + " hold at the start, but this allows just one",
              "state one of them, or write `volatile` if several may hold");
      Span second = places.apply(Set.of(stated.get(1))).get(stated.get(1));
      diagnostics.add(second == null ? error : error.withNote(second, "stated here"));
    }
  }

  /**
   * Finds the pattern of a group's stray values, for each of its predicates. It keeps the constants
   * on which all members agree: {@code oneof door(front, open), door(front, shut)} gives {@code
   * door(front, _)}. The pattern is dropped if other declarations or facts of the host match it
   * too.
   */
  private void findStrayPatterns(OneOfGroup group, Map<Columns, PatternIndex<Member>> projections) {
    Set<Member> own = new HashSet<>(group.declared.members());
    for (List<Member> samePredicate :
        group.declared.members().stream()
            .collect(
                Collectors.groupingBy(Member::predicate, LinkedHashMap::new, Collectors.toList()))
            .values()) {
      Member first = samePredicate.get(0);
      List<Variability.Slot> slots =
          IntStream.range(0, first.slots().size())
              .mapToObj(
                  i ->
                      first.slots().get(i) instanceof Variability.Fixed
                              && samePredicate.stream()
                                  .allMatch(m -> m.slots().get(i).equals(first.slots().get(i)))
                          ? first.slots().get(i)
                          : Variability.Open.ANY)
              .toList();
      Member pattern = new Member(first.predicate(), slots, first.span());
      boolean shared =
          projections
                  .computeIfAbsent(
                      new Columns(first.predicate(), PatternIndex.fixedColumns(pattern)),
                      this::project)
                  .anyMatching(
                      new Fact(first.predicate(), PatternIndex.fixedValues(pattern)),
                      other -> !own.contains(other))
              || !stated(List.of(pattern)).stream().allMatch(this::covers);
      if (!shared) {
        group.strayPatterns.add(pattern);
        groupsByPattern.add(pattern, group);
      }
    }
  }

  /** Returns the members of a predicate, each under a pattern of only some of its columns. */
  private PatternIndex<Member> project(Columns columns) {
    PatternIndex<Member> projected = new PatternIndex<>();
    for (Member member : byPredicate.getOrDefault(columns.predicate, List.of())) {
      List<Variability.Slot> slots = columns.numbers.stream().map(member.slots()::get).toList();
      projected.add(new Member(member.predicate(), slots, member.span()), member);
    }
    return projected;
  }

  /** Tells whether a fact matches a member of some declaration. */
  public boolean covers(Fact fact) {
    return covered.anyMatching(fact, value -> true);
  }

  /** Returns the declarations as they stand now, widened where the facts have left them. */
  public List<Variability> declarations() {
    List<Variability> all = new ArrayList<>();
    for (OneOfGroup group : groups) {
      List<Fact> present = present(group);
      List<Member> members = new ArrayList<>(group.declared.members());
      present.stream()
          .filter(fact -> !covers(fact))
          .forEach(stray -> members.add(Member.of(stray, group.declared.span())));
      all.add(
          new Variability(
              present.isEmpty() ? Count.AT_MOST_ONE : Count.ONE, members, group.declared.span()));
    }
    all.addAll(volatiles);
    return all;
  }

  /** Returns the declarations as the host's files have them. */
  public List<Variability> declared() {
    return Stream.concat(groups.stream().map(group -> group.declared), volatiles.stream()).toList();
  }

  /** Returns the stated facts that must go when a fact is told. */
  List<Fact> replacedBy(Fact told) {
    return groupsByPattern.matching(told).stream()
        .flatMap(group -> present(group).stream())
        .filter(fact -> !fact.equals(told))
        .toList();
  }

  /**
   * Tells whether the envelope is the same as before a change, which has been made. It is if each
   * changed fact is covered, and each {@code oneof} gained as many members as it lost.
   */
  boolean isUnchangedBy(Set<Fact> changed) {
    Map<OneOfGroup, Integer> gained = new HashMap<>();
    for (Fact fact : changed) {
      if (!covers(fact)) {
        return false;
      }
      groupsByPattern
          .matching(fact)
          .forEach(group -> gained.merge(group, database.isStated(fact) ? 1 : -1, Integer::sum));
    }
    return gained.values().stream().allMatch(balance -> balance == 0);
  }

  private List<Fact> present(OneOfGroup group) {
    List<Member> patterns = new ArrayList<>(group.strayPatterns);
    Set<Predicate> subsumed = patterns.stream().map(Member::predicate).collect(Collectors.toSet());
    group.declared.members().stream()
        .filter(member -> !subsumed.contains(member.predicate()))
        .forEach(patterns::add);
    return stated(patterns);
  }

  private List<Fact> stated(List<Member> members) {
    return members.stream()
        .flatMap(
            member ->
                database.statedFacts(member.predicate(), member.constants()).stream()
                    .filter(member::matches))
        .distinct()
        .toList();
  }

  /**
   * Returns a member whose constants or ranges do not fit an app's declaration, if there is one.
   */
  Optional<Member> findIllTyped(PredicateDeclaration declaration) {
    return byPredicate.getOrDefault(declaration.predicate(), List.of()).stream()
        .filter(
            member ->
                !IntStream.range(0, member.slots().size())
                    .allMatch(i -> fits(member.slots().get(i), declaration.columns().get(i))))
        .findFirst();
  }

  private static boolean fits(Variability.Slot slot, ColumnType type) {
    if (slot instanceof Variability.Range range) {
      return type == ColumnType.FLOAT || (type == ColumnType.INT && range.whole());
    }
    return !(slot instanceof Variability.Fixed fixed) || type.admits(fixed.value());
  }
}
