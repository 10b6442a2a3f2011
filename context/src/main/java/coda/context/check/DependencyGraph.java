package coda.context.check;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.syntax.Atom;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.support.GraphAlgorithms;
import coda.support.Prose;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * The predicate dependency graph, and stratification, from "Towards a Theory of Declarative
 * Knowledge". The head of a rule depends on each predicate of its body.
 *
 * <p>A program is stratified if no cycle passes through a negation, as one does in {@code p :- not
 * q. q :- p.} The strata are the graph's strongly connected components, in topological order.
 */
public final class DependencyGraph {
  private final Map<Predicate, List<Rule>> rules = new LinkedHashMap<>();

  public DependencyGraph(List<Rule> program) {
    for (Rule rule : program) {
      rules.computeIfAbsent(rule.head().predicate(), p -> new ArrayList<>()).add(rule);
    }
  }

  /** Returns the rules that derive a predicate, in source order. There may be none. */
  public List<Rule> rulesOf(Predicate predicate) {
    return rules.getOrDefault(predicate, List.of());
  }

  /** Returns some predicates and all that they depend on. */
  public Set<Predicate> beneath(Collection<Predicate> predicates) {
    return GraphAlgorithms.reachable(predicates, this::dependencies);
  }

  /** Returns an atom, and the atoms in the bodies of all the rules that it depends on. */
  public List<Atom> atomsBeneath(Atom atom) {
    List<Atom> atoms = new ArrayList<>(List.of(atom));
    for (Predicate predicate : beneath(List.of(atom.predicate()))) {
      edgesFrom(predicate).forEach(edge -> atoms.add(edge.literal().atom()));
    }
    return atoms;
  }

  /** Returns the strata of the predicates that have rules, each after those that it reads. */
  public List<List<Predicate>> strata() {
    return GraphAlgorithms.components(rules.keySet(), this::dependencies).stream()
        .filter(stratum -> rules.containsKey(stratum.get(0)))
        .toList();
  }

  private List<Predicate> dependencies(Predicate predicate) {
    List<Predicate> read = new ArrayList<>();
    rulesOf(predicate).forEach(rule -> read.addAll(rule.body().predicates()));
    return read;
  }

  /** Reports one cycle through a negation, an aggregate or time, for each stratum that has any. */
  public void checkStratified(DiagnosticCollector diagnostics) {
    for (List<Predicate> stratum : strata()) {
      Set<Predicate> members = new HashSet<>(stratum);
      stratum.stream()
          .flatMap(predicate -> edgesFrom(predicate).stream())
          .filter(edge -> members.contains(edge.target()))
          .filter(edge -> edge.literal().negated() || edge.aggregated() || edge.target().isHidden())
          .min(Comparator.comparing(edge -> !edge.target().isHidden()))
          .ifPresent(edge -> diagnostics.add(cycleThrough(edge)));
    }
  }

  private record Edge(Predicate source, Literal.Match literal, boolean aggregated) {
    Predicate target() {
      return literal.atom().predicate();
    }

    @Override
    public String toString() {
      return source.name()
          + (aggregated ? " aggregates " : " needs ")
          + (target().isHidden() ? literal : (literal.negated() ? "not " : "") + target().name());
    }
  }

  private List<Edge> edgesFrom(Predicate predicate) {
    List<Edge> edges = new ArrayList<>();
    for (Rule rule : rulesOf(predicate)) {
      List<Literal.Match> aggregated =
          rule.body().aggregates().stream()
              .flatMap(each -> each.body().matches().stream())
              .toList();
      rule.body()
          .matches()
          .forEach(match -> edges.add(new Edge(predicate, match, aggregated.contains(match))));
    }
    return edges;
  }

  /** Reports the shortest cycle through a negation, found by breadth-first search. */
  private Diagnostic cycleThrough(Edge negation) {
    Map<Predicate, Edge> reachedBy = new HashMap<>(Map.of(negation.target(), negation));
    Deque<Predicate> pending = new ArrayDeque<>(List.of(negation.target()));
    while (!reachedBy.containsKey(negation.source())) {
      for (Edge edge : edgesFrom(pending.remove())) {
        if (reachedBy.putIfAbsent(edge.target(), edge) == null) {
          pending.add(edge.target());
        }
      }
    }
    Deque<String> cycle = new ArrayDeque<>();
    Predicate at = negation.source();
    do {
      Edge edge = requireNonNull(reachedBy.get(at));
      if (!edge.source().isHidden()) {
        cycle.push(edge.toString());
      }
      at = edge.source();
    } while (!at.equals(negation.source()));
    if (negation.target().isHidden()) {
      return Diagnostic.error(
          "time-cycle",
          negation.literal().span(),
          at.name()
              + " depends on its own past: "
              + Prose.shortened(String.join(", ", cycle), 1000),
          "break the cycle with a handler, which can `tell` and `retract`: `on "
              + negation.literal()
              + " -> …`");
    }
    if (negation.aggregated()) {
      return Diagnostic.error(
          "aggregate-cycle",
          negation.literal().span(),
          at.name()
              + " depends on an aggregate of itself: "
              + Prose.shortened(String.join(", ", cycle), 1000),
          "break the cycle: an aggregate may only name predicates that do not depend on the rule's head");
    }
    return Diagnostic.error(
        "negation-cycle",
        negation.literal().span(),
        at.name()
            + " depends on its own negation: "
            + Prose.shortened(String.join(", ", cycle), 1000),
        (negation.literal().span().file().toLowerCase(Locale.ROOT).endsWith(".iris")
                ? "Coda does not support local stratification, so "
                : "")
            + "break the cycle: `not` may only name predicates that do not depend on the rule's head");
  }
}
