package coda.context.engine;

import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Sideways information passing: the literals of a body that come before a call, and the variables
 * to which they give values.
 */
final class SidewaysBindings {
  private final List<Literal> literals = new ArrayList<>();
  final Set<String> bound = new HashSet<>();

  /** The bound variables that take few values, as they come from constants and not from a join. */
  private final Set<String> few = new HashSet<>();

  /** Whether the literals may depend on the answers of the rule that they are in. */
  boolean cyclic;

  SidewaysBindings copy() {
    SidewaysBindings copy = new SidewaysBindings();
    copy.literals.addAll(literals);
    copy.bound.addAll(bound);
    copy.few.addAll(few);
    copy.cyclic = cyclic;
    return copy;
  }

  /** Adds an atom, of which some columns have few values. */
  void add(Atom atom, List<Integer> fewColumns) {
    literals.add(new Literal.Match(atom, false));
    for (int column = 0; column < atom.arguments().size(); column++) {
      if (atom.arguments().get(column) instanceof Term.Variable variable) {
        bound.add(variable.name());
        if (fewColumns.contains(column)) {
          few.add(variable.name());
        }
      }
    }
  }

  /** Adds a comparison, if it can be solved here. */
  void offer(Literal.Compare compare) {
    Term.Variable target = BoundVariables.assignedBy(compare, bound);
    if (target != null) {
      bound.add(target.name());
      if (BoundVariables.assignedBy(compare, few) != null) {
        few.add(target.name());
      }
    }
    if (compare.leaves().stream().allMatch(leaf -> BoundVariables.isKnown(leaf, bound))) {
      literals.add(compare);
    }
  }

  List<Integer> boundColumns(Atom atom) {
    return columnsKnown(atom, bound);
  }

  List<Integer> fewColumns(Atom atom) {
    return columnsKnown(atom, few);
  }

  private static List<Integer> columnsKnown(Atom atom, Set<String> variables) {
    return IntStream.range(0, atom.arguments().size())
        .filter(column -> BoundVariables.isKnown(atom.arguments().get(column), variables))
        .boxed()
        .toList();
  }

  /** Returns the rule that derives a demand from these literals. */
  Rule demanding(Atom demand) {
    return new Rule(demand, new Goal(List.copyOf(literals), demand.span()));
  }
}
