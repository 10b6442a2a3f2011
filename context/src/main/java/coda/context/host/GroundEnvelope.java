package coda.context.host;

import static java.util.Objects.requireNonNull;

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
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/**
 * The declarations of an {@link Envelope}, without variables, indexed by the facts that they cover.
 * They are added and removed one at a time, and the order of that does not matter.
 */
final class GroundEnvelope {
  /** A declaration in the indexes. */
  private static final class Entry {
    final Variability declared;

    /** For a {@code oneof}, the shape of a stray value of each of its predicates. */
    final List<Member> shapes;

    /** The shapes that nothing else shares, as they were in some version of the envelope. */
    List<Member> strayPatterns = List.of();

    long version = -1;

    Entry(Variability declared) {
      this.declared = declared;
      this.shapes = isOneOf() ? shapesOf(declared) : List.of();
    }

    boolean isOneOf() {
      return declared.count() != Count.ANY;
    }
  }

  private final Database database;
  private final Database written;
  private final Map<Variability, Entry> entries = new HashMap<>();
  private final Map<Predicate, Set<Entry>> byPredicate = new HashMap<>();
  private final PatternIndex<Entry> byMember = new PatternIndex<>();
  private final PatternIndex<Entry> byShape = new PatternIndex<>();

  /**
   * For a predicate and some of its columns, its members cut down to those. Each is built on
   * demand.
   */
  private final Map<Predicate, Map<List<Integer>, PatternIndex<Entry>>> projections =
      new HashMap<>();

  private final Map<Map.Entry<Predicate, List<ColumnType>>, Optional<Member>> illTyped =
      new HashMap<>();

  /** How often a declaration has been added or removed. */
  private long version;

  /**
   * Starts with no declarations.
   *
   * @param database the facts as they are at each moment
   * @param written the facts of the host's files
   */
  GroundEnvelope(Database database, Database written) {
    this.database = database;
    this.written = written;
  }

  /** Returns a number that grows whenever a declaration is added or removed. */
  long version() {
    return version;
  }

  void add(Variability declared) {
    Entry entry = new Entry(declared);
    entries.put(declared, entry);
    declared.members().forEach(member -> entriesOf(member.predicate()).add(entry));
    update(entry, (index, pattern) -> index.add(pattern, entry));
  }

  void remove(Variability declared) {
    Entry entry = requireNonNull(entries.remove(declared));
    declared.members().forEach(member -> entriesOf(member.predicate()).remove(entry));
    update(entry, (index, pattern) -> index.remove(pattern, entry));
  }

  /** Applies an operation to each index, with each pattern that an entry has there. */
  private void update(Entry entry, BiConsumer<PatternIndex<Entry>, Member> operation) {
    for (Member member : entry.declared.members()) {
      operation.accept(byMember, member);
      projections
          .getOrDefault(member.predicate(), Map.of())
          .forEach((columns, index) -> operation.accept(index, project(member, columns)));
    }
    entry.shapes.forEach(shape -> operation.accept(byShape, shape));
    illTyped.clear();
    version++;
  }

  private Set<Entry> entriesOf(Predicate predicate) {
    return byPredicate.computeIfAbsent(predicate, p -> new LinkedHashSet<>());
  }

  /**
   * Finds the shape of a stray value for each predicate of a {@code oneof}. It keeps the constants
   * on which all members agree: {@code oneof door(front, open), door(front, shut)} gives {@code
   * door(front, _)}.
   */
  private static List<Member> shapesOf(Variability group) {
    Map<Predicate, Member> shapes = new LinkedHashMap<>();
    for (Member member : group.members()) {
      Member shape = shapes.getOrDefault(member.predicate(), member);
      for (int i = 0; i < member.slots().size(); i++) {
        Variability.Slot slot = member.slots().get(i);
        if (!(slot instanceof Variability.Fixed && slot.equals(shape.slots().get(i)))) {
          shape = shape.with(i, Variability.Open.ANY);
        }
      }
      shapes.put(member.predicate(), shape);
    }
    return List.copyOf(shapes.values());
  }

  /**
   * Returns the shapes that no other declaration matches, and no other fact of the host's files.
   */
  private List<Member> strayPatterns(Entry entry) {
    if (entry.version != version) {
      entry.strayPatterns = entry.shapes.stream().filter(shape -> !isShared(shape, entry)).toList();
      entry.version = version;
    }
    return entry.strayPatterns;
  }

