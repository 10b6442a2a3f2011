package coda.analysis.specialise;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.ColumnFamily;
import coda.analysis.ground.CutPoints;
import coda.analysis.ground.Grounder;
import coda.analysis.ground.Spot;
import coda.analysis.ground.ValueRegion;
import coda.analysis.logic.Formula;
import coda.analysis.logic.TruthBounds;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Proves things of values that are not known, by Skolemisation. It is the data type reduction of
 * "Verification of Infinite State Systems by Compositional Model Checking".
 *
 * <p>A region of unknown values gets one or two {@linkplain Spot symbols}. Each stands for one
 * value that is arbitrary, but the same for a whole run. Facts about symbols are followed exactly,
 * and facts about the rest of the region only roughly. The model holds for every choice of values
 * for the symbols.
 *
 * <p>Now take any run that fails, and choose for the symbols the very values that it fails on. The
 * model then has that failure, on symbols. So a failure on a value of the rest can be ignored, as
 * long as a symbol was free to stand for that value.
 *
 * <p>Which values a run fails on depends on the failure:
 *
 * <ul>
 *   <li>For a dispatch, they are its splices.
 *   <li>For an invariant, they are the variables that join its literals.
 *   <li>If it has none with symbols, they are the values that the last activation was started with.
 *       Only the first failure of a run need be found, so the activations before can be taken not
 *       to fail.
 * </ul>
 */
final class Spotlight {
  /** One of the values that something may fail on, and the family of the place where it stands. */
  record Slot(ColumnFamily family, Object value) {}

  /**
   * One answer of a goal that must have none.
   *
   * @param isExcused whether another answer, on symbols, is checked in its stead
   */
  record Violation(TruthBounds truth, boolean isExcused, boolean hasSymbols) {}

  private final Evaluator evaluator;
  private final Map<Goal, List<Formula>> violations = new LinkedHashMap<>();
  private final List<Formula> sureViolations = new ArrayList<>();

  /** Encodes the app's invariants. */
  Spotlight(Evaluator evaluator) {
    this.evaluator = evaluator;
    evaluator.context.input.app().context().clauses().constraints().forEach(this::encode);
  }

  /** Returns the ways in which each invariant may be broken. */
  Map<Goal, List<Formula>> violations() {
    return violations;
  }

  /** Returns what an activation that is out of the spotlight can be taken to leave true. */
  Formula assumption() {
    return evaluator.context.formulas.not(evaluator.context.formulas.or(sureViolations));
  }

  private void encode(Goal invariant) {
    List<Violation> ways =
        waysToBreak(
            invariant,
            joiningVariables(invariant),
            evaluator.context.grounder,
            Set.of(),
            evaluator);
    violations.put(
        invariant,
        ways.stream().filter(way -> !way.isExcused).map(way -> way.truth.may()).toList());
    ways.stream()
        .filter(way -> !way.hasSymbols)
        .forEach(way -> sureViolations.add(way.truth.sure()));
  }

  /**
   * Returns the answers of a goal that must have none at rest. A handler that undoes each answer is
   * seen to do so only for a symbol. So if some answer is in doubt, they are also told apart by
   * what they take from the facts that apps change.
   *
   * @param goal has no wildcard in a positive atom
   * @param absent the variables of facts that hold at no rest
   */
  static List<Violation> waysToBreakAtRest(
      Goal goal,
      java.util.function.Predicate<Atom> isOfApps,
      Grounder grounder,
      Set<Formula> absent,
      Evaluator evaluator) {
    List<String> joining = joiningVariables(goal);
    List<Violation> ways = waysToBreak(goal, joining, grounder, absent, evaluator);
    Set<String> taken = new HashSet<>(joining);
    goal.ownMatches().stream()
        .filter(match -> !match.negated() && isOfApps.test(match.atom()))
        .forEach(match -> match.variables().forEach(variable -> taken.add(variable.name())));
    return taken.size() == joining.size()
            || ways.stream().allMatch(way -> way.isExcused || way.truth.isExact())
        ? ways
        : waysToBreak(
            goal,
            BoundVariables.boundVariables(goal).stream().filter(taken::contains).toList(),
            grounder,
            absent,
            evaluator);
  }

