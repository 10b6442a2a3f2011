package coda.analysis.ground;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Lists all ways to pick one item from each of some lists. */
public final class CartesianProduct {
  private CartesianProduct() {}

  public static <T> List<List<T>> of(List<? extends Collection<T>> options) {
    List<List<T>> rows = List.of(new ArrayList<>());
    for (Collection<T> choices : options) {
      List<List<T>> longer = new ArrayList<>();
      for (List<T> row : rows) {
        for (T choice : choices) {
          List<T> extended = choices.size() == 1 ? row : new ArrayList<>(row);
          extended.add(choice);
          longer.add(extended);
        }
      }
      rows = longer;
    }
    return rows;
  }
}
