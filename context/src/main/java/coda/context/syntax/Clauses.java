package coda.context.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The clauses of a file or a block, by kind and in source order.
 *
 * @param facts ground atoms
 * @param constraints goals that must never hold
 * @param queries the {@code ?-} goals
 * @param declarations the {@code system} predicates
 * @param given the predicates that each call supplies
 * @param own the {@code own} and {@code private} predicates
 * @param envelope the {@code volatile} and {@code oneof} declarations, which say how a host may
 *     change
 * @param nevers goals that must have no answer at rest. Those of a host are its policies.
 * @param outputs the predicates that an app publishes
 * @param outputShapes what a host lets apps publish. They are in its envelope too, since to one app
 *     the outputs of the others are {@code volatile}.
 */
public record Clauses(
    List<Atom> facts,
    List<Rule> rules,
    List<Goal> constraints,
    List<Goal> queries,
    List<PredicateDeclaration> declarations,
    List<PredicateDeclaration> given,
    List<OwnDeclaration> own,
    List<VariabilityRule> envelope,
    List<Goal> nevers,
    List<PredicateDeclaration> outputs,
    List<VariabilityRule> outputShapes) {

  /** Returns clauses to add to. */
  public static Clauses empty() {
    return new Clauses(
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>());
  }

  /** Returns the bodies of the rules, then the constraints, the {@code never}s and the queries. */
  public List<Goal> goals() {
    return Stream.of(rules.stream().map(Rule::body).toList(), constraints, nevers, queries)
        .flatMap(List::stream)
        .toList();
  }

  /** Returns the first declaration of each parameter that an app takes from its host. */
  public List<PredicateDeclaration> declaredParameters() {
    Set<Predicate> seen = new HashSet<>();
    return declarations.stream()
        .filter(each -> each.predicate().isParameter() && seen.add(each.predicate()))
        .toList();
  }

  /** Returns the parameters of which a host has cases. */
  public Set<Predicate> parameters() {
    return rules.stream()
        .map(rule -> rule.head().predicate())
        .filter(Predicate::isParameter)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Returns the predicates of a host's outputs. */
  public Set<Predicate> outputPredicates() {
    return outputShapes.stream()
        .flatMap(clause -> clause.pattern().members().stream())
        .map(Variability.Member::predicate)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Returns the clauses of the envelope that are about the world, and not about outputs. */
  public List<VariabilityRule> sensed() {
    Set<VariabilityRule> shapes = Collections.newSetFromMap(new IdentityHashMap<>());
    shapes.addAll(outputShapes);
    return envelope.stream().filter(clause -> !shapes.contains(clause)).toList();
  }

  /** Returns these clauses and the rules of some watches. */
  public Clauses with(List<Watch> watches) {
    Clauses all = join(List.of(this));
    all.rules.addAll(Watch.rulesOf(watches));
    return all;
  }

  /** Joins several files or blocks into one. */
  public static Clauses join(List<Clauses> parts) {
    Clauses all = empty();
    for (Clauses part : parts) {
      all.facts.addAll(part.facts);
      all.rules.addAll(part.rules);
      all.constraints.addAll(part.constraints);
      all.queries.addAll(part.queries);
      all.declarations.addAll(part.declarations);
      all.given.addAll(part.given);
      all.own.addAll(part.own);
      all.envelope.addAll(part.envelope);
      all.nevers.addAll(part.nevers);
      all.outputs.addAll(part.outputs);
      all.outputShapes.addAll(part.outputShapes);
    }
    return all;
  }

  /**
   * Returns where each predicate is first defined: by a fact, or else by a rule, or else in the
   * envelope.
   */
  public Map<Predicate, Atom> definitions() {
    Map<Predicate, Atom> first = new LinkedHashMap<>();
    facts.forEach(fact -> first.putIfAbsent(fact.predicate(), fact));
    rules.stream()
        .map(Rule::head)
        .filter(head -> !head.predicate().isParameter())
        .forEach(head -> first.putIfAbsent(head.predicate(), head));
    for (VariabilityRule rule : envelope) {
      rule.pattern()
          .members()
          .forEach(m -> first.putIfAbsent(m.predicate(), Atom.any(m.predicate(), m.span())));
    }
    return first;
  }
}
