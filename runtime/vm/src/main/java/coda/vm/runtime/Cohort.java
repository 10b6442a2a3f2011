package coda.vm.runtime;

import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Apps that must be judged together. They are a connected component of the graph in which two apps
 * are joined if one reads an output of the other, or both bear on one policy.
 *
 * @param subjects those that are to get a verdict
 * @param peers the loaded apps that they touch, which keep theirs
 */
public record Cohort(List<AppSnapshot> subjects, List<AppSnapshot> peers) {
  /** Returns all the apps, in the order in which they take turns. */
  List<AppSnapshot> members() {
    return Stream.concat(peers.stream(), subjects.stream())
        .sorted(
            Comparator.comparing((AppSnapshot app) -> app.definition().name())
                .thenComparingLong(AppSnapshot::sequence))
        .toList();
  }

  /**
   * Tells whether the verdicts on this cohort hold for a later one, if the envelope is the same. A
   * new app is proved for a deployment at any later rest, so its peers may have moved on.
   */
  public boolean vouchesFor(Cohort later) {
    boolean isNew = subjects.stream().allMatch(AppSnapshot::isNew);
    return pairwise(subjects, later.subjects, AppSnapshot::vouchesFor)
        && pairwise(
            peers, later.peers, isNew ? AppSnapshot::hasSameVerdict : AppSnapshot::vouchesFor);
  }

  private static boolean pairwise(
      List<AppSnapshot> then, List<AppSnapshot> now, BiPredicate<AppSnapshot, AppSnapshot> test) {
    return then.size() == now.size()
        && IntStream.range(0, then.size()).allMatch(i -> test.test(then.get(i), now.get(i)));
  }
}
