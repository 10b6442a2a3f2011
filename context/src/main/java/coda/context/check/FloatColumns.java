package coda.context.check;

import coda.context.syntax.Aggregator;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Builtin;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.context.syntax.Variability;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Infers which columns hold floats, and so which variables and operations do. The values cannot
 * tell, since {@code 2.0} and {@code 2} are one constant. It matters because arithmetic on floats
 * goes on where that on ints overflows.
 *
 * <p>An app gives the type of each column. In a host, a column holds floats if a fact, the envelope
 * or a rule puts one there, and no fact has an int there. Rules are followed to a fixpoint, with a
 * worklist.
 */
public final class FloatColumns {
  private final Map<Predicate, BitSet> columns = new HashMap<>();

  /** The columns of a host in which some fact is written with an int. */
  private final Map<Predicate, BitSet> withInts = new HashMap<>();

  /** Notes the types that an app gives a predicate. They stand whatever the host has. */
  public void add(PredicateDeclaration declaration) {
    BitSet floats = columnsOf(declaration.predicate());
    for (int i = 0; i < declaration.columns().size(); i++) {
      floats.set(i, declaration.columns().get(i) == ColumnType.FLOAT);
    }
  }

  /** Notes how the numbers of a fact are written. */
  public void add(Atom fact) {
    for (int i = 0; i < fact.arguments().size(); i++) {
      Term.Value value = (Term.Value) fact.arguments().get(i);
      if (value.writtenAsFloat()) {
        columnsOf(fact.predicate()).set(i);
      } else if (value.constant() instanceof Constant.Int) {
        withInts.computeIfAbsent(fact.predicate(), p -> new BitSet(0)).set(i);
      }
    }
  }

  /** Notes the floats that a member of an envelope allows. */
  public void add(Variability.Member member) {
    for (int i = 0; i < member.slots().size(); i++) {
      Variability.Slot slot = member.slots().get(i);
      if ((slot instanceof Variability.Range range && !range.whole())
          || (slot instanceof Variability.Fixed fixed && fixed.value() instanceof Constant.Real)) {
        columnsOf(member.predicate()).set(i);
      }
    }
  }

  /** Takes over what another database knows of a predicate, unless that is declared here. */
  public void inherit(Predicate predicate, FloatColumns owner) {
    if (!columns.containsKey(predicate)) {
      for (int i = 0; i < predicate.arity(); i++) {
        columnsOf(predicate).set(i, owner.holdsFloats(predicate, i));
      }
    }
  }

  /** Finds the columns that some rules derive floats in, and returns the rules {@link #marked}. */
  public List<Rule> infer(List<Rule> rules) {
    Map<Predicate, List<Rule>> readers = new HashMap<>();
    for (Rule rule : rules) {
      for (Predicate read : rule.body().predicates()) {
        readers.computeIfAbsent(read, p -> new ArrayList<>()).add(rule);
      }
    }
    Deque<Rule> pending = new ArrayDeque<>(rules);
    while (!pending.isEmpty()) {
      Rule rule = pending.remove();
      if (add(rule.head(), variablesOf(rule.body()))) {
        pending.addAll(readers.getOrDefault(rule.head().predicate(), List.of()));
      }
    }
    return rules.stream().map(rule -> new Rule(rule.head(), marked(rule.body()))).toList();
  }

  /** Tells whether a head has a float in a column that had none. */
  private boolean add(Atom head, Set<String> variables) {
    boolean grew = false;
    for (int i = 0; i < head.arguments().size(); i++) {
      if (isFloat(head.arguments().get(i), variables) && !has(columns, head.predicate(), i)) {
        columnsOf(head.predicate()).set(i);
        grew = true;
      }
    }
    return grew;
  }

  /**
   * Returns the variables of a goal that a column of floats binds, or that are assigned a float.
   */
  public Set<String> variablesOf(Goal goal) {
    return variablesOf(goal, Set.of(), Set.of());
  }

  private Set<String> variablesOf(Goal goal, Set<String> given, Set<String> givenFloats) {
    Set<String> floats = new HashSet<>(givenFloats);
    Set<String> bound = new HashSet<>(given);
    List<Literal> rest = new ArrayList<>();
    for (Literal literal : goal.literals()) {
      if (literal instanceof Literal.Compare || literal instanceof Literal.Aggregate) {
        rest.add(literal);
      } else if (literal instanceof Literal.Match match && !match.negated()) {
        List<Term> arguments = match.atom().arguments();
        for (int i = 0; i < arguments.size(); i++) {
          if (arguments.get(i) instanceof Term.Variable variable) {
            bound.add(variable.name());
            if (holdsFloats(match.atom().predicate(), i)) {
              floats.add(variable.name());
            }
          }
        }
      }
    }
    for (boolean assigned = true; assigned; ) {
      assigned = rest.removeIf(equation -> assign(equation, bound, floats));
    }
    return floats;
  }

