package coda.analysis.linear;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.VerificationBudget;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The unknowns of one model, and a Boolean variable for each inequality over them that a goal
 * tests.
 *
 * <p>Inequalities are put in a normal form first. So {@code T > W} and {@code W >= T} are one
 * variable and its negation, and {@code T > W + 2} is another threshold of the same form.
 */
public final class LinearTheory {
  /** A form has at most this many thresholds. A test that needs one more is not decided. */
  private static final int MAX_THRESHOLDS = 64;

  /** Two unknowns that are each compared with this many others are not compared with each other. */
  private static final int MAX_SCOPES = 5;

  /** Makes a Boolean variable of the host, given its value now. */
  public interface Variables {
    Formula add(boolean now);
  }

  final Map<Unknown, Computation> computed = new HashMap<>();
  private final FormulaFactory formulas;
  private final Variables variables;
  private final VerificationBudget budget;
  private final List<Rational> present = new ArrayList<>();
  private final Map<Object, LinearForm> results = new HashMap<>();
  private final Map<Unknown, Partition> regions = new HashMap<>();
  private final Map<Unknown, Cluster> clusters = new HashMap<>();
  private final Map<LinearForm, NavigableMap<Inequality, Formula>> thresholds =
      new LinkedHashMap<>();
  private final Set<Unknown> approximated = new HashSet<>();

  /** The sets of unknowns that are compared, and how many of those each unknown is in. */
  private final Set<Set<Unknown>> scopes = new HashSet<>();

  private final Map<Unknown, Integer> scopeCounts = new HashMap<>();

  /** The unknowns that were refused a comparison, as they are in too many. */
  private final Set<Unknown> crowded = new HashSet<>();

  /** What has been worked out so far. Each region of a reading asks the same again. */
  private final Map<List<Object>, LinearForm> applied = new HashMap<>();

  private final Map<List<Object>, Formula> compared = new HashMap<>();
  private boolean closed;

  public LinearTheory(FormulaFactory formulas, Variables variables, VerificationBudget budget) {
    this.formulas = formulas;
    this.variables = variables;
    this.budget = budget;
  }

  /** Returns a new unknown, given its range and its value now. */
  public Unknown add(boolean whole, @Nullable Rational low, @Nullable Rational high, Rational now) {
    present.add(now);
    return new Unknown(present.size() - 1, whole, low, high);
  }

  public Rational presentValue(Unknown unknown) {
    return present.get(unknown.number());
  }

  /**
   * Returns the result of an operation, or null if it may have none. Where that is not exactly
   * linear, an unknown stands for the remainder. Equal computations share theirs.
   */
  public @Nullable LinearForm apply(Term.Operation operation, LinearForm left, LinearForm right) {
    return applied.computeIfAbsent(
        List.of(operation.operator(), operation.exact(), operation.onFloats(), left, right),
        key -> resultOf(new Computation(operation, left, right)));
  }

  private @Nullable LinearForm resultOf(Computation computation) {
    if (!computation.isSupported()) {
      return null;
    }
    if (computation.inputs().isEmpty()) {
      Rational result = computation.resultAt(this::presentValue);
      return result == null ? null : LinearForm.of(result);
    }
    Rational bound = computation.maxRemainder();
    if (Rational.ZERO.equals(bound)) {
      return computation.linearPart();
    }
    return results.computeIfAbsent(
        computation.key(),
        key -> {
          Unknown remainder =
              add(
                  false,
                  bound == null ? null : bound.negated(),
                  bound,
                  computation.remainderAt(this::presentValue));
          computed.put(remainder, computation);
          return computation.linearPart().plus(LinearForm.of(remainder));
        });
  }

  /** Returns where a comparison holds, or null if it would need a variable that cannot be added. */
  public @Nullable Formula compare(
      Literal.Comparison comparison, LinearForm left, LinearForm right) {
    return compared.computeIfAbsent(
        List.of(comparison, left, right), key -> compareWithZero(comparison, left.minus(right)));
  }

  private @Nullable Formula compareWithZero(Literal.Comparison comparison, LinearForm difference) {
    boolean less = comparison.accepts(-1);
    boolean equal = comparison.accepts(0);
    if (comparison.orders()) {
      return atom(Inequality.of(less ? difference : difference.negated(), !equal));
    }
    Formula atMost = atom(Inequality.of(difference, false));
    Formula atLeast = atom(Inequality.of(difference.negated(), false));
    if (atMost == null || atLeast == null) {
      return null;
    }
    Formula same = formulas.and(atMost, atLeast);
    return equal ? same : formulas.not(same);
  }

