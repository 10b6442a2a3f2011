package coda.context.engine;

import static java.util.Objects.requireNonNull;

import coda.context.engine.ChainRule.Link;
import coda.context.engine.matrix.BitMatrix;
import coda.context.engine.matrix.MatrixFixpoint;
import coda.context.engine.matrix.Operand;
import coda.context.engine.matrix.PairBatch;
import coda.context.engine.matrix.Product;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import coda.support.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/**
 * Finishes the evaluation of a stratum by multiplying Boolean matrices. It numbers the constants
 * that the rules can meet as vertices, makes a {@link Product} of each {@link ChainRule}, and hands
 * the new facts to the outputs as {@link PackedRows}.
 */
final class MatrixEvaluation {
  private final Stratum stratum;
  private final List<ChainRule> rules;
  private final ConstantTable constants;

  /** The id of each vertex, by row. */
  private final RowSet domain = new RowSet(1);

  private final int[] key = new int[1];

  /** For each atom on an input, the vertices of its link's variables in each row that matches. */
  private final IdentityHashMap<Link, IntList> matches = new IdentityHashMap<>();

  private final Map<Predicate, Operand> targets = new LinkedHashMap<>();
  private final Map<Operand, PackedRows> results = new HashMap<>();
  private long rowsRead;
  private int lastRank;

  /** The rules must be all those of the stratum that may still derive something. */
  MatrixEvaluation(Stratum stratum, List<ChainRule> rules) {
    this.stratum = stratum;
    this.rules = rules;
    this.constants = stratum.rules.get(0).head.constants;
    this.lastRank = stratum.lastRank;
  }

  /**
   * Returns false, with the outputs as they were, if joins must go on instead. That includes going
   * past the limit on facts, so that the error names the same rule however it was reached.
   */
  boolean run() {
    for (ChainRule rule : rules) {
      rule.steps().forEach(this::readInput);
      rule.conditions().forEach(this::readInput);
    }
    Map<Predicate, IntList> known = new LinkedHashMap<>();
    stratum.outputs.forEach((predicate, output) -> known.put(predicate, pairsOf(output)));
    EvaluationBudget budget = stratum.budget;
    MatrixFixpoint fixpoint =
        new MatrixFixpoint(rowsRead, budget.room(), budget::check, this::keep);
    if (!fixpoint.affords(matches.size() + known.size(), domain.size())) {
      return false;
    }
    for (Predicate predicate : known.keySet()) {
      Operand target = Operand.empty(domain.size());
      targets.put(predicate, target);
      results.put(target, new PackedRows(domain));
    }
    List<Product> products = rules.stream().map(this::product).toList();
    known.forEach((predicate, pairs) -> target(predicate).grow(matrix(pairs)));
    known.clear();
    if (!fixpoint.solve(products, new LinkedHashSet<>(targets.values()))) {
      return false;
    }
    stratum.lastRank = lastRank;
    stratum.outputs.forEach(
        (predicate, output) -> {
          PackedRows rows = requireNonNull(results.get(target(predicate)));
          output.addPacked(rows);
          budget.reserve(rows.size());
        });
    return true;
  }

  private void keep(Operand target, PairBatch batch) {
    PackedRows rows = requireNonNull(results.get(target));
    int before = rows.size();
    rows.add(batch, ++lastRank);
    stratum.deferral.notePacked(rows.size() - before);
  }

  private Operand target(Predicate predicate) {
    return requireNonNull(targets.get(predicate));
  }

  private IntList pairsOf(Relation output) {
    IntList pairs = new IntList();
    for (int row = 0; row < output.size(); row++) {
      pairs.add(vertexOf(output.cell(row, 0)));
      pairs.add(vertexOf(output.cell(row, 1)));
    }
    rowsRead += output.size();
    return pairs;
  }

