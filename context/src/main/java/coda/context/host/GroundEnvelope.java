package coda.context.host;

import coda.context.engine.Database;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Variability;
import coda.context.syntax.Variability.Count;
import coda.context.syntax.Variability.Member;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An {@link Envelope} for given answers of its rules: declarations without variables, indexed by
 * the facts that they cover.
 */
final class GroundEnvelope {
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

  private final Map<Map.Entry<Predicate, List<ColumnType>>, Optional<Member>> illTyped =
      new HashMap<>();

  /**
   * Indexes some declarations.
   *
   * @param database the facts as they are at each moment
   * @param written the facts of the host's files
   */
  GroundEnvelope(List<Variability> declarations, Database database, Database written) {
    this.database = database;
    declarations.forEach(this::add);
    Map<Columns, PatternIndex<Member>> projections = new HashMap<>();
    groups.forEach(group -> findStrayPatterns(group, written, projections));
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

  /**
   * Visits each {@code oneof}, with the facts stated of it when its turn comes: members, then
   * strays.
   */
  void forEachOneOf(BiConsumer<Variability, List<Fact>> visitor) {
    for (OneOfGroup group : groups) {
      List<Member> patterns = new ArrayList<>(group.declared.members());
      patterns.addAll(group.strayPatterns);
      visitor.accept(group.declared, stated(database, patterns));
    }
  }

  /** Tells whether a {@code oneof} starts at a fact. */
  boolean startsAt(Fact fact) {
    return groupsByPattern.anyMatching(
        fact, group -> group.declared.start().equals(Optional.of(fact)));
  }

  /**
   * Finds the pattern of a group's stray values, for each of its predicates. It keeps the constants
   * on which all members agree: {@code oneof door(front, open), door(front, shut)} gives {@code
   * door(front, _)}. The pattern is dropped if other declarations or facts of the host match it
   * too.
   */
  private void findStrayPatterns(
      OneOfGroup group, Database written, Map<Columns, PatternIndex<Member>> projections) {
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
              || !stated(written, List.of(pattern)).stream().allMatch(this::covers);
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
  boolean covers(Fact fact) {
    return covered.anyMatching(fact, value -> true);
  }

  /** Returns the declarations as they stand now, widened where the facts have left them. */
  List<Variability> declarations() {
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
  List<Variability> declared() {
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
    return stated(database, patterns);
  }

  private static List<Fact> stated(Database database, List<Member> members) {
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
    return illTyped.computeIfAbsent(
        Map.entry(declaration.predicate(), declaration.columns()),
        key -> searchIllTyped(declaration));
  }

  private Optional<Member> searchIllTyped(PredicateDeclaration declaration) {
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
