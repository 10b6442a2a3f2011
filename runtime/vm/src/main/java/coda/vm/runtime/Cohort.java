package coda.vm.runtime;

import coda.context.DiagnosticException;
import coda.context.host.HostContext;
import coda.context.syntax.Predicate;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
  /**
   * Returns a newcomer with those of some apps that it touches, where no runtime has loaded them.
   *
   * @throws DiagnosticException if it reads an output with other types than one of them publishes
   *     it, or the reverse
   */
  public static Cohort among(AppSnapshot newcomer, List<AppSnapshot> others, HostContext host) {
    others.forEach(other -> OutputTypes.check(newcomer.definition(), other.definition()));
    List<AppSnapshot> all = Stream.concat(Stream.of(newcomer), others.stream()).toList();
    List<AppSnapshot> touched =
        CohortSearch.of(all, new AppRegistry(), host).stream()
            .map(Cohort::subjects)
            .filter(apps -> apps.contains(newcomer))
            .findFirst()
            .orElseThrow();
    return new Cohort(List.of(newcomer), touched.subList(1, touched.size()));
  }

  /** Returns the same apps, where each peer that waits for its own verdict is a subject too. */
  public Cohort withPendingSubjects() {
    List<AppSnapshot> waiting =
        peers.stream().filter(app -> app.standing() == AppSnapshot.Standing.PENDING).toList();
    return new Cohort(
        Stream.concat(subjects.stream(), waiting.stream()).toList(),
        peers.stream().filter(app -> app.standing() != AppSnapshot.Standing.PENDING).toList());
  }

  /** Returns the host's predicates whose envelope the verdicts may depend on. */
  public Set<Predicate> dependsOn(HostContext host) {
    Set<Predicate> cone = new HashSet<>();
    members().forEach(app -> cone.addAll(Footprint.of(app.definition(), host).dependsOn()));
    return cone;
  }

  /** Returns all the apps, in the order in which they take turns. */
  public List<AppSnapshot> members() {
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
