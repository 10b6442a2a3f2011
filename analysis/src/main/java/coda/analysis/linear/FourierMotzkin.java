package coda.analysis.linear;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Fourier-Motzkin elimination, with each step tightened where its unknowns are ints.
 *
 * <p>It derives only what follows, so a system that it refutes has no solution. One that it does
 * not refute may still have none in ints, or may have been too large.
 */
final class FourierMotzkin {
  /** An unknown whose elimination would derive more inequalities than this derives none. */
  private static final int MAX_DERIVED = 400;

  private FourierMotzkin() {}

  static boolean refutes(Collection<Inequality> system) {
    return project(system, null).isEmpty();
  }

  /** Returns what a system says of one unknown alone, or nothing if it is refuted. */
  static Optional<List<Inequality>> project(Collection<Inequality> system, @Nullable Unknown kept) {
    SortedSet<Unknown> rest = unknownsOf(system);
    List<Inequality> current = new ArrayList<>(system);
    rest.forEach(unknown -> current.addAll(unknown.bounds()));
    rest.removeIf(unknown -> unknown.equals(kept));
    Optional<List<Inequality>> projected = simplified(current);
    while (projected.isPresent() && !rest.isEmpty()) {
      List<Inequality> left = projected.get();
      Unknown next =
          rest.stream().min(Comparator.comparingInt(unknown -> pairs(left, unknown))).orElseThrow();
      rest.remove(next);
      projected = simplified(eliminate(left, next));
    }
    return projected;
  }

  static SortedSet<Unknown> unknownsOf(Collection<Inequality> system) {
    SortedSet<Unknown> unknowns = new TreeSet<>();
    system.forEach(inequality -> unknowns.addAll(inequality.form().unknowns()));
    return unknowns;
  }

  /** Adds each upper bound of an unknown to each lower bound, scaled so that it cancels. */
  private static List<Inequality> eliminate(List<Inequality> system, Unknown unknown) {
    List<Inequality> result = new ArrayList<>(withSign(system, unknown, 0));
    if (pairs(system, unknown) <= MAX_DERIVED) {
      List<Inequality> lowers = withSign(system, unknown, -1);
      for (Inequality upper : withSign(system, unknown, 1)) {
        for (Inequality lower : lowers) {
          LinearForm a = upper.form().times(lower.form().coefficientOf(unknown).negated());
          LinearForm b = lower.form().times(upper.form().coefficientOf(unknown));
          result.add(Inequality.of(a.plus(b), upper.strict() || lower.strict()));
        }
      }
    }
    return result;
  }

  private static int pairs(List<Inequality> system, Unknown unknown) {
    return withSign(system, unknown, 1).size() * withSign(system, unknown, -1).size();
  }

  private static List<Inequality> withSign(List<Inequality> system, Unknown unknown, int sign) {
    return system.stream()
        .filter(each -> each.form().coefficientOf(unknown).signum() == sign)
        .toList();
  }

  /** Keeps the strongest inequality in each direction. Returns nothing if one is plainly false. */
  private static Optional<List<Inequality>> simplified(List<Inequality> system) {
    Map<LinearForm, Inequality> strongest = new LinkedHashMap<>();
    for (Inequality inequality : system) {
      if (!inequality.form().isConstant()) {
        strongest.merge(
            inequality.direction(), inequality, BinaryOperator.minBy(Inequality.STRONGEST_FIRST));
      } else if (!inequality.alwaysHolds()) {
        return Optional.empty();
      }
    }
    return Optional.of(List.copyOf(strongest.values()));
  }
}