  private boolean assign(Literal literal, Set<String> bound, Set<String> floats) {
    Term.Variable target = BoundVariables.assignedBy(literal, bound);
    if (target == null) {
      return false;
    }
    if (assignsFloat(literal, bound, floats)) {
      floats.add(target.name());
    }
    return bound.add(target.name());
  }

  private boolean assignsFloat(Literal literal, Set<String> bound, Set<String> floats) {
    if (literal instanceof Literal.Aggregate aggregate) {
      return aggregate.function() == Aggregator.MEAN || marked(aggregate, floats).onFloats();
    }
    Literal.Compare equation = (Literal.Compare) literal;
    Term value =
        BoundVariables.isKnown(equation.left(), bound) ? equation.left() : equation.right();
    return isFloat(marked(value, floats), floats);
  }

  /**
   * Returns a goal with {@code onFloats} set on each operation and aggregate that has a float
   * operand.
   */
  public Goal marked(Goal goal) {
    boolean computes =
        goal.literals().stream()
            .anyMatch(
                literal ->
                    literal instanceof Literal.Aggregate
                        || (literal instanceof Literal.Compare compare && compare.computes()));
    return computes ? marked(goal, variablesOf(goal)) : goal;
  }

  private Goal marked(Goal goal, Set<String> variables) {
    List<Literal> literals = new ArrayList<>();
    for (Literal literal : goal.literals()) {
      if (literal instanceof Literal.Compare c) {
        literals.add(
            new Literal.Compare(
                c.comparison(),
                marked(c.left(), variables),
                marked(c.right(), variables),
                c.negated()));
      } else {
        literals.add(literal instanceof Literal.Aggregate each ? marked(each, variables) : literal);
      }
    }
    return new Goal(List.copyOf(literals), goal.span());
  }

  private Literal.Aggregate marked(Literal.Aggregate aggregate, Set<String> outer) {
    Set<String> variables = variablesOf(aggregate.body(), aggregate.groups(), outer);
    Term term = marked(aggregate.term(), variables);
    return new Literal.Aggregate(
        marked(aggregate.result(), outer),
        aggregate.function(),
        term,
        marked(aggregate.body(), variables),
        aggregate.locals(),
        aggregate.onFloats() || isFloat(term, variables),
        aggregate.negated(),
        aggregate.span());
  }

  private static Term marked(Term term, Set<String> variables) {
    if (!(term instanceof Term.Operation o)) {
      return term;
    }
    Term left = marked(o.left(), variables);
    Term right = marked(o.right(), variables);
    boolean onFloats = o.onFloats() || isFloat(left, variables) || isFloat(right, variables);
    return new Term.Operation(o.operator(), o.exact(), onFloats, left, right, o.span());
  }

  /** Takes a term that is marked. {@code /} always gives a float, and {@code div} never. */
  private static boolean isFloat(Term term, Set<String> variables) {
    if (term instanceof Term.Operation o) {
      return !o.exact()
          && o.operator() != Term.Operator.DIV
          && (o.onFloats() || o.operator() == Term.Operator.DIVIDE);
    } else if (term instanceof Term.Call call) {
      return !call.exact()
          && (call.builtin() == Builtin.MAX
              ? call.inputs().stream().anyMatch(input -> isFloat(input, variables))
              : call.builtin().result().orElse(null) == Builtin.Sort.FLOAT);
    } else if (term instanceof Term.Value value) {
      return value.writtenAsFloat();
    } else if (term instanceof Term.Splice splice) {
      return splice.isFloat();
    }
    return term instanceof Term.Variable variable && variables.contains(variable.name());
  }

  private boolean holdsFloats(Predicate predicate, int column) {
    return has(columns, predicate, column) && !has(withInts, predicate, column);
  }

  private static boolean has(Map<Predicate, BitSet> sets, Predicate predicate, int column) {
    BitSet set = sets.get(predicate);
    return set != null && set.get(column);
  }

  private BitSet columnsOf(Predicate predicate) {
    return columns.computeIfAbsent(predicate, p -> new BitSet(0));
  }
}
