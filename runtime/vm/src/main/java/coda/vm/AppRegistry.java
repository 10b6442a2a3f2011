package coda.vm;

import static java.util.Objects.requireNonNull;

import coda.context.syntax.Predicate;
import coda.vm.exec.Scheduler;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The apps of a host, indexed so that a change, an event or a tick costs nothing for those that it
 * does not concern.
 */
final class AppRegistry {
  /** Apps take turns in the order in which they were loaded. */
  private static final Comparator<App> SENIORITY = Comparator.comparingLong(app -> app.number);

  private final Set<App> all = new TreeSet<>(SENIORITY);
  private final Index<Predicate> readers = new Index<>(app -> app.reads);
  private final Index<Predicate> dependants = new Index<>(app -> app.dependsOn);
  private final Index<String> receivers = new Index<>(app -> app.events.keySet());

  /**
   * A goal with a splice may have other answers after any change, since the splice may call an
   * extern.
   */
  private final Set<App> restless = new TreeSet<>(SENIORITY);

  private final Map<App, Long> dueTimes = new HashMap<>();
  private final NavigableSet<App> timed =
      new TreeSet<>(
          Comparator.<App>comparingLong(app -> requireNonNull(dueTimes.get(app)))
              .thenComparing(SENIORITY));

  private static final class Index<K> {
    private final Function<App, Set<K>> keys;
    private final Map<K, Set<App>> apps = new LinkedHashMap<>();

    Index(Function<App, Set<K>> keys) {
      this.keys = keys;
    }

    void add(App app) {
      keys.apply(app)
          .forEach(key -> apps.computeIfAbsent(key, k -> new TreeSet<>(SENIORITY)).add(app));
    }

    void remove(App app) {
      keys.apply(app)
          .forEach(
              key ->
                  apps.computeIfPresent(
                      key, (k, some) -> some.remove(app) && some.isEmpty() ? null : some));
    }

    Set<App> get(K key) {
      return apps.getOrDefault(key, Set.of());
    }

    Set<App> any(Set<K> wanted) {
      Set<App> found = new TreeSet<>(SENIORITY);
      wanted.forEach(key -> found.addAll(get(key)));
      return found;
    }
  }

  void add(App app) {
    all.add(app);
    Stream.of(readers, dependants, receivers).forEach(index -> index.add(app));
    if (app.program.compiled.code().handlers().stream()
        .anyMatch(handler -> !handler.trigger().splices().isEmpty())) {
      restless.add(app);
    }
    reschedule(app);
  }

  void remove(App app) {
    all.remove(app);
    Stream.of(readers, dependants, receivers).forEach(index -> index.remove(app));
    restless.remove(app);
    reschedule(app);
  }

  Set<App> all() {
    return all;
  }

  /** Returns the predicates that some app sees. */
  Set<Predicate> read() {
    return readers.apps.keySet();
  }

  /** Returns the apps that may see a change to some predicates. */
  Set<App> reading(Set<Predicate> changed) {
    Set<App> apps = readers.any(changed);
    apps.addAll(restless);
    return apps;
  }

  /** Returns the apps whose verdict may turn on the envelope of some predicates. */
  Set<App> dependingOn(Set<Predicate> changed) {
    return dependants.any(changed);
  }

  Set<App> declaring(String event) {
    return receivers.get(event);
  }

  List<String> events() {
    return List.copyOf(receivers.apps.keySet());
  }

  /** Notes that an app's next tick may have moved. */
  void reschedule(App app) {
    if (dueTimes.containsKey(app)) {
      timed.remove(app);
      dueTimes.remove(app);
    }
    if (app.nextTick() != Scheduler.NEVER && all.contains(app)) {
      dueTimes.put(app, app.nextTick());
      timed.add(app);
    }
  }

  Optional<App> firstDue() {
    return timed.isEmpty() ? Optional.empty() : Optional.of(timed.first());
  }
}
