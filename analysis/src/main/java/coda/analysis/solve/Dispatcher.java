package coda.analysis.solve;

import coda.analysis.contexts.Context;
import coda.analysis.contexts.Selector;
import coda.lang.history.Case;
import coda.lang.history.Equation;
import coda.lang.history.Variation;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Dispatches over a variation in one context. A variation may be defined in terms of itself, so
 * "may select nothing" is a least fixed point.
 */
final class Dispatcher {
  /** A rejection shows at most this many of the variations that were appended. */
  private static final int MAX_MISSES = 20;

  final Set<Case> selected = new LinkedHashSet<>();
  private final Selector selector;
  private final Context context;
  private final Map<Equation<Variation>, List<Miss>> misses = new HashMap<>();
  private final Set<Equation<Variation>> visited = new HashSet<>();
  private final Set<Equation<Variation>> assumedSafe = new HashSet<>();

  Dispatcher(Selector selector, Context context) {
    this.selector = selector;
    this.context = context;
  }

  /**
   * Collects the cases that may be selected. Returns one list of cases that may all fail, or null.
   */
  @Nullable List<Miss> dispatch(Variation variation) {
    while (true) {
      visited.clear();
      assumedSafe.clear();
      List<Miss> missed = visit(variation);
      if (assumedSafe.stream().noneMatch(misses::containsKey)) {
        return missed;
      }
    }
  }

  private @Nullable List<Miss> visit(Variation variation) {
    if (variation instanceof Variation.Cases block) {
      Selector.Selection selection = selector.select(block.cases(), true, context);
      selected.addAll(selection.selected());
      return selection.missed() == null ? null : List.of(new Miss(block, selection.missed()));
    }
    if (variation instanceof Variation.Append append) {
      List<Miss> first = visit(append.first());
      List<Miss> second = first == null ? null : visit(append.second());
      return first == null || second == null
          ? null
          : Stream.concat(first.stream(), second.stream()).distinct().limit(MAX_MISSES).toList();
    }
    if (variation instanceof Variation.Named named) {
      return visit(named.equation());
    }
    List<Miss> any = null;
    for (Variation option : ((Variation.OneOf) variation).options()) {
      List<Miss> missed = visit(option);
      any = any == null ? missed : any;
    }
    return any;
  }

  private @Nullable List<Miss> visit(Equation<Variation> equation) {
    if (visited.add(equation)) {
      List<Miss> missed = visit(equation.body());
      if (missed != null) {
        misses.putIfAbsent(equation, missed);
      }
    } else if (!misses.containsKey(equation)) {
      assumedSafe.add(equation);
    }
    return misses.get(equation);
  }
}
