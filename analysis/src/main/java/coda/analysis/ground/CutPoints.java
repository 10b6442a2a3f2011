package coda.analysis.ground;

import coda.context.engine.Database;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the constants at which to cut a column that may hold many values.
 *
 * <p>It is a union-find over columns and variables: those that a value can pass between form one
 * family. A family is cut at each constant that any member is compared with, so each such
 * comparison has one outcome within a region. More cuts are never wrong.
 */
public final class CutPoints {
  /** A joined column lends its values as cuts if it has no more facts than this. */
  private static final int MAX_LENT = 256;

  private record Column(Database owner, Predicate predicate, int index) {}

  /** What is known of a family. */
  public static final class Family {
    public final SortedSet<Constant> constants = new TreeSet<>();

    /** Whether its values are compared by order. */
    public boolean ordered;

    /**
     * Whether its values meet one another or enter arithmetic, so that the cuts do not decide every
     * test.
     */
    public boolean mixed;

    private final List<Column> columns = new ArrayList<>();
    private @Nullable Family merged;
    private boolean lent;
  }

  private final Map<Object, Family> families = new HashMap<>();
  private final java.util.function.Predicate<Fact> varies;

  /** Takes a test for the stated facts whose own values are of no interest. */
  public CutPoints(java.util.function.Predicate<Fact> varies) {
    this.varies = varies;
  }

  /**
   * Adds a goal, or with its head a rule.
   *
   * @param splices gives the constants that a splice may be
   */
  public void add(
      Database database,
      @Nullable Atom head,
      Goal body,
      Function<Term.Splice, List<Constant>> splices) {
    Object scope = new Object();
    Set<String> matched = new HashSet<>();
    for (Literal literal : body.literals()) {
      if (literal instanceof Literal.Match match) {
        atom(database, match.atom(), scope, splices);
        match.variables().stream()
            .filter(variable -> !matched.add(variable.name()))
            .forEach(variable -> family(scope, variable).mixed = true);
      } else {
        compare((Literal.Compare) literal, scope, splices);
      }
    }
    if (head != null) {
      atom(database, head, scope, splices);
    }
  }

  /** Adds a value that a column may be told with. */
  public void add(Database database, Predicate predicate, int column, Constant value) {
    family(database, predicate, column).constants.add(value);
  }

  private void atom(
      Database database, Atom atom, Object scope, Function<Term.Splice, List<Constant>> splices) {
    for (int i = 0; i < atom.arguments().size(); i++) {
      Term argument = atom.arguments().get(i);
      Family column = family(database, atom.predicate(), i);
      if (argument instanceof Term.Variable variable) {
        merge(column, family(scope, variable));
      } else {
        column.constants.addAll(constantsOf(argument, splices));
      }
    }
  }

  private void compare(
      Literal.Compare compare, Object scope, Function<Term.Splice, List<Constant>> splices) {
    List<Term.Variable> variables = compare.variables();
    if (variables.isEmpty()) {
      return;
    }
    Term other = compare.left() instanceof Term.Variable ? compare.right() : compare.left();
    boolean direct =
        variables.size() == 1
            && (compare.left() instanceof Term.Variable
                || compare.right() instanceof Term.Variable);
    if (!compare.computes()) {
      variables.forEach(
          variable -> merge(family(scope, variable), family(scope, variables.get(0))));
    }
    if (direct) {
      family(scope, variables.get(0)).constants.addAll(constantsOf(other, splices));
    }
    boolean decided =
        direct
            && (other.isLeaf() || other.leaves().stream().noneMatch(Term.Splice.class::isInstance));
    for (Term.Variable variable : variables) {
      family(scope, variable).ordered |= compare.comparison().orders();
      family(scope, variable).mixed |= !decided;
    }
  }

  private static List<Constant> constantsOf(
      Term term, Function<Term.Splice, List<Constant>> splices) {
    if (term instanceof Term.Splice splice) {
      return splices.apply(splice);
    }
    RegionComparisons.Value value =
        RegionComparisons.valueOf(
            term,
            leaf -> leaf instanceof Term.Value written ? written.constant() : ValueRegion.ANY);
    return (value != null && value.value() instanceof Constant constant)
        ? List.of(constant)
        : List.of();
  }

  /** Returns the family of a column, once all has been added. */
  public Family of(Database database, Predicate predicate, int index) {
    Family family = family(database, predicate, index);
    if (family.mixed && !family.lent) {
      family.lent = true;
      for (Column column : family.columns) {
        List<Fact> facts = column.owner.statedFacts(column.predicate);
        if (facts.size() <= MAX_LENT) {
          facts.stream()
              .filter(varies.negate())
              .forEach(fact -> family.constants.add(fact.values().get(column.index)));
        }
      }
    }
    return family;
  }

  private Family family(Database database, Predicate predicate, int index) {
    Column column = new Column(database.ownerOf(predicate), predicate, index);
    return root(
        families.computeIfAbsent(
            column,
            key -> {
              Family family = new Family();
              family.columns.add(column);
              return family;
            }));
  }

  private Family family(Object scope, Term.Variable variable) {
    return root(families.computeIfAbsent(List.of(scope, variable.name()), key -> new Family()));
  }

  private static Family root(Family family) {
    return family.merged == null ? family : root(family.merged);
  }

  private static void merge(Family a, Family b) {
    if (a.columns.size() + a.constants.size() < b.columns.size() + b.constants.size()) {
      merge(b, a);
    } else if (a != b) {
      a.constants.addAll(b.constants);
      a.columns.addAll(b.columns);
      a.ordered |= b.ordered;
      a.mixed |= b.mixed;
      b.merged = a;
    }
  }
}
