package coda.context.explain;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Why-provenance: finds the proof tree with the fewest nodes.
 *
 * <p>It gathers ground instances of rules backwards from the goal, level by level. They form an
 * AND-OR graph, in which it picks the cheapest derivation as in Knuth's "A Generalization of
 * Dijkstra's Algorithm". A proof is no deeper than its size, so the search may stop once its depth
 * reaches the size of the best proof.
 */
public final class Prover {
  /**
   * Past this many instances, the best proof so far is taken. If there is none, the search starts
   * again and follows one well-founded derivation of each fact.
   */
  private static final int MAX_INSTANCES = 200_000;

  /**
   * Facts that are derived on demand have no order to follow, so their search goes on for longer.
   */
  private static final int MAX_INSTANCES_ON_DEMAND = 8 * MAX_INSTANCES;

  private record OwnedFact(Database owner, Fact fact) {}

  /** An OR node: a fact that holds, or the goal itself. */
  private static final class Node {
    final List<Instance> usedBy = new ArrayList<>();
    @Nullable Instance best;
    @Nullable List<Proof> premises;
  }

  /**
   * An AND node: a ground body that derives a node. A stated fact has no rule and an empty body.
   */
  private static final class Instance {
    final Node conclusion;
    final @Nullable Rule rule;
    final List<Literal> body;
    final List<Node> facts = new ArrayList<>();

    /** Where the body holds; null for a stated fact. */
    @Nullable Database database;

    int unproved;
    double size;

    Instance(Node conclusion, @Nullable Rule rule, List<Literal> body) {
      this.conclusion = conclusion;
      this.rule = rule;
      this.body = body;
    }
  }

  /** A rule's body as a goal whose inputs are the arguments of its head. */
  private record BackwardQuery(Goal body, PreparedGoal goal) {}

  private final Map<OwnedFact, Node> nodes = new HashMap<>();
  private final IdentityHashMap<Rule, BackwardQuery> queries = new IdentityHashMap<>();
  private final List<Instance> instances = new ArrayList<>();
  private List<OwnedFact> frontier = new ArrayList<>();

  private final IdentityHashMap<Rule, List<PreparedGoal>> linearQueries = new IdentityHashMap<>();
  private final boolean exhaustive;
  private boolean metDeferred;

  private Prover(boolean exhaustive) {
    this.exhaustive = exhaustive;
  }

  /**
   * Proves the least answer of a goal, and returns a proof for each literal. The goal must hold.
   *
   * @throws DiagnosticException on overflow, or at a limit
   */
  public static List<Proof> prove(Database database, Goal goal) {
    List<String> variables = BoundVariables.boundVariables(goal);
    List<Constant> least = requireNonNull(database.prepare(goal, variables).least(List.of()));
    Goal answered = goal.map(Substitution.of(variables, least)::apply).withNamedWildcards();
    return new Prover(true)
        .search(database, answered)
        .or(() -> new Prover(false).search(database, answered))
        .orElseThrow();
  }

  private Optional<List<Proof>> search(Database database, Goal goal) {
    Node root = new Node();
    int limit = MAX_INSTANCES;
    List<String> wildcards = BoundVariables.boundVariables(goal);
    for (List<Constant> answer : database.prepare(goal, wildcards).answers(List.of())) {
      add(
          database,
          new Instance(root, null, Substitution.of(wildcards, answer).apply(goal.literals())));
    }
    for (int depth = 1; ; depth++) {
      List<OwnedFact> level = frontier;
      frontier = new ArrayList<>();
      for (OwnedFact owned : level) {
        if (exhaustive && instances.size() > limit) {
          chooseBest();
          if (root.best != null || !metDeferred || limit >= MAX_INSTANCES_ON_DEMAND) {
            return proofsOf(root);
          }
          limit *= 2;
        }
        expand(owned);
      }
      if (frontier.isEmpty() || Integer.bitCount(depth) == 1) {
        chooseBest();
        if (frontier.isEmpty() || (root.best != null && root.best.size <= depth + 1)) {
          return proofsOf(root);
        }
      }
    }
  }

  private static Optional<List<Proof>> proofsOf(Node root) {
    return root.best == null ? Optional.empty() : Optional.of(premises(root));
  }

  private void expand(OwnedFact owned) {
    Node node = requireNonNull(nodes.get(owned));
    if (owned.owner.isStated(owned.fact)) {
      instances.add(new Instance(node, null, List.of()));
      return;
    }
    if (exhaustive && owned.owner.isDeferred(owned.fact.predicate())) {
      expandOnDemand(owned, node);
      return;
    }
    for (Rule rule : owned.owner.rules().rulesOf(owned.fact.predicate())) {
      for (List<Literal> body : bodies(owned, rule)) {
        if (exhaustive || isWellFounded(owned, body)) {
          add(owned.owner, new Instance(node, owned.owner.asWritten(rule), body));
          if (!exhaustive) {
            return;
          }
        }
      }
    }
  }

  /**
   * Expands a fact of a relation that is too large to have whole. It looks only for linear proofs,
   * and at recursive rules only if no exit rule derives the fact. So it demands little more than
   * the goal did.
   */
  private void expandOnDemand(OwnedFact owned, Node node) {
    metDeferred = true;
    List<Rule> rules = owned.owner.rules().rulesOf(owned.fact.predicate());
    int before = instances.size();
    for (boolean exits : List.of(true, false)) {
      for (Rule rule : rules) {
        if (LinearUnfolding.isExit(rule) == exits) {
          linearBodies(owned, rule, rules)
              .forEach(
                  body -> add(owned.owner, new Instance(node, owned.owner.asWritten(rule), body)));
        }
      }
      if (instances.size() > before) {
        return;
      }
    }
  }

