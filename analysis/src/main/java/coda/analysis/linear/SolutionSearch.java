package coda.analysis.linear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for ints and floats that satisfy some inequalities, by backtracking. It projects the system
 * on each unknown in turn and tries a few round values there, so it may miss a solution.
 */
final class SolutionSearch {
  private static final int MAX_TRIALS = 300;

  /** Round values are multiples of one over these, the roundest first. */
  private static final List<Long> GRIDS = List.of(1L, 10L, 100L, 10_000L, 100_000_000L);

  /** How many multiples are tried on each side of the best value. */
  private static final int NEIGHBOURS = 3;

  private final Function<Unknown, Rational> preferred;
  private final Map<Unknown, Computation> computed;
  private final Map<Unknown, Rational> values = new HashMap<>();
  private int trials;

  private SolutionSearch(
      Function<Unknown, Rational> preferred, Map<Unknown, Computation> computed) {
    this.preferred = preferred;
    this.computed = computed;
  }

  /**
   * Returns a solution near to some preferred values, if it finds one.
   *
   * @param unknowns those of the system, and all that they are computed from
   * @param computed the unknowns whose values follow from those of earlier ones
   */
  static Optional<Map<Unknown, Rational>> solve(
      List<Inequality> system,
      SortedSet<Unknown> unknowns,
      Function<Unknown, Rational> preferred,
      Map<Unknown, Computation> computed) {
    SolutionSearch search = new SolutionSearch(preferred, computed);
    return search.assign(system, List.copyOf(unknowns))
        ? Optional.of(search.values)
        : Optional.empty();
  }

  private boolean assign(List<Inequality> system, List<Unknown> unknowns) {
    if (unknowns.isEmpty()) {
      return system.stream().allMatch(Inequality::alwaysHolds);
    }
    Unknown next = unknowns.get(0);
    for (Rational value : candidates(system, next)) {
      values.put(next, value);
      List<Inequality> rest =
          system.stream()
              .map(
                  each ->
                      each.map(
                          unknown ->
                              unknown.equals(next) ? LinearForm.of(value) : LinearForm.of(unknown)))
              .toList();
      if (++trials <= MAX_TRIALS && assign(rest, unknowns.subList(1, unknowns.size()))) {
        return true;
      }
    }
    return false;
  }

  private List<Rational> candidates(List<Inequality> system, Unknown unknown) {
    Computation computation = computed.get(unknown);
    if (computation != null) {
      return List.of(computation.remainderAt(operand -> requireNonNull(values.get(operand))));
    }
    return FourierMotzkin.project(
            Stream.concat(system.stream(), unknown.bounds().stream()).toList(), unknown)
        .map(
            ends ->
                roundValues(unknown, ends).stream()
                    .filter(value -> ends.stream().allMatch(end -> end.holdsAt(any -> value)))
                    .toList())
        .orElse(List.of());
  }

  /** Returns the preferred value, round ones near to it, and then the middle and the ends. */
  private Set<Rational> roundValues(Unknown unknown, List<Inequality> ends) {
    Rational wish = preferred.apply(unknown);
    Rational low = end(unknown, ends, -1);
    Rational high = end(unknown, ends, 1);
    Rational best =
        (low != null && wish.compareTo(low) < 0)
            ? low
            : (high != null && wish.compareTo(high) > 0) ? high : wish;
    List<Rational> found = new ArrayList<>(List.of(wish));
    for (long grid : unknown.whole() ? GRIDS.subList(0, 1) : GRIDS) {
      Rational scale = Rational.of(grid);
      Stream.iterate(-NEIGHBOURS, step -> step <= NEIGHBOURS, step -> step + 1)
          .map(step -> best.times(scale).floor().plus(Rational.of(step)).over(scale))
          .sorted(Comparator.comparing(value -> value.minus(best).abs()))
          .forEach(found::add);
    }
    if (low != null && high != null) {
      found.addAll(List.of(low.plus(high).over(Rational.of(2)), high, low));
    }
    Set<Rational> representable = new LinkedHashSet<>();
    found.forEach(
        value ->
            representable.add(Rational.of((unknown.whole() ? value.floor() : value).toConstant())));
    return representable;
  }

  /** Returns the upper end for 1 and the lower for -1, if there is one. */
  private static @Nullable Rational end(Unknown unknown, List<Inequality> ends, int side) {
    return ends.stream()
        .map(Inequality::form)
        .filter(form -> form.coefficientOf(unknown).signum() == side)
        .map(form -> form.constant().negated().over(form.coefficientOf(unknown)))
        .findAny()
        .orElse(null);
  }
}
