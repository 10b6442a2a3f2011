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
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the constants at which to cut a column that may hold many values.
 *
 * <p>It is a union-find over columns and variables: those that a value can pass between form one
 * {@link ColumnFamily}. A family is cut at each constant that any member is compared with, so each
 * such comparison has one outcome within a region. More cuts are never wrong.
 */
public final class CutPoints {
  /** A region has at most this many {@linkplain Spot symbols}. */
  public static final int MAX_SYMBOLS = 2;

  /** A joined column lends its values as cuts if it has no more facts than this. */
  private static final int MAX_LENT = 256;

  /** The same, for a column that code puts values into. */
  private static final int MAX_LENT_TO_CODE = 10_000;

  private final Map<Object, ColumnFamily> families = new HashMap<>();
  private final IdentityHashMap<Goal, Object> scopes = new IdentityHashMap<>();
  private final java.util.function.Predicate<Fact> isIgnored;
  private int version;

  /** Takes a test for the stated facts whose own values are of no interest. */
  public CutPoints(java.util.function.Predicate<Fact> isIgnored) {
    this.isIgnored = isIgnored;
  }

  /** Returns a number that grows whenever some family is cut differently. */
  public int version() {
    return version;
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
    Set<String> matched = new HashSet<>();
    body.aggregates().forEach(aggregate -> noteCounted(database, aggregate));
    for (Literal literal : flattened(body)) {
      if (literal instanceof Literal.Match match) {
        atom(database, match.atom(), body, splices);
        match.variables().stream()
            .filter(variable -> !matched.add(variable.name()))
            .forEach(variable -> ofVariable(body, variable.name()).mixed = true);
      } else {
        compare((Literal.Compare) literal, body, splices);
      }
    }
    if (head != null) {
      atom(database, head, body, splices);
    }
  }

  /**
   * No cut says how many values a region holds, so the columns that an aggregate ranges over are
   * mixed.
   */
  private void noteCounted(Database database, Literal.Aggregate aggregate) {
    for (Literal.Match match : aggregate.body().matches()) {
      List<Term> arguments = match.atom().arguments();
      for (int i = 0; i < arguments.size(); i++) {
        if (arguments.get(i) instanceof Term.Variable
            || arguments.get(i) instanceof Term.Wildcard) {
          ofColumn(database, match.atom().predicate(), i).mixed = true;
        }
      }
    }
  }

  /**
   * Returns the literals of a goal, with the body of each aggregate in its place. A least or a
   * greatest is also compared with its term.
   */
  private static List<Literal> flattened(Goal goal) {
    List<Literal> literals = new ArrayList<>();
    for (Literal literal : goal.literals()) {
      if (literal instanceof Literal.Aggregate aggregate) {
        literals.addAll(flattened(aggregate.body()));
        if (aggregate.function().selects()) {
          literals.add(
              new Literal.Compare(
                  Literal.Comparison.AT_MOST, aggregate.result(), aggregate.term(), false));
        }
      } else {
        literals.add(literal);
      }
    }
    return literals;
  }

  /** Puts each splice of a goal in the family of the column or the variable that it meets. */
  public void addSplices(Database database, Goal goal) {
    for (Literal literal : flattened(goal)) {
      if (literal instanceof Literal.Match match) {
        List<Term> arguments = match.atom().arguments();
        for (int i = 0; i < arguments.size(); i++) {
          if (arguments.get(i) instanceof Term.Splice splice) {
            merge(ofSplice(splice), ofColumn(database, match.atom().predicate(), i));
          }
        }
      } else {
        Literal.Compare compare = (Literal.Compare) literal;
        meet(goal, compare.left(), compare.right(), compare.comparison());
        meet(goal, compare.right(), compare.left(), compare.comparison());
      }
    }
  }

  private void meet(Goal goal, Term side, Term other, Literal.Comparison comparison) {
    if (side instanceof Term.Splice splice) {
      if (other instanceof Term.Variable variable) {
        merge(ofSplice(splice), ofVariable(goal, variable.name()));
      } else if (other instanceof Term.Splice second) {
        merge(ofSplice(splice), ofSplice(second));
      } else {
        constantsOf(other, any -> List.of()).forEach(cut -> cutAt(ofSplice(splice), cut));
      }
      ofSplice(splice).ordered |= comparison.orders();
    }
  }

  /**
   * Adds the cuts that a goal needs once its splices have values. With 20 for {@code $limit},
   * {@code T > $limit + 1} needs one at 21.
   */
  public void addInstance(Goal goal, Goal instance) {
    for (Literal literal : flattened(instance)) {
      if (literal instanceof Literal.Compare compare && compare.computes() && isDirect(compare)) {
        ColumnFamily family = ofVariable(goal, compare.variables().get(0).name());
        constantsOf(otherSide(compare), splice -> List.of()).forEach(cut -> cutAt(family, cut));
      }
    }
  }

