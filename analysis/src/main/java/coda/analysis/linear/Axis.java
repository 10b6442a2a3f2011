package coda.analysis.linear;

import java.util.List;
import java.util.SortedSet;
import java.util.function.UnaryOperator;

/**
 * A division of the values of some unknowns into cells, such as {@code a - b < 0}, {@code a - b =
 * 0} and {@code a - b > 0}. Each state of the host is in one of them.
 *
 * @param cells for each, the inequalities that hold in it
 */
record Axis(List<List<Inequality>> cells) {
  SortedSet<Unknown> unknowns() {
    return FourierMotzkin.unknownsOf(cells.stream().flatMap(List::stream).toList());
  }

  Axis renamed(UnaryOperator<Unknown> names) {
    return new Axis(
        cells.stream()
            .map(
                cell ->
                    cell.stream()
                        .map(each -> new Inequality(each.form().renamed(names), each.strict()))
                        .toList())
            .toList());
  }
}
