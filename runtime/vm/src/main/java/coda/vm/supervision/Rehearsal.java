package coda.vm.supervision;

import coda.analysis.Verdict;
import coda.context.host.HostContext;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppVerifier;
import coda.vm.runtime.Cohort;
import coda.vm.runtime.HostRuntime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Verifies the running apps for a change of the envelope before that is made, so that they need not
 * pause for it. This is optimistic concurrency control: the apps go on running while another thread
 * works on snapshots, and each verdict is validated when the change is made.
 *
 * <p>A verdict is used only if the changed host has the {@link HostPremises} and the memory of the
 * copy, and the apps are as their snapshots were. Any other app is verified in the usual way.
 */
public final class Rehearsal {
  private record Alone(AppSnapshot app, Verdict verdict) {}

  private record Together(Cohort cohort, Map<AppInstance, Verdict> conflicts) {}

  private final HostRuntime host;
  private final List<Cohort> cohorts;
  private final Set<Predicate> cone = new HashSet<>();
  private final Set<Fact> memory;

  /** What turns the host's files into the changed host. */
  private final List<Fact> toggled;

  private final HostVersion version;
  private final long epoch;

  // What run() finds.
  private final Map<AppInstance, Alone> alone = new HashMap<>();
  private final List<Together> together = new ArrayList<>();
  private @Nullable HostPremises premises;

  Rehearsal(HostContext.Change change, HostRuntime host, HostVersion version) {
    this.host = host;
    this.cohorts = host.cohortsInDoubt(change);
    cohorts.forEach(cohort -> cone.addAll(cohort.dependsOn(host.context())));
    this.memory = presentMemory();
    this.toggled =
        Stream.of(version.flipped(), host.memory().facts(), change.facts())
            .flatMap(Collection::stream)
            .toList();
    this.version = version;
    this.epoch = version.epoch();
  }

  private Set<Fact> presentMemory() {
    return host.memory().facts().stream()
        .filter(fact -> cone.contains(fact.predicate()))
        .collect(Collectors.toSet());
  }

  /** Tells whether the change bears on any running app. */
  public boolean isNeeded() {
    return !cohorts.isEmpty();
  }

  /** Tells whether nothing that this rests on has moved by a later rehearsal of the same change. */
  public boolean vouchesFor(Rehearsal later) {
    return version.isUnchangedSince(epoch, cone)
        && memory.equals(later.memory)
        && cohorts.size() == later.cohorts.size()
        && IntStream.range(0, cohorts.size())
            .allMatch(i -> cohorts.get(i).vouchesFor(later.cohorts.get(i)));
  }

  /**
   * Finds the verdicts, and returns this. Any one thread may call it.
   *
   * @param earlier a rehearsal that has gone stale. Its verdicts on apps that kept still are
   *     reused.
   */
  public Rehearsal run(@Nullable Rehearsal earlier) {
    try {
      HostContext copy = host.context().copyWithToggled(toggled);
      premises = HostPremises.of(copy, cone);
      if (earlier != null && premises.equals(earlier.premises) && memory.equals(earlier.memory)) {
        alone.putAll(earlier.alone);
        together.addAll(earlier.together);
      }
      AppVerifier verifier = new AppVerifier(host.config(), copy);
      for (Cohort cohort : cohorts) {
        verify(new Cohort(on(copy, cohort.subjects()), on(copy, cohort.peers())), verifier);
      }
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      // The usual verification meets it again, and reports it.
    }
    return this;
  }

  private static List<AppSnapshot> on(HostContext copy, List<AppSnapshot> apps) {
    return apps.stream().map(app -> app.withOutputsOf(copy)).toList();
  }

  private void verify(Cohort cohort, AppVerifier verifier) {
    List<AppSnapshot> viable = new ArrayList<>();
    for (AppSnapshot app : cohort.subjects()) {
      if (findAlone(app).isEmpty()) {
        alone.put(origin(app), new Alone(app, verifier.verifyAlone(app)));
      }
      if (findAlone(app).filter(Verdict::isViable).isPresent()) {
        viable.add(app);
      }
    }
    Cohort rest = new Cohort(viable, cohort.peers());
    if (findConflicts(rest).isEmpty()) {
      Map<AppInstance, Verdict> conflicts = new HashMap<>();
      verifier.conflicts(rest).forEach((app, verdict) -> conflicts.put(origin(app), verdict));
      together.add(new Together(rest, conflicts));
    }
  }

  /** Tells whether the host, on which the change has now been made, is the one that was copied. */
  boolean hasComeTrue() {
    return HostPremises.of(host.context(), cone).equals(premises);
  }

  /** Returns the verdict of an app alone, if it still counts on a host that has come true. */
  Optional<Verdict> verdictOf(AppSnapshot app) {
    return findAlone(app).filter(found -> memory.equals(presentMemory()));
  }

  /** Does as {@link #verdictOf} for the subjects that fail when they are judged together. */
  Optional<Map<AppInstance, Verdict>> conflictsOf(Cohort cohort) {
    return findConflicts(cohort).filter(found -> memory.equals(presentMemory()));
  }

  private Optional<Verdict> findAlone(AppSnapshot app) {
    return Optional.ofNullable(alone.get(origin(app)))
        .filter(found -> found.app.vouchesFor(app))
        .map(Alone::verdict);
  }

  private Optional<Map<AppInstance, Verdict>> findConflicts(Cohort cohort) {
    return together.stream()
        .filter(found -> found.cohort.vouchesFor(cohort))
        .map(Together::conflicts)
        .findFirst();
  }

  private static AppInstance origin(AppSnapshot app) {
    return app.origin().orElseThrow();
  }
}