  private void atom(
      Database database, Atom atom, Goal scope, Function<Term.Splice, List<Constant>> splices) {
    for (int i = 0; i < atom.arguments().size(); i++) {
      Term argument = atom.arguments().get(i);
      ColumnFamily column = ofColumn(database, atom.predicate(), i);
      if (argument instanceof Term.Variable variable) {
        merge(column, ofVariable(scope, variable.name()));
      } else {
        constantsOf(argument, splices).forEach(cut -> cutAt(column, cut));
      }
    }
  }

  private void compare(
      Literal.Compare compare, Goal scope, Function<Term.Splice, List<Constant>> splices) {
    List<String> variables = compare.variables().stream().map(Term.Variable::name).toList();
    Term other = otherSide(compare);
    if (!compare.computes()) {
      variables.forEach(
          variable -> merge(ofVariable(scope, variable), ofVariable(scope, variables.get(0))));
    }
    if (isDirect(compare)) {
      constantsOf(other, splices).forEach(cut -> cutAt(ofVariable(scope, variables.get(0)), cut));
    }
    boolean decided =
        isDirect(compare)
            && (other.isLeaf() || other.leaves().stream().noneMatch(Term.Splice.class::isInstance));
    for (String variable : variables) {
      ofVariable(scope, variable).ordered |= compare.comparison().orders();
      ofVariable(scope, variable).mixed |= !decided;
    }
  }

  /** Tells whether one side is a variable, and the other has none. */
  private static boolean isDirect(Literal.Compare compare) {
    return compare.variables().size() == 1
        && (compare.left() instanceof Term.Variable || compare.right() instanceof Term.Variable);
  }

  private static Term otherSide(Literal.Compare compare) {
    return compare.left() instanceof Term.Variable ? compare.right() : compare.left();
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

  /** Cuts a family at a constant, and tells whether that is new. */
  public boolean cutAt(ColumnFamily family, Constant cut) {
    boolean added = family.root().cuts.add(cut);
    version += added ? 1 : 0;
    return added;
  }

  public void removeCuts(ColumnFamily family, Collection<Constant> cuts) {
    cuts.forEach(family.root().cuts::remove);
    version++;
  }

  /** Gives each region of a family at least a number of symbols, up to {@link #MAX_SYMBOLS}. */
  public void needSymbols(ColumnFamily family, int count) {
    ColumnFamily root = family.root();
    if (root.symbols < Math.min(count, MAX_SYMBOLS)) {
      root.symbols = Math.min(count, MAX_SYMBOLS);
      version++;
    }
  }

  /** Notes that code puts values into a family. */
  public ColumnFamily spliced(ColumnFamily family) {
    version += family.root().spliced ? 0 : 1;
    family.root().spliced = true;
    return family.root();
  }

  /** Returns a family that is ready to be cut: it has the values of the facts that it may meet. */
  public ColumnFamily completed(ColumnFamily member) {
    ColumnFamily family = member.root();
    if (family.mixed || family.spliced) {
      for (ColumnFamily.Column column : family.unlent) {
        List<Fact> facts = column.owner().statedFacts(column.predicate());
        if (facts.size() <= (family.spliced ? MAX_LENT_TO_CODE : MAX_LENT)) {
          facts.stream()
              .filter(isIgnored.negate())
              .forEach(fact -> cutAt(family, fact.values().get(column.index())));
        }
      }
      family.unlent.clear();
    }
    return family;
  }

  public ColumnFamily ofColumn(Database database, Predicate predicate, int index) {
    ColumnFamily.Column column =
        new ColumnFamily.Column(database.ownerOf(predicate), predicate, index);
    boolean isNew = !families.containsKey(column);
    ColumnFamily family = familyOf(column);
    if (isNew) {
      family.unlent.add(column);
    }
    return family;
  }

  /** Returns the family of a variable of the very goal that was added. */
  public ColumnFamily ofVariable(Goal goal, String name) {
    return familyOf(List.of(scopes.computeIfAbsent(goal, key -> new Object()), name));
  }

  public ColumnFamily ofSplice(Term.Splice splice) {
    return ofCode(splice.span());
  }

  /** Returns the family of something in the code that has values. */
  public ColumnFamily ofCode(Object source) {
    return spliced(familyOf(source));
  }

  private ColumnFamily familyOf(Object member) {
    return families.computeIfAbsent(member, key -> new ColumnFamily(families.size())).root();
  }

  /** Makes two families one, by union by size. */
  public void merge(ColumnFamily one, ColumnFamily other) {
    ColumnFamily a = one.root();
    ColumnFamily b = other.root();
    if (a.unlent.size() + a.cuts.size() < b.unlent.size() + b.cuts.size()) {
      merge(b, a);
    } else if (a != b) {
      a.cuts.addAll(b.cuts);
      a.unlent.addAll(b.unlent);
      a.ordered |= b.ordered;
      a.mixed |= b.mixed;
      a.spliced |= b.spliced;
      a.symbols = Math.max(a.symbols, b.symbols);
      b.parent = a;
      version++;
    }
  }
}
