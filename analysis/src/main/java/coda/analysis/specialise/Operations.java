package coda.analysis.specialise;

import coda.analysis.ground.CartesianProduct;
import coda.analysis.values.Compound;
import coda.analysis.values.MergePoint;
import coda.analysis.values.Origin;
import coda.analysis.values.ScalarOperations;
import coda.analysis.values.Shape;
import coda.analysis.values.Value;
import coda.analysis.values.ValueComparisons;
import coda.lang.core.CoreExpr;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Applies an operator that leaves the context alone. */
record Operations(Knowledge known, CoreExpr.Operation expr) {
  /** Returns the cases of the result. */
  List<Value> apply(List<Value> operands) {
    return switch (expr.operator()) {
      case TUPLE -> List.of(Compound.tuple(operands));
      case LIST -> List.of(Compound.list(operands, Compound.EMPTY_LIST));
      case CONS -> List.of(new Compound(Shape.Plain.CONS, operands));
      case APPEND_VARIATIONS -> List.of(new Compound(Shape.Plain.APPENDED, operands));
      case APPEND_LISTS -> List.of(append(operands.get(0), operands.get(1)));
      case EXCEPT -> List.of(AdviceRunner.except(operands.get(0), operands.get(1)));
      case EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST ->
          compare(operands.get(0), operands.get(1));
      default -> scalar(operands);
    };
  }

  private List<Value> scalar(List<Value> operands) {
    Origin origin = known.origin(expr.span(), null);
    List<List<Value>> members = operands.stream().map(known.splitter::members).toList();
    boolean few =
        members.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b) <= known.maxPaths();
    Set<Value> results = new LinkedHashSet<>();
    for (List<Value> each : few ? CartesianProduct.of(members) : List.of(operands)) {
      results.add(
          switch (expr.operator()) {
            case NEGATE -> ScalarOperations.negate(each.get(0), origin);
            case APPEND_STRINGS, INTERPOLATE -> ScalarOperations.concatenate(each, origin);
            default ->
                ScalarOperations.arithmetic(expr.operator(), each.get(0), each.get(1), origin);
          });
    }
    return results.stream().flatMap(result -> known.splitter.split(result).stream()).toList();
  }

  private List<Value> compare(Value left, Value right) {
    noteLiteral(left, expr.operands().get(1));
    noteLiteral(right, expr.operands().get(0));
    int orders = 0;
    List<Value> rights = known.splitter.tested(right, expr.span());
    for (Value a : known.splitter.tested(left, expr.span())) {
      for (int i = 0; i < rights.size() && ValueComparisons.complement(orders) != 0; i++) {
        orders |= ValueComparisons.orders(a, rights.get(i));
      }
    }
    int accepted = ValueComparisons.accepted(expr.operator());
    List<Value> results = new ArrayList<>();
    if ((orders & accepted) != 0) {
      results.add(Value.TRUE);
    }
    if ((orders & ~accepted) != 0) {
      results.add(Value.FALSE);
    }
    return results;
  }

  private void noteLiteral(Value value, CoreExpr other) {
    if (other instanceof CoreExpr.Literal literal) {
      known.domains.noteComparison(value, literal.value(), expr.span());
    }
  }

  /**
   * The known items of the first list stay in front. If its end is not known, any of its items may
   * follow.
   */
  private Value append(Value first, Value second) {
    List<Value> items = new ArrayList<>();
    Value rest = first;
    while (rest instanceof Compound cell && cell.shape == Shape.Plain.CONS) {
      items.add(cell.parts.get(0));
      rest = cell.parts.get(1);
    }
    if (rest instanceof Compound) {
      return Compound.list(items, second);
    }
    MergePoint point = known.mergePoint(expr.span(), Shape.Plain.CONS);
    Value whole = point.add(second);
    for (Value list : GraphAlgorithms.reachable(List.of(rest), this::tailsOf)) {
      for (Value form : known.splitter.tested(list, expr.span())) {
        if (form instanceof Compound cell && cell.shape == Shape.Plain.CONS) {
          point.add(Compound.list(List.of(cell.parts.get(0)), whole));
        } else if (form instanceof Value.Open) {
          point.add(Compound.list(List.of(Value.Open.ANY), whole));
        }
      }
    }
    return Compound.list(items, whole);
  }

  private List<Value> tailsOf(Value list) {
    return known.splitter.tested(list, expr.span()).stream()
        .flatMap(
            form ->
                form instanceof Compound cell && cell.shape == Shape.Plain.CONS
                    ? Stream.of(cell.parts.get(1))
                    : Stream.empty())
        .toList();
  }
}