  private boolean isShared(Member shape, Entry owner) {
    Fact constants = new Fact(shape.predicate(), PatternIndex.fixedValues(shape));
    return projections
            .computeIfAbsent(shape.predicate(), p -> new HashMap<>())
            .computeIfAbsent(
                PatternIndex.fixedColumns(shape), columns -> projection(shape.predicate(), columns))
            .anyMatching(constants, other -> !other.equals(owner))
        || !stated(written, List.of(shape)).stream().allMatch(this::covers);
  }

  private PatternIndex<Entry> projection(Predicate predicate, List<Integer> columns) {
    PatternIndex<Entry> index = new PatternIndex<>();
    for (Entry entry : entriesOf(predicate)) {
      entry.declared.members().stream()
          .filter(member -> member.predicate().equals(predicate))
          .forEach(member -> index.add(project(member, columns), entry));
    }
    return index;
  }

  private static Member project(Member member, List<Integer> columns) {
    return new Member(
        member.predicate(), columns.stream().map(member.slots()::get).toList(), member.span());
  }

  /** Tells whether a fact matches a member of some declaration. */
  boolean covers(Fact fact) {
    return byMember.anyMatching(fact, entry -> true);
  }

  /** Returns each {@code oneof} of which a fact is a member or a stray value. */
  private Set<Entry> oneOfsOf(Fact fact) {
    Set<Entry> found = byMember.matching(fact);
    found.removeIf(entry -> !entry.isOneOf());
    if (!covers(fact)) {
      byShape.matching(fact).stream()
          .filter(entry -> strayPatterns(entry).stream().anyMatch(pattern -> pattern.matches(fact)))
          .forEach(found::add);
    }
    return found;
  }

  /** Tells whether a {@code oneof} starts at a fact. */
  boolean startsAt(Fact fact) {
    return byMember.anyMatching(
        fact, entry -> entry.isOneOf() && entry.declared.start().equals(Optional.of(fact)));
  }

  /** Returns the declarations of which a fact is a member. */
  List<Variability> covering(Fact fact) {
    return byMember.matching(fact).stream().map(entry -> entry.declared).toList();
  }

  /**
   * Returns the facts that are stated of a {@code oneof}: its members in order, and then strays.
   */
  List<Fact> stated(Variability group) {
    List<Member> patterns = new ArrayList<>(group.members());
    patterns.addAll(strayPatterns(requireNonNull(entries.get(group))));
    return stated(database, patterns);
  }

  /** Returns a {@code oneof} as it stands now, widened if the facts have left it. */
  Variability widened(Variability group) {
    List<Fact> present = present(requireNonNull(entries.get(group)));
    List<Member> members = new ArrayList<>(group.members());
    present.stream()
        .filter(fact -> !covers(fact))
        .forEach(stray -> members.add(Member.of(stray, group.span())));
    return new Variability(
        present.isEmpty() ? Count.AT_MOST_ONE : Count.ONE, members, group.span());
  }

  /** Returns the stated facts that must go when a fact is told. */
  List<Fact> replacedBy(Fact told) {
    return oneOfsOf(told).stream()
        .flatMap(group -> present(group).stream())
        .filter(fact -> !fact.equals(told))
        .toList();
  }

  /**
   * Tells whether the envelope is the same as before a change, which has been made. It is if each
   * changed fact is covered, and each {@code oneof} gained as many members as it lost.
   */
  boolean isUnchangedBy(Set<Fact> changed) {
    Map<Entry, Integer> gained = new HashMap<>();
    for (Fact fact : changed) {
      if (!covers(fact)) {
        return false;
      }
      oneOfsOf(fact)
          .forEach(group -> gained.merge(group, database.isStated(fact) ? 1 : -1, Integer::sum));
    }
    return gained.values().stream().allMatch(balance -> balance == 0);
  }

  private List<Fact> present(Entry group) {
    List<Member> patterns = new ArrayList<>(strayPatterns(group));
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
    return entriesOf(declaration.predicate()).stream()
        .flatMap(entry -> entry.declared.members().stream())
        .filter(member -> member.predicate().equals(declaration.predicate()))
        .filter(member -> !member.fits(declaration.columns()))
        .findFirst();
  }
}
