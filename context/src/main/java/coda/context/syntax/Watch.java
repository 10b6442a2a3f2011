package coda.context.syntax;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an app or a host remembers of one predicate, with some of its columns dropped. All the
 * literals on {@code door(_, _)} that keep both columns share a watch, whatever their constants and
 * durations. {@link Temporal} says how they are lowered.
 *
 * @param atom the predicate and its kept columns, with none fixed
 * @param patterns what the literals can match; nothing else is remembered
 * @param memory the stated predicates that the runtime keeps for it, shortest duration first
 * @param rules define the literals' hidden predicates, from the atom and the memory
 * @param span the first of the literals
 */
public record Watch(
    AtomPattern atom,
    List<AtomPattern> patterns,
    List<Predicate> memory,
    List<Rule> rules,
    Span span) {
  /** Returns the watches that some goals need, in order of first use. */
  public static List<Watch> of(Collection<Goal> goals) {
    Map<AtomPattern, List<Atom>> uses = new LinkedHashMap<>();
    for (Goal goal : goals) {
      for (Atom use : goal.timedAtoms()) {
        uses.computeIfAbsent(temporal(use).atom().general(), key -> new ArrayList<>()).add(use);
      }
    }
    List<Watch> watches = new ArrayList<>();
    uses.forEach((atom, each) -> watches.add(of(atom, each)));
    return watches;
  }

  private static Watch of(AtomPattern atom, List<Atom> uses) {
    Set<AtomPattern> patterns = new LinkedHashSet<>();
    Set<Predicate> memory = new LinkedHashSet<>();
    Set<List<Object>> defined = new HashSet<>();
    List<Rule> rules = new ArrayList<>();
    for (Atom use : uses) {
      Temporal temporal = temporal(use);
      if (temporal.isMemory()) {
        memory.add(use.predicate());
        if (temporal.role() == Temporal.Role.WATCHED) {
          memory.add(
              new Temporal(Temporal.Role.WIDENED, temporal.atom(), temporal.duration())
                  .predicate());
        }
        continue;
      }
      AtomPattern pattern = new AtomPattern(atom.predicate(), atom.columns(), use.constants());
      patterns.add(pattern);
      if (defined.add(List.of(use.predicate(), pattern))) {
        Span span = use.span();
        List<Term> terms = pattern.terms(span);
        boolean lasts = temporal.role() == Temporal.Role.FOR;
        Atom head = new Atom(use.predicate(), terms, span);
        Atom now = pattern.atom(terms, span);
        Atom past = new Atom(temporal.memory(), terms, span);
        memory.add(past.predicate());
        if (lasts) {
          List<Literal> both =
              List.of(new Literal.Match(now, false), new Literal.Match(past, false));
          rules.add(new Rule(head, new Goal(both, span)));
        } else {
          rules.add(new Rule(head, Goal.of(now)));
          rules.add(new Rule(head, Goal.of(past)));
        }
      }
    }
    return new Watch(
        atom,
        List.copyOf(patterns),
        memory.stream()
            .sorted(Comparator.comparing(each -> requireNonNull(each.temporal()).duration()))
            .toList(),
        rules,
        uses.get(0).span());
  }

  private static Temporal temporal(Atom use) {
    return requireNonNull(use.predicate().temporal());
  }

  /** Returns the rules of all of some watches. */
  public static List<Rule> rulesOf(List<Watch> watches) {
    return watches.stream().flatMap(watch -> watch.rules.stream()).toList();
  }

  /** Returns the patterns of the literals that rest on one memory predicate. */
  public List<AtomPattern> patternsReading(Predicate memory) {
    return rules.stream()
        .map(Rule::head)
        .filter(head -> temporal(head).memory().equals(memory))
        .map(head -> new AtomPattern(atom.predicate(), atom.columns(), head.constants()))
        .distinct()
        .toList();
  }

  /** Tells whether all that some values match is watched, where null stands for any. */
  public boolean covers(List<? extends @Nullable Constant> values) {
    return patterns.stream().anyMatch(pattern -> pattern.covers(values));
  }
}