  /** Returns the answers of a goal that must have none, told apart by some of its variables. */
  private static List<Violation> waysToBreak(
      Goal goal,
      List<String> variables,
      Grounder grounder,
      Set<Formula> absent,
      Evaluator evaluator) {
    List<String> joining = evaluator.known.limits.symbols() ? variables : List.of();
    List<ColumnFamily> families =
        joining.stream().map(name -> cuts(evaluator).ofVariable(goal, name)).toList();
    List<Violation> ways = new ArrayList<>();
    grounder
        .answers(goal, List.of(), joining, absent)
        .forEach(
            (values, truth) -> {
              List<Slot> slots =
                  IntStream.range(0, values.size())
                      .mapToObj(i -> new Slot(families.get(i).root(), values.get(i)))
                      .toList();
              slots.stream()
                  .filter(slot -> slot.value instanceof ValueRegion)
                  .forEach(slot -> cuts(evaluator).needSymbols(slot.family, 1));
              ways.add(
                  new Violation(
                      truth,
                      excuses(slots, evaluator),
                      families.stream().anyMatch(family -> family.root().symbols() > 0)));
            });
    return ways;
  }

  /** Returns the variables that are in two atoms, or that are tested for equality with another. */
  private static List<String> joiningVariables(Goal goal) {
    Set<String> matched = new HashSet<>();
    Set<String> joining = new HashSet<>();
    for (Literal literal : goal.literals()) {
      List<String> names = literal.variables().stream().map(Term.Variable::name).toList();
      if (literal instanceof Literal.Compare compare) {
        joining.addAll(
            names.size() > 1 && !compare.computes() && !compare.comparison().orders()
                ? names
                : List.of());
      } else {
        names.stream().filter(name -> !matched.add(name)).forEach(joining::add);
      }
    }
    return BoundVariables.boundVariables(goal).stream().filter(joining::contains).toList();
  }

  /**
   * Tells whether a dispatch need not be checked, as another instance of it is checked in its
   * stead.
   */
  static boolean excusesDispatch(List<Slot> slots, Environment environment, Evaluator evaluator) {
    return slots.stream().anyMatch(slot -> slot.family.root().symbols() > 0)
        ? excuses(slots, evaluator)
        : environment.dynamic().mode() == Environment.Mode.OUT_OF_SPOTLIGHT;
  }

  /**
   * Tells whether some value is of the rest of its region, though a symbol was free for it. The
   * symbols of a region go to the first different values that lie in it. If they do not suffice, it
   * asks for more.
   */
  static boolean excuses(List<Slot> slots, Evaluator evaluator) {
    List<ColumnFamily> lacking = new ArrayList<>();
    for (int i = 0; i < slots.size(); i++) {
      ColumnFamily family = slots.get(i).family.root();
      if (slots.get(i).value instanceof ValueRegion region
          && region.spot() != null
          && !region.spot().isSymbol()
          && family.owns(region.spot())) {
        if (symbolsTaken(slots.subList(0, i), family, region) < family.symbols()) {
          return true;
        }
        lacking.add(family);
      }
    }
    lacking.forEach(family -> cuts(evaluator).needSymbols(family, CutPoints.MAX_SYMBOLS));
    return false;
  }

  /**
   * Returns at most how many symbols of the region of some rest the earlier values can have taken.
   */
  private static int symbolsTaken(List<Slot> earlier, ColumnFamily family, ValueRegion rest) {
    Set<Object> taken = new HashSet<>();
    for (Slot slot : earlier) {
      Spot spot = slot.value instanceof ValueRegion region ? region.spot() : null;
      if (slot.family.root() != family
          || (slot.value instanceof Constant constant && family.cuts().contains(constant))) {
        continue;
      }
      if (spot == null || !family.owns(spot)) {
        taken.add(slot.value instanceof Constant ? slot.value : new Object());
      } else if (spot.sharesRegionWith(requireNonNull(rest.spot()))) {
        taken.add(spot.isSymbol() ? spot : new Object());
      }
    }
    return taken.size();
  }

  private static CutPoints cuts(Evaluator evaluator) {
    return evaluator.known.columns.cuts;
  }
}
