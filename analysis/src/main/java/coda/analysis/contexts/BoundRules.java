package coda.analysis.contexts;

import coda.context.Span;
import coda.context.check.RuleGraph;
import coda.context.syntax.Atom;
import coda.context.syntax.Binding;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Rewrites rules over inexact facts as plain Datalog that computes a lower and an upper bound.
 *
 * <p>Each inexact predicate is split by bound, and by which of its columns are unknown. A rule gets
 * one version for each way to pick a split for its positive atoms. In the lower bound an unknown
 * value is some value that passes no test; in the upper bound it passes every test. A negation
 * reads the opposite bound.
 */
final class BoundRules {
  /** Stands for a computed splice. It has one fact, whose one column is unknown. */
  static final Predicate SOME_VALUE = new Predicate("some value", 1);

  /** A body with more inexact atoms is cut into rules, since versions multiply. */
  private static final int MAX_INEXACT_ATOMS = 3;

  private record Split(Bound bound, Predicate predicate) {}

  private final Set<Predicate> inexact = new HashSet<>();
  private final Map<Split, Set<BitSet>> splits = new HashMap<>();
  private int helpers;

  /** Declares that a predicate may have stated facts with some columns unknown. */
  void allow(Predicate predicate, BitSet unknown) {
    inexact.add(predicate);
    for (Bound bound : Bound.values()) {
      splitsOf(bound, predicate).add(unknown);
    }
  }

  boolean isInexact(Predicate predicate) {
    return inexact.contains(predicate);
  }

  /** Rewrites those rules of a program that depend on inexact facts. */
  List<Rule> rewrite(RuleGraph program) {
    List<Rule> rewritten = new ArrayList<>();
    for (List<Predicate> stratum : program.strata()) {
      List<Rule> rules = stratum.stream().flatMap(p -> program.rulesOf(p).stream()).toList();
      if (stratum.stream().anyMatch(this::isInexact)
          || rules.stream()
              .flatMap(r -> r.body().predicates().stream())
              .anyMatch(this::isInexact)) {
        rewritten.addAll(rewriteStratum(stratum, rules));
      }
    }
    return rewritten;
  }

  /** Rewrites the rules of mutually recursive predicates, until no new split appears. */
  List<Rule> rewriteStratum(List<Predicate> stratum, List<Rule> original) {
    stratum.forEach(predicate -> allow(predicate, new BitSet()));
    List<Rule> rules = new ArrayList<>();
    original.forEach(rule -> shorten(rule, rules));
    boolean recursive =
        original.stream().anyMatch(r -> !Collections.disjoint(r.body().predicates(), stratum));
    while (true) {
      List<Rule> versions = new ArrayList<>();
      boolean grew = false;
      for (Rule rule : rules) {
        for (Bound bound : Bound.values()) {
          grew |= addVersions(rule, bound, recursive, versions);
        }
      }
      if (!grew) {
        return versions;
      }
    }
  }

  private void shorten(Rule rule, List<Rule> into) {
    List<Literal> body = new ArrayList<>(rule.body().literals());
    Span span = rule.body().span();
    for (List<Literal.Match> atoms = inexactAtoms(body);
        atoms.size() > MAX_INEXACT_ATOMS;
        atoms = inexactAtoms(body)) {
      Goal pair = new Goal(List.copyOf(atoms.subList(0, 2)), span);
      body.removeAll(pair.literals());
      Set<String> used = new HashSet<>();
      new Goal(body, span).variables().forEach(variable -> used.add(variable.name()));
      Goal.of(rule.head()).variables().forEach(variable -> used.add(variable.name()));
      List<Term> shared =
          Binding.boundVariables(pair).stream()
              .filter(used::contains)
              .<Term>map(name -> new Term.Variable(name, false, span))
              .toList();
      Atom helper = new Atom("helper " + helpers++, shared, span);
      inexact.add(helper.predicate());
      into.add(new Rule(helper, pair));
      body.add(0, new Literal.Match(helper, false));
    }
    into.add(new Rule(rule.head(), new Goal(body, span)));
  }

  private List<Literal.Match> inexactAtoms(List<Literal> body) {
    List<Literal.Match> atoms = new ArrayList<>();
    for (Literal literal : body) {
      if (literal instanceof Literal.Match match
          && !match.negated()
          && isInexact(match.atom().predicate())) {
        atoms.add(match);
      }
    }
    return atoms;
  }

  /** Adds the versions of a rule for one bound, and tells whether its head has a new split. */
  private boolean addVersions(Rule rule, Bound bound, boolean recursive, List<Rule> into) {
    List<Literal.Match> atoms = inexactAtoms(rule.body().literals());
    boolean grew = false;
    for (List<BitSet> picked :
        Products.of(atoms.stream().map(a -> splitsOf(bound, a.atom().predicate())).toList())) {
      RuleVersion version = new RuleVersion(rule, bound, this);
      if (version.build(atoms, picked)) {
        BitSet unknown = version.unknownInHead(recursive);
        grew |= splitsOf(bound, rule.head().predicate()).add(unknown);
        into.add(new Rule(project(rule.head(), bound, unknown), version.body()));
      }
    }
    return grew;
  }

  Set<BitSet> splitsOf(Bound bound, Predicate predicate) {
    return splits.computeIfAbsent(new Split(bound, predicate), split -> new LinkedHashSet<>());
  }

  /** Returns an atom as it reads one split of its predicate. */
  static Atom project(Atom atom, Bound bound, BitSet unknown) {
    List<Term> known =
        IntStream.range(0, atom.arguments().size())
            .filter(i -> !unknown.get(i))
            .mapToObj(atom.arguments()::get)
            .toList();
    return new Atom(bound.of(atom.predicate(), unknown), known, atom.span());
  }
}
