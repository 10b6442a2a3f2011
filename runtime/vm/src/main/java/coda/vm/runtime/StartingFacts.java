package coda.vm.runtime;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.host.AppContext;
import coda.context.syntax.Atom;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The facts that a program starts on: its own, with what the app of that name has told or
 * retracted.
 *
 * @param differing those that are not as the program has them
 * @param setAside the stored facts that fit none of its predicates. They stay stored, for a version
 *     that they do fit.
 */
public record StartingFacts(List<Fact> facts, Set<Fact> differing, List<Fact> setAside) {
  private static final int MAX_DEFAULTS_COMPARED = 200;
  private static final int MAX_WARNINGS = 10;

  /** Returns the facts that a program starts on in place of a loaded app. */
  public static StartingFacts after(AppInstance old, AppDefinition program) {
    Map<Fact, Boolean> changes = new TreeMap<>();
    old.definition().context().initialFacts().forEach(fact -> changes.put(fact, false));
    old.facts().forEach(fact -> changes.merge(fact, true, (retracted, told) -> null));
    return of(program, changes);
  }

  public static StartingFacts of(AppDefinition program, Map<Fact, Boolean> stored) {
    AppContext context = program.context();
    Set<Fact> facts = new LinkedHashSet<>(context.initialFacts());
    Set<Fact> differing = new HashSet<>();
    List<Fact> setAside = new ArrayList<>();
    stored.forEach(
        (fact, stated) -> {
          PredicateDeclaration declaration = context.own().get(fact.predicate());
          if (declaration != null && declaration.admits(fact)) {
            if (stated ? facts.add(fact) : facts.remove(fact)) {
              differing.add(fact);
            }
          } else if (stated) {
            setAside.add(fact);
          }
        });
    return new StartingFacts(List.copyOf(facts), differing, setAside);
  }

  /**
   * Finds where a new version has changed a default, while the app keeps a value that it has set in
   * the old default's place. A default is changed if one fact of a predicate has given way to
   * another. The columns on which those two agree are the key of the place.
   */
  public List<Diagnostic> besideNewDefaults(List<Fact> oldDefaults, AppDefinition program) {
    AppContext context = program.context();
    Set<Fact> before = Set.copyOf(oldDefaults);
    Set<Fact> after = Set.copyOf(context.initialFacts());
    Map<Predicate, List<Fact>> removed = byPredicate(before, fact -> !after.contains(fact));
    Set<Fact> present = Set.copyOf(facts);
    Map<Predicate, List<Fact>> told = byPredicate(differing, present::contains);
    return context.clauses().facts().stream()
        .filter(atom -> !before.contains(atom.toFact()) && present.contains(atom.toFact()))
        .filter(atom -> removed.containsKey(atom.predicate()) && told.containsKey(atom.predicate()))
        .limit(MAX_DEFAULTS_COMPARED)
        .flatMap(
            atom ->
                rivalOf(
                    atom.toFact(),
                    requireNonNull(removed.get(atom.predicate())),
                    requireNonNull(told.get(atom.predicate())))
                    .map(rival -> twoValues(atom, rival))
                    .stream())
        .limit(MAX_WARNINGS)
        .toList();
  }

  private static Map<Predicate, List<Fact>> byPredicate(
      Set<Fact> facts, java.util.function.Predicate<Fact> wanted) {
    return facts.stream().filter(wanted).sorted().collect(Collectors.groupingBy(Fact::predicate));
  }

  /** Returns a told fact with the key that a new default shares with the old one most like it. */
  private static Optional<Fact> rivalOf(Fact added, List<Fact> removed, List<Fact> told) {
    List<Integer> key =
        Collections.max(
            removed.stream().map(old -> sharedColumns(old, added)).toList(),
            Comparator.comparingInt(List::size));
    return told.stream().filter(fact -> sharedColumns(fact, added).containsAll(key)).findFirst();
  }

  private static List<Integer> sharedColumns(Fact a, Fact b) {
    return IntStream.range(0, a.values().size())
        .filter(i -> a.values().get(i).equals(b.values().get(i)))
        .boxed()
        .toList();
  }

  private static Diagnostic twoValues(Atom added, Fact told) {
    return Diagnostic.warning(
        "changed-default",
        added.span(),
        "this default is new, and the app has stored " + told + ", so both will hold",
        "retract one of them, or drop all its stored facts with `coda deploy --fresh`");
  }
}
