package coda.analysis.model;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.program.DispatchFailure;
import coda.lang.history.Case;
import coda.lang.history.Equation;
import coda.lang.history.Variation;
import coda.lang.history.VariationWalk;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * Encodes a variation as formulas. A variation may be defined in terms of itself, so the states in
 * which it selects no case are a least fixed point.
 */
final class DispatchEncoder {

  private final CaseEncoder caseEncoder;
  private final FormulaFactory formulas;
  private final Map<Equation<Variation>, Formula> missed = new HashMap<>();
  private final Set<Equation<Variation>> underWay = new HashSet<>();
  private final Map<Equation<Variation>, Map<Case, Formula>> chosen = new HashMap<>();

  DispatchEncoder(CaseEncoder caseEncoder, FormulaFactory formulas) {
    this.caseEncoder = caseEncoder;
    this.formulas = formulas;
  }

  /** Returns where a variation may have no case that holds. */
  Formula missed(Variation variation) {
    if (variation instanceof Variation.Later later) {
      return missed(triedIn(later));
    }
    if (variation instanceof Variation.Cases block) {
      return caseEncoder.select(block.cases(), true).missed();
    }
    if (variation instanceof Variation.Named named) {
      return missed(named.equation());
    }
    List<Formula> parts = VariationWalk.partsOf(variation).stream().map(this::missed).toList();
    return variation instanceof Variation.Append ? formulas.and(parts) : formulas.or(parts);
  }

  /** A {@code proceed} never gets past a case that holds in all contexts. */
  private Variation.Cases triedIn(Variation.Later later) {
    return later.upTo(
        each ->
            each.splices().isEmpty()
                && caseEncoder.select(List.of(each), true).missed() == Formula.FALSE);
  }

  private Formula missed(Equation<Variation> equation) {
    if (!missed.containsKey(equation) && underWay.add(equation)) {
      Formula body = missed(equation.body());
      Formula fixpoint = missed.putIfAbsent(equation, body);
      if (fixpoint != null) {
        fixpoint.include(body);
      }
    }
    return missed.computeIfAbsent(equation, onCycle -> formulas.fixpoint());
  }

  /** Returns where each case that a variation may have may be chosen. */
  Map<Case, Formula> chosen(Variation variation) {
    return variation instanceof Variation.Named named
        ? chosen.computeIfAbsent(named.equation(), key -> choices(variation))
        : choices(variation);
  }

  /** Passes the contexts that try each equation on to those that it names, outermost first. */
  private Map<Case, Formula> choices(Variation variation) {
    Map<Object, List<Formula>> ways = new LinkedHashMap<>();
    BiConsumer<Object, Formula> reach =
        (target, where) -> ways.computeIfAbsent(target, key -> new ArrayList<>()).add(where);
    offer(variation, Formula.TRUE, reach);
    List<List<Equation<Variation>>> components =
        GraphAlgorithms.components(namedIn(variation), equation -> namedIn(equation.body()));
    Collections.reverse(components);
    for (List<Equation<Variation>> component : components) {
      Map<Equation<Variation>, Formula> tried = new LinkedHashMap<>();
      // An equation that names only itself is tried again nowhere new, and needs no fixpoint.
      component.forEach(
          equation ->
              tried.put(
                  equation,
                  component.size() > 1
                      ? formulas.fixpoint()
                      : formulas.or(ways.getOrDefault(equation, List.of()))));
      tried.forEach((equation, where) -> offer(equation.body(), where, reach));
      if (component.size() > 1) {
        tried.forEach(
            (equation, fixpoint) ->
                ways.getOrDefault(equation, List.of()).forEach(fixpoint::include));
      }
    }
    Map<Case, Formula> cases = new LinkedHashMap<>();
    ways.forEach(
        (target, options) -> {
          if (target instanceof Case each) {
            cases.put(each, formulas.or(options));
          }
        });
    return cases;
  }

  private void offer(Variation variation, Formula where, BiConsumer<Object, Formula> reach) {
    if (variation instanceof Variation.Cases block) {
      caseEncoder
          .select(block.cases(), true)
          .chosen()
          .forEach((each, first) -> reach.accept(each, formulas.and(where, first)));
    } else if (variation instanceof Variation.Later later) {
      offer(triedIn(later), where, reach);
    } else if (variation instanceof Variation.Named named) {
      reach.accept(named.equation(), where);
    } else if (variation instanceof Variation.Append append) {
      offer(append.first(), where, reach);
      offer(append.second(), formulas.and(where, missed(append.first())), reach);
    } else {
      VariationWalk.partsOf(variation).forEach(option -> offer(option, where, reach));
    }
  }

  private static List<Equation<Variation>> namedIn(Variation variation) {
    if (variation instanceof Variation.Named named) {
      return List.of(named.equation());
    }
    return variation instanceof Variation.Cases || variation instanceof Variation.Later
        ? List.of()
        : VariationWalk.partsOf(variation).stream()
            .flatMap(part -> namedIn(part).stream())
            .toList();
  }

  /** Returns lists of cases that all fail, in a state where the variation does. */
  List<DispatchFailure> misses(Variation variation, Predicate<Formula> holds) {
    List<DispatchFailure> misses = new ArrayList<>();
    addMisses(variation, holds, new HashSet<>(), misses);
    return misses.stream().limit(DispatchFailure.MAX_SHOWN).toList();
  }

  private void addMisses(
      Variation variation,
      Predicate<Formula> holds,
      Set<Equation<Variation>> seen,
      List<DispatchFailure> misses) {
    if (!holds.test(missed(variation))) {
      return;
    }
    if (variation instanceof Variation.Cases block) {
      misses.add(caseEncoder.select(block.cases(), true).failure(block, holds));
    } else if (variation instanceof Variation.Later later) {
      addMisses(triedIn(later), holds, seen, misses);
    } else if (variation instanceof Variation.Named named) {
      if (seen.add(named.equation())) {
        addMisses(named.equation().body(), holds, seen, misses);
      }
    } else {
      int before = misses.size();
      for (Variation part : VariationWalk.partsOf(variation)) {
        if (variation instanceof Variation.Append || misses.size() == before) {
          addMisses(part, holds, seen, misses);
        }
      }
    }
  }
}