  private List<List<Literal>> linearBodies(OwnedFact owned, Rule rule, List<Rule> siblings) {
    Goal body = rule.body().withNamedWildcards();
    return linearQueries
        .computeIfAbsent(
            rule,
            r ->
                LinearUnfolding.bodiesOf(new Rule(rule.head(), body), siblings).stream()
                    .map(linear -> askedBackward(owned.owner, rule.head(), linear, body))
                    .toList())
        .stream()
        .flatMap(goal -> instancesOf(body, goal, owned.fact.values()).stream())
        .toList();
  }

  private static boolean isWellFounded(OwnedFact owned, List<Literal> body) {
    return body.stream()
        .allMatch(
            literal ->
                !(literal instanceof Literal.Match match)
                    || match.negated()
                    || owned.owner.precedes(match.atom().toFact(), owned.fact));
  }

  /**
   * Returns each instance of a rule's body that derives a fact. A rule that counts is first tried
   * backwards, which needs no scan.
   */
  private List<List<Literal>> bodies(OwnedFact owned, Rule rule) {
    BackwardQuery query = queries.computeIfAbsent(rule, r -> backwardQuery(owned.owner, r));
    if (rule.body().literals().stream()
        .anyMatch(literal -> literal instanceof Literal.Compare compare && compare.computes())) {
      Optional<Goal> counted =
          HeadUnifier.bodyFor(
              new Rule(rule.head(), query.body), Atom.of(owned.fact, rule.head().span()));
      List<List<Literal>> found =
          counted
              .map(
                  body ->
                      instancesOf(
                          body,
                          owned.owner.prepare(body, BoundVariables.boundVariables(body)),
                          List.of()))
              .orElse(List.of());
      if (found.stream().anyMatch(body -> isWellFounded(owned, body))) {
        return found;
      }
    }
    return instancesOf(query.body, query.goal, owned.fact.values());
  }

  private static List<List<Literal>> instancesOf(
      Goal body, PreparedGoal goal, List<Constant> inputs) {
    List<String> variables = BoundVariables.boundVariables(body);
    return goal.answers(inputs).stream()
        .map(answer -> Substitution.of(variables, answer).apply(body.literals()))
        .toList();
  }

  private static BackwardQuery backwardQuery(Database database, Rule rule) {
    Goal body = rule.body().withNamedWildcards();
    return new BackwardQuery(body, askedBackward(database, rule.head(), body, body));
  }

  /** Prepares a goal whose inputs are a head's arguments, and whose answers instantiate a body. */
  private static PreparedGoal askedBackward(Database database, Atom head, Goal goal, Goal body) {
    List<Literal> literals = new ArrayList<>();
    for (Term argument : head.arguments()) {
      Term input = new Term.Splice(literals.size(), argument.span());
      literals.add(new Literal.Compare(Literal.Comparison.EQUAL, argument, input, false));
    }
    literals.addAll(goal.literals());
    List<String> variables = BoundVariables.boundVariables(body);
    return database.prepare(new Goal(literals, body.span()), variables);
  }

  private void add(Database database, Instance instance) {
    instance.database = database;
    instances.add(instance);
    for (Literal literal : instance.body) {
      if (literal instanceof Literal.Match match && !match.negated()) {
        OwnedFact owned =
            new OwnedFact(database.ownerOf(match.atom().predicate()), match.atom().toFact());
        if (!nodes.containsKey(owned)) {
          frontier.add(owned);
        }
        Node fact = nodes.computeIfAbsent(owned, k -> new Node());
        fact.usedBy.add(instance);
        instance.facts.add(fact);
      }
    }
  }

  /**
   * Knuth's algorithm: an instance is ready once its premises are proved, and the smallest ready
   * one settles its conclusion.
   */
  private void chooseBest() {
    Queue<Instance> ready = new PriorityQueue<>(Comparator.comparingDouble(i -> i.size));
    for (Instance instance : instances) {
      instance.conclusion.best = null;
      instance.unproved = instance.facts.size();
      instance.size = 1 + instance.body.size() - instance.facts.size();
      if (instance.unproved == 0) {
        ready.add(instance);
      }
    }
    while (!ready.isEmpty()) {
      Instance instance = ready.remove();
      if (instance.conclusion.best == null) {
        instance.conclusion.best = instance;
        for (Instance user : instance.conclusion.usedBy) {
          user.size += instance.size;
          if (--user.unproved == 0) {
            ready.add(user);
          }
        }
      }
    }
  }

  /**
   * A fact that is used twice shares one list of premises, so the result is no larger than the
   * search.
   */
  private static List<Proof> premises(Node node) {
    if (node.premises == null) {
      Instance instance = requireNonNull(node.best);
      Iterator<Node> facts = instance.facts.iterator();
      List<Proof> proofs = new ArrayList<>();
      for (Literal literal : instance.body) {
        if (literal instanceof Literal.Match && !literal.negated()) {
          Node fact = facts.next();
          proofs.add(new Proof(literal, requireNonNull(fact.best).rule, premises(fact)));
        } else if (literal instanceof Literal.Aggregate aggregate) {
          proofs.add(
              new Proof(
                  literal,
                  null,
                  List.of(),
                  Breakdown.of(requireNonNull(instance.database), aggregate)));
        } else {
          proofs.add(new Proof(literal, null, List.of()));
        }
      }
      node.premises = List.copyOf(proofs);
    }
    return node.premises;
  }
}