  private @Nullable Formula atom(Inequality inequality) {
    if (inequality.alwaysHolds()) {
      return Formula.TRUE;
    }
    if (inequality.opposite().alwaysHolds()) {
      return Formula.FALSE;
    }
    if (inequality.form().coefficients().values().iterator().next().signum() < 0) {
      Formula opposite = atom(inequality.opposite());
      return opposite == null ? null : formulas.not(opposite);
    }
    LinearForm direction = inequality.direction();
    if (!closed && !thresholds.containsKey(direction) && admit(inputsOf(direction))) {
      thresholds.put(direction, new TreeMap<>(Inequality.STRONGEST_FIRST));
    }
    NavigableMap<Inequality, Formula> known = thresholds.get(direction);
    if (known != null && !closed && known.size() < MAX_THRESHOLDS) {
      known.computeIfAbsent(
          inequality, key -> variables.add(inequality.holdsAt(this::presentValue)));
    }
    return known == null ? null : known.get(inequality);
  }

  /**
   * Tells whether some unknowns may be compared. One that is compared with each room's is cheap,
   * but the orders of many that are all compared in pairs are too many for any checker.
   */
  private boolean admit(Set<Unknown> inputs) {
    if (inputs.size() < 2 || scopes.contains(inputs)) {
      return true;
    }
    if (inputs.stream().filter(input -> scopeCounts.getOrDefault(input, 0) >= MAX_SCOPES).count()
        > 1) {
      crowded.addAll(inputs);
      return false;
    }
    scopes.add(inputs);
    inputs.forEach(input -> scopeCounts.merge(input, 1, Integer::sum));
    return true;
  }

  /** Notes that something about a form has been left undecided. */
  public void noteApproximated(LinearForm form) {
    approximated.addAll(withInputs(form.unknowns()));
  }

  public boolean isApproximated(Unknown unknown) {
    return approximated.contains(unknown);
  }

  /**
   * Says which region an unknown lies in, in each state of the model.
   *
   * @param cells for each of some formulas, of which just one holds, what is then known of it
   */
  public void addRegions(Unknown unknown, Map<Formula, List<Inequality>> cells) {
    regions.put(
        unknown,
        new Partition(
            new Axis(List.copyOf(cells.values())), List.copyOf(cells.keySet()), Set.of(unknown)));
  }

  /** Returns what the variables satisfy in each real state. No more are added after this. */
  public List<Formula> close() {
    closed = true;
    TheoryLemmas lemmas = new TheoryLemmas(formulas, budget);
    List<Partition> partitions = new ArrayList<>();
    for (NavigableMap<Inequality, Formula> known : thresholds.values()) {
      lemmas.addAscending(List.copyOf(known.values()));
      partitions.add(partitionAt(known));
    }
    for (Cluster cluster : Cluster.of(partitions, regions)) {
      cluster.inputs.forEach(input -> clusters.put(input, cluster));
      if (cluster.inputs.stream().noneMatch(crowded::contains)) {
        lemmas.add(cluster);
      } else {
        lemmas.addLocal(cluster);
      }
    }
    return lemmas.found.stream().filter(lemma -> lemma != Formula.TRUE).toList();
  }

  /** Returns a cell below each of some thresholds, and one above the last. */
  private Partition partitionAt(NavigableMap<Inequality, Formula> known) {
    List<List<Inequality>> cells = new ArrayList<>();
    List<Formula> guards = new ArrayList<>();
    List<Inequality> floor = List.of();
    Formula above = Formula.TRUE;
    for (Map.Entry<Inequality, Formula> threshold : known.entrySet()) {
      cells.add(Stream.concat(floor.stream(), Stream.of(threshold.getKey())).toList());
      guards.add(formulas.and(above, threshold.getValue()));
      floor = List.of(threshold.getKey().opposite());
      above = formulas.not(threshold.getValue());
    }
    cells.add(floor);
    guards.add(above);
    return new Partition(new Axis(cells), guards, inputsOf(known.firstKey().form()));
  }

  /** Returns the unknowns that decide a form's value, and are not computed from others. */
  private Set<Unknown> inputsOf(LinearForm form) {
    Set<Unknown> inputs = withInputs(form.unknowns());
    inputs.removeIf(computed::containsKey);
    return inputs;
  }

  /** Returns some unknowns, with all that they are computed from. */
  SortedSet<Unknown> withInputs(Collection<Unknown> unknowns) {
    return new TreeSet<>(GraphAlgorithms.reachable(unknowns, this::operandsOf));
  }

  private List<Unknown> operandsOf(Unknown unknown) {
    Computation computation = computed.get(unknown);
    return computation == null ? List.of() : computation.inputs();
  }

  /**
   * Returns a witness for each unknown that is compared, in one state. They are found on demand.
   *
   * @param state tells whether a formula holds there
   * @param preferred gives the value to keep an unknown near to
   */
  public Function<Unknown, Optional<Witness>> witnessesIn(
      Predicate<Formula> state, Function<Unknown, Rational> preferred) {
    Map<Cluster, Witness> found = new HashMap<>();
    return unknown ->
        Optional.ofNullable(clusters.get(unknown))
            .map(
                cluster ->
                    found.computeIfAbsent(
                        cluster, key -> new Witness(this, cluster, state, preferred)));
  }

  /** Returns the variables of the comparisons that an unknown is in. */
  public BitSet comparisonsOf(Unknown unknown) {
    Cluster cluster = clusters.get(unknown);
    return Formula.support(cluster == null ? List.of() : cluster.guardsOn(unknown));
  }
}
