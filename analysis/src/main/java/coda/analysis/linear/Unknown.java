package coda.analysis.linear;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A variable of linear arithmetic.
 *
 * @param number counts up in the order of creation
 * @param whole whether it is always an int
 * @param low its least value; null if it has none
 * @param high its greatest value; null if it has none
 */
public record Unknown(int number, boolean whole, @Nullable Rational low, @Nullable Rational high)
    implements Comparable<Unknown> {
  /** Returns the inequalities that keep it within its range. */
  List<Inequality> bounds() {
    return between(low, high, false);
  }

  /** Returns the inequalities that keep it between two ends, of which either may be missing. */
  public List<Inequality> between(@Nullable Rational from, @Nullable Rational to, boolean strict) {
    List<Inequality> ends = new ArrayList<>();
    if (from != null) {
      ends.add(Inequality.of(LinearForm.of(from).minus(LinearForm.of(this)), strict));
    }
    if (to != null) {
      ends.add(Inequality.of(LinearForm.of(this).minus(LinearForm.of(to)), strict));
    }
    return ends;
  }

  Unknown renumbered(int other) {
    return new Unknown(other, whole, low, high);
  }

  @Override
  public int compareTo(Unknown other) {
    return Integer.compare(number, other.number);
  }

  /** Leaves out the range, which is slow to hash. */
  @Override
  public int hashCode() {
    return (number * 0x9E3779B9) >>> 7;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Unknown that
        && number == that.number
        && whole == that.whole
        && Objects.equals(low, that.low)
        && Objects.equals(high, that.high);
  }
}
