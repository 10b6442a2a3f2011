package coda.analysis.contexts;

import coda.context.syntax.Atom;
import coda.context.syntax.Binding;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** One version of a rule, for one bound and one pick of splits. See {@link BoundRules}. */
final class RuleVersion {
  private final Rule rule;
  private final Bound bound;
  private final BoundRules rules;
  private final List<Literal> body = new ArrayList<>();

  /** The variables that the original rule binds, and those of them that have a value here. */
  private final Set<String> bindable;

  private final Set<String> known = new HashSet<>();
  private final Set<String> knownFromAtoms = new HashSet<>();

  RuleVersion(Rule rule, Bound bound, BoundRules rules) {
    this.rule = rule;
    this.bound = bound;
    this.rules = rules;
    this.bindable = new HashSet<>(Binding.boundVariables(rule.body()));
  }

  /** Builds the body, or returns false if this version can derive nothing that is sure. */
  boolean build(List<Literal.Match> inexactAtoms, List<BitSet> splits) {
    List<Literal> comparisons = new ArrayList<>();
    for (Literal literal : rule.body().literals()) {
      int inexact = inexactAtoms.indexOf(literal);
      if (inexact >= 0) {
        Atom atom = inexactAtoms.get(inexact).atom();
        if (bound == Bound.LOWER && !untested(atom, splits.get(inexact))) {
          return false;
        }
        body.add(new Literal.Match(BoundRules.project(atom, bound, splits.get(inexact)), false));
      } else if (literal instanceof Literal.Compare) {
        comparisons.add(literal);
      } else if (!literal.negated()) {
        body.add(literal);
      }
    }
    knownFromAtoms.addAll(Binding.boundVariables(body()));
    body.addAll(comparisons);
    known.addAll(Binding.boundVariables(body()));
    body.removeIf(literal -> !literal.variables().stream().allMatch(v -> known.contains(v.name())));
    rule.body().matches().stream()
        .filter(Literal::negated)
        .forEach(match -> addNegation(match.atom()));
    return true;
  }

  /** Tells whether any values in some columns of a positive atom would do. */
  private boolean untested(Atom atom, BitSet columns) {
    List<Literal> tests =
        rule.body().literals().stream()
            .filter(l -> l instanceof Literal.Compare || !l.negated())
            .toList();
    return columns.stream().allMatch(i -> standsAlone(atom.arguments().get(i), tests));
  }

  private static boolean standsAlone(Term term, List<Literal> among) {
    return term instanceof Term.Wildcard
        || (term instanceof Term.Variable variable
            && among.stream()
                    .flatMap(l -> l.variables().stream())
                    .filter(v -> v.name().equals(variable.name()))
                    .count()
                == 1);
  }

  /**
   * A negation surely holds if nothing that may hold could match it. It may hold unless something
   * that surely holds is sure to match it.
   */
  private void addNegation(Atom written) {
    Atom atom = written.map(term -> isUnknown(term) ? new Term.Wildcard(term.span()) : term);
    if (bound == Bound.UPPER && !atom.equals(written)) {
      return;
    }
    if (!rules.isInexact(atom.predicate())) {
      body.add(new Literal.Match(atom, true));
      return;
    }
    for (BitSet unknown : rules.splitsOf(bound.opposite(), atom.predicate())) {
      if (bound == Bound.LOWER
          || unknown.stream().allMatch(i -> isWildcard(atom.arguments().get(i)))) {
        // Each copy quantifies over variables of its own.
        String copy = " " + body.size();
        Atom renamed =
            atom.map(
                t ->
                    t instanceof Term.Variable v && !known.contains(v.name())
                        ? new Term.Variable(v.name() + copy, false, v.span())
                        : t);
        body.add(new Literal.Match(BoundRules.project(renamed, bound.opposite(), unknown), true));
      }
    }
  }

  private boolean isWildcard(Term term) {
    return standsAlone(term, rule.body().literals());
  }

  private boolean isUnknown(Term term) {
    return term instanceof Term.Variable v
        && bindable.contains(v.name())
        && !known.contains(v.name());
  }

  /**
   * Returns the columns of the head that have no value. The upper bound may have lost the test that
   * ends a recursion, so there it forgets what a recursion computes.
   */
  BitSet unknownInHead(boolean recursive) {
    Set<String> kept = recursive && bound == Bound.UPPER ? knownFromAtoms : known;
    BitSet unknown = new BitSet();
    for (int i = 0; i < rule.head().arguments().size(); i++) {
      unknown.set(i, !Binding.isKnown(rule.head().arguments().get(i), kept));
    }
    return unknown;
  }

  Goal body() {
    return new Goal(body, rule.body().span());
  }
}