  private void readInput(Link link) {
    StratumInput input =
        link.literal() instanceof Literal.Match
            ? stratum.inputs.get(link.atom().predicate())
            : null;
    if (input == null) {
      return;
    }
    List<Term> arguments = link.atom().arguments();
    int[] registers = new int[arguments.size()];
    RowPattern pattern = pattern(link.atom(), registers);
    int[] columns = link.variables().stream().mapToInt(v -> columnOf(v, link.atom())).toArray();
    IntList vertices = new IntList();
    input.relation.forEachTuple(
        tuple -> {
          stratum.budget.countScan();
          if (pattern.match(tuple, registers)) {
            for (int column : columns) {
              vertices.add(vertexOf(tuple[column]));
            }
            if (columns.length == 0 && vertices.isEmpty()) {
              // An atom that shares no variable only needs a mark that it holds.
              vertices.add(0);
            }
          }
        });
    rowsRead += input.relation.count();
    matches.put(link, vertices);
  }

  /** Each column has a register, and this puts the constants in theirs. */
  private RowPattern pattern(Atom atom, int[] registers) {
    IntList binds = new IntList();
    IntList testColumns = new IntList();
    IntList testRegisters = new IntList();
    for (int column = 0; column < registers.length; column++) {
      Term term = atom.arguments().get(column);
      if (term instanceof Term.Value value) {
        registers[column] = constants.idOf(value.constant());
        testColumns.add(column);
        testRegisters.add(column);
      } else if (term instanceof Term.Variable variable) {
        int first = columnOf(variable.name(), atom);
        if (first < column) {
          binds.add(first);
          testColumns.add(column);
          testRegisters.add(first);
        }
      }
    }
    return new RowPattern(
        binds.toArray(), binds.toArray(), testColumns.toArray(), testRegisters.toArray());
  }

  private static int columnOf(String name, Atom atom) {
    int column = 0;
    while (!(atom.arguments().get(column) instanceof Term.Variable v && v.name().equals(name))) {
      column++;
    }
    return column;
  }

  private int vertexOf(int id) {
    key[0] = id;
    int vertex = domain.find(key);
    if (vertex == RowSet.NONE) {
      vertex = domain.size();
      domain.add(key);
    }
    return vertex;
  }

  private BitMatrix matrix(IntList pairs) {
    return BitMatrix.of(domain.size(), pairs);
  }

  private Product product(ChainRule rule) {
    List<Operand> factors = new ArrayList<>();
    for (Link step : rule.steps()) {
      Operand own = targets.get(step.atom().predicate());
      if (own == null) {
        factors.add(new Operand(matrix(requireNonNull(matches.remove(step)))));
      } else {
        factors.add(columnOf(step.variables().get(0), step.atom()) == 0 ? own : own.transpose());
      }
    }
    Product product = new Product(target(rule.head()), factors);
    for (Link condition : rule.conditions()) {
      List<String> variables = condition.variables();
      boolean negated = condition.literal().negated();
      int place = variables.isEmpty() ? 0 : rule.path().indexOf(variables.get(0));
      if (condition.literal() instanceof Literal.Compare compare) {
        Product.PairTest test = comparison(compare, variables);
        if (variables.size() == 2) {
          product.restrictEnds(test);
        } else {
          product.restrict(place, vertex -> test.holds(vertex, vertex));
        }
        continue;
      }
      IntList vertices = requireNonNull(matches.remove(condition));
      if (variables.size() == 2) {
        product.restrictEnds(matrix(vertices), negated);
      } else if (variables.size() == 1) {
        BitSet members = new BitSet();
        for (int i = 0; i < vertices.size(); i++) {
          members.set(vertices.get(i));
        }
        product.restrict(place, vertex -> members.get(vertex) != negated);
      } else {
        product.restrict(place, vertex -> vertices.isEmpty() == negated);
      }
    }
    return product;
  }

  private Product.PairTest comparison(Literal.Compare compare, List<String> variables) {
    return (from, to) ->
        compare.negated()
            != Arithmetic.holds(
                compare.comparison(),
                valueOf(compare.left(), variables, from, to),
                valueOf(compare.right(), variables, from, to));
  }

  private Constant valueOf(Term term, List<String> variables, int from, int to) {
    return term instanceof Term.Variable variable
        ? constants.constant(domain.cell(variable.name().equals(variables.get(0)) ? from : to, 0))
        : ((Term.Value) term).constant();
  }
}
