package coda.analysis.specialise;

import coda.analysis.program.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Some runs that have got to a location of the program that is being built, and what they all
 * carry.
 *
 * <p>Several paths may share a location, and each adds its own edges from there. The program then
 * chooses freely among them. So code that only computes makes no locations at all.
 */
record Path<T>(Location at, T value) {
  static <T> List<Path<T>> of(Location at, T value) {
    return List.of(new Path<>(at, value));
  }

  static <T> List<Path<T>> each(Location at, List<T> values) {
    return values.stream().map(value -> new Path<>(at, value)).toList();
  }

  /** Goes on from each of some paths. */
  static <T, U> List<Path<U>> then(
      List<Path<T>> paths, BiFunction<Location, T, List<Path<U>>> next) {
    if (paths.size() == 1) {
      return next.apply(paths.get(0).at, paths.get(0).value);
    }
    List<Path<U>> results = new ArrayList<>();
    for (Path<T> path : paths) {
      results.addAll(next.apply(path.at, path.value));
    }
    return results;
  }

  static <T, U> List<Path<U>> map(List<Path<T>> paths, Function<T, U> change) {
    return then(paths, (at, value) -> of(at, change.apply(value)));
  }
}
