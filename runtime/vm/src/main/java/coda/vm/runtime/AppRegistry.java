package coda.vm.runtime;

import coda.context.syntax.Predicate;
import coda.vm.exec.Scheduler;
import java.util.Collections;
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
public final class AppRegistry {
  /** Apps take turns by name, and those of one name in the order in which they were loaded. */
  static final Comparator<AppInstance> TURN_ORDER =
      Comparator.comparing((AppInstance app) -> app.definition().name())
          .thenComparingLong(app -> app.sequence);

  private final NavigableSet<AppInstance> all = new TreeSet<>(TURN_ORDER);
  private final Index<Predicate> readers = new Index<>(app -> app.footprint.reads());
  private final Index<Predicate> dependants = new Index<>(app -> app.footprint.dependsOn());
  private final Index<Predicate> publishers = new Index<>(app -> app.footprint.publishes());
  private final Index<Predicate> observers = new Index<>(app -> app.footprint.observes());
  private final Index<String> receivers = new Index<>(app -> app.events().keySet());

  /**
   * A goal with a splice may have other answers after any change, since the splice may call an
   * extern.
   */
  private final Set<AppInstance> withSplices = new TreeSet<>(TURN_ORDER);

  private final Set<AppInstance> withDailyTimers = new TreeSet<>(TURN_ORDER);

  private final Set<AppInstance> withCalls = new TreeSet<>(TURN_ORDER);

  private final Agenda ticks = new Agenda();
  private final Agenda expiries = new Agenda();

  /** A priority queue of apps, by the time at which each is next due. */
  private static final class Agenda {
    private final Map<AppInstance, Long> times = new HashMap<>();
    private final NavigableSet<AppInstance> apps =
        new TreeSet<>(Comparator.comparingLong(this::timeOf).thenComparing(TURN_ORDER));

    long timeOf(AppInstance app) {
      return times.getOrDefault(app, Scheduler.NEVER);
    }

    void set(AppInstance app, long time) {
      if (time != timeOf(app)) {
        apps.remove(app);
        times.remove(app);
        if (time != Scheduler.NEVER) {
          times.put(app, time);
          apps.add(app);
        }
      }
    }
  }

  /** An inverted index: the apps that have each key, in the order of turns. */
  private static final class Index<K> {
    private final Function<AppInstance, Set<K>> keys;
    private final Map<K, Set<AppInstance>> apps = new LinkedHashMap<>();

    Index(Function<AppInstance, Set<K>> keys) {
      this.keys = keys;
    }

    void add(AppInstance app) {
      keys.apply(app)
          .forEach(key -> apps.computeIfAbsent(key, k -> new TreeSet<>(TURN_ORDER)).add(app));
    }

    void remove(AppInstance app) {
      keys.apply(app)
          .forEach(
              key ->
                  apps.computeIfPresent(
                      key, (k, some) -> some.remove(app) && some.isEmpty() ? null : some));
    }

    Set<AppInstance> get(K key) {
      return apps.getOrDefault(key, Set.of());
    }

    Set<AppInstance> any(Set<K> wanted) {
      Set<AppInstance> found = new TreeSet<>(TURN_ORDER);
      wanted.forEach(key -> found.addAll(get(key)));
      return found;
    }
  }

  void add(AppInstance app) {
    all.add(app);
    Stream.of(readers, dependants, publishers, observers, receivers)
        .forEach(index -> index.add(app));
    if (app.definition().hasSplicedHandlers()) {
      withSplices.add(app);
    }
    if (app.definition().hasDailyTimers()) {
      withDailyTimers.add(app);
    }
    noteCalls(app);
    reschedule(app);
  }

  void remove(AppInstance app) {
    all.remove(app);
    Stream.of(readers, dependants, publishers, observers, receivers)
        .forEach(index -> index.remove(app));
    withSplices.remove(app);
    withDailyTimers.remove(app);
    withCalls.remove(app);
    reschedule(app);
  }

  /** Returns the loaded apps, in the order of their turns. */
  public Set<AppInstance> all() {
    return Collections.unmodifiableSet(all);
  }

  /** An app that has been replaced has the name and the rank of one that is loaded. */
  boolean contains(AppInstance app) {
    return app.equals(all.floor(app));
  }

  /** Returns what puts back the present apps, each as it is now. */
  Runnable checkpoint() {
    List<AppInstance> then = List.copyOf(all);
    List<Runnable> restorers = then.stream().map(AppInstance::checkpoint).toList();
    return () -> {
      List.copyOf(all).forEach(this::remove);
      restorers.forEach(Runnable::run);
      then.forEach(this::add);
    };
  }

  /** Returns the apps that declare an output. */
  Set<AppInstance> publishing(Predicate output) {
    return publishers.get(output);
  }

  /** Returns the apps whose proofs are {@linkplain Footprint#observes about} an output. */
  Set<AppInstance> observing(Predicate output) {
    return observers.get(output);
  }

  /** Returns an empty set that keeps apps in the order in which they take turns. */
  static NavigableSet<AppInstance> inTurn() {
    return new TreeSet<>(TURN_ORDER);
  }

  Set<AppInstance> withDailyTimers() {
    return withDailyTimers;
  }

  /** Returns the apps that have a prepared function. */
  Set<AppInstance> withCalls() {
    return withCalls;
  }

  /** Notes that a function of an app may have been prepared. */
  void noteCalls(AppInstance app) {
    if (contains(app) && !app.definition().callNames().isEmpty()) {
      withCalls.add(app);
    }
  }

  /** Returns the predicates that some app sees. */
  Set<Predicate> predicatesRead() {
    return readers.apps.keySet();
  }

  /** Returns the apps that may see a change to some predicates. */
  Set<AppInstance> reading(Set<Predicate> changed) {
    Set<AppInstance> apps = readers.any(changed);
    apps.addAll(withSplices);
    return apps;
  }

  /** Returns the apps whose verdict may turn on the envelope of some predicates. */
  Set<AppInstance> dependingOn(Set<Predicate> changed) {
    return dependants.any(changed);
  }

  /** Returns the apps that declare an event, whether or not they handle it. */
  public Set<AppInstance> declaring(String event) {
    return receivers.get(event);
  }

  List<String> declaredEvents() {
    return List.copyOf(receivers.apps.keySet());
  }

  /** Notes that an app's next tick or expiry may have moved. */
  void reschedule(AppInstance app) {
    boolean present = contains(app);
    ticks.set(app, present ? app.nextTick() : Scheduler.NEVER);
    expiries.set(app, present ? app.memory().nextExpiry() : Scheduler.NEVER);
  }

  /** Returns when a running time of some app next runs out, or {@link Scheduler#NEVER}. */
  long nextExpiry() {
    return expiries.apps.isEmpty() ? Scheduler.NEVER : expiries.timeOf(expiries.apps.first());
  }

  /** Returns the apps that have a time which runs out by some time. */
  List<AppInstance> expiringBy(long time) {
    return expiries.apps.stream().takeWhile(app -> expiries.timeOf(app) <= time).toList();
  }

  /** Returns the app whose timer is due first. */
  Optional<AppInstance> firstDue() {
    return ticks.apps.isEmpty() ? Optional.empty() : Optional.of(ticks.apps.first());
  }
}
