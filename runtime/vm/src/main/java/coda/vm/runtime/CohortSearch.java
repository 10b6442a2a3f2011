package coda.vm.runtime;

import static java.util.Objects.requireNonNull;

import coda.context.host.HostContext;
import coda.context.syntax.Predicate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/**
 * Splits some apps into {@link Cohort}s, by breadth-first search over the registry's indexes. It
 * never looks at a loaded app that they do not touch.
 */
final class CohortSearch {
  private final AppRegistry apps;

  /** The subjects that are in no cohort yet. */
  private final Map<AppSnapshot, Footprint> unplaced = new LinkedHashMap<>();

  /** The loaded apps that have been found, or that a subject stands for. */
  private final Set<AppInstance> seen = new HashSet<>();

  private final Set<Predicate> publishersSought = new HashSet<>();
  private final Set<Predicate> observersSought = new HashSet<>();

  private CohortSearch(AppRegistry apps) {
    this.apps = apps;
  }

  static List<Cohort> of(List<AppSnapshot> subjects, AppRegistry apps, HostContext host) {
    CohortSearch search = new CohortSearch(apps);
    List<Cohort> cohorts = new ArrayList<>();
    for (AppSnapshot subject : subjects) {
      subject.origin().ifPresent(search.seen::add);
      if (subject.definition().context().outputs().isEmpty()) {
        cohorts.add(new Cohort(List.of(subject), List.of()));
      } else {
        search.unplaced.put(subject, Footprint.of(subject.definition(), host));
      }
    }
    while (!search.unplaced.isEmpty()) {
      cohorts.add(search.around(search.unplaced.keySet().iterator().next()));
    }
    return cohorts;
  }

  private Cohort around(AppSnapshot first) {
    List<AppSnapshot> subjects = new ArrayList<>(List.of(first));
    Set<AppInstance> peers = AppRegistry.inTurn();
    Queue<Footprint> frontier = new ArrayDeque<>(List.of(requireNonNull(unplaced.remove(first))));
    while (!frontier.isEmpty()) {
      Footprint next = frontier.remove();
      for (AppSnapshot subject : subjectsTouching(next)) {
        subjects.add(subject);
        frontier.add(requireNonNull(unplaced.remove(subject)));
      }
      for (AppInstance app : loadedTouching(next)) {
        if (app.entersProofs() && seen.add(app)) {
          peers.add(app);
          frontier.add(app.footprint);
        }
      }
    }
    return new Cohort(subjects, peers.stream().map(AppInstance::snapshot).toList());
  }

  private List<AppSnapshot> subjectsTouching(Footprint app) {
    return unplaced.entrySet().stream()
        .filter(each -> each.getValue().touches(app))
        .map(Map.Entry::getKey)
        .toList();
  }

  private List<AppInstance> loadedTouching(Footprint app) {
    List<AppInstance> found = new ArrayList<>();
    for (Predicate output : app.observes()) {
      if (publishersSought.add(output)) {
        found.addAll(apps.publishing(output));
      }
    }
    for (Predicate output : app.publishes()) {
      if (observersSought.add(output)) {
        found.addAll(apps.observing(output));
      }
    }
    return found;
  }
}
