package coda.vm.runtime;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.support.Prose;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;

/**
 * Brings a host to rest. The first app by name that has not seen the host as it is settles and
 * publishes, until there is none. Then the policies are checked, and only then do calls get a
 * snapshot, and is the listener told of the outputs. The verifier's {@code SchedulerEncoder} is the
 * model of this loop.
 */
final class TurnLoop {
  /** How often one app may change the outputs before the host has come to rest. */
  static final int MAX_PUBLICATIONS = 1000;

  private final HostRuntime host;
  private final Publications publications;
  private final PolicyMonitor policies;
  private final NavigableSet<AppInstance> due = AppRegistry.inTurn();

  /** How often each app has changed the outputs since the last rest. */
  private final Map<AppInstance, Integer> publicationCounts = new HashMap<>();

  private boolean isDeferred;

  TurnLoop(HostRuntime host, Publications publications, PolicyMonitor policies) {
    this.host = host;
    this.publications = publications;
    this.policies = policies;
  }

  void giveTurn(AppInstance app) {
    due.add(app);
  }

  void forget(AppInstance app) {
    due.remove(app);
  }

  /** Gives a turn to each app that reads some predicates, and has their policies checked. */
  void changed(Set<Predicate> predicates) {
    due.addAll(host.apps().reading(predicates));
    policies.changed(predicates);
  }

  /** Does some work during which {@link #comeToRest} does nothing. */
  void deferring(Runnable work) {
    boolean wasDeferred = isDeferred;
    isDeferred = true;
    try {
      work.run();
    } finally {
      isDeferred = wasDeferred;
    }
  }

  void comeToRest() {
    if (isDeferred) {
      return;
    }
    publicationCounts.clear();
    do {
      passOnNews();
      while (!due.isEmpty()) {
        AppInstance app = requireNonNull(due.pollFirst());
        takeTurn(app);
      }
    } while (enforcePolicies());
    host.memory().sample(host.clock().now());
    host.calls().publish();
    List<OutputChange> changes = publications.takeChanges();
    if (!changes.isEmpty()) {
      host.listener().outputsChanged(changes);
    }
  }

  /**
   * An app with outputs whose turn is interrupted has yet to publish, so it has its turn again at
   * the next call.
   */
  private void takeTurn(AppInstance app) {
    try {
      app.takeTurn();
    } catch (CancellationException interrupted) {
      if (!app.footprint.publishes().isEmpty()) {
        due.add(app);
      }
      throw interrupted;
    }
    publish(app);
  }

  /** Forgets the turns that an interrupted call has left, as that call is taken back. */
  void abandon() {
    due.clear();
    publications.forgetNews();
  }

  /** Has an app publish at the end of its turn, and gives a turn to those that read the news. */
  void publish(AppInstance app) {
    app.publish();
    if (passOnNews() && publicationCounts.merge(app, 1, Integer::sum) >= MAX_PUBLICATIONS) {
      endChase();
    }
  }

  private boolean passOnNews() {
    Set<Predicate> news = publications.takeNews();
    if (news.isEmpty()) {
      return false;
    }
    changed(news);
    host.reportMissed(news);
    return true;
  }

  /** Stops the apps that keep publishing. If some of them are unverified, the others go on. */
  private void endChase() {
    Set<AppInstance> chasing = AppRegistry.inTurn();
    publicationCounts.forEach(
        (app, count) -> chasing.addAll(count > MAX_PUBLICATIONS / 4 ? List.of(app) : List.of()));
    String names =
        Prose.abridged(chasing.stream().map(app -> app.definition().name()).toList(), 10, "and");
    publicationCounts.keySet().removeAll(chasing);
    if (!chasing.stream().allMatch(AppInstance::isVerified)) {
      chasing.removeIf(AppInstance::isVerified);
    }
    for (AppInstance app : chasing) {
      stop(
          app,
          Diagnostic.error(
              "no-rest",
              app.definition().placeOfOutputs(),
              "the host does not come to rest: the outputs of "
                  + names
                  + " still change after the limit of "
                  + Prose.count(MAX_PUBLICATIONS, "turn"),
              "let no output depend on itself; `coda verify --together` shows the cycle"));
    }
  }

  private void stop(AppInstance app, Diagnostic reason) {
    app.stop(reason);
    due.add(app);
  }

  /**
   * Acts on the breaches of policies, and tells whether the host must settle again. The outputs of
   * apps that are not running are withheld first, since that may be enough.
   */
  private boolean enforcePolicies() {
    List<PolicyMonitor.Breach> breaches = policies.check();
    if (breaches.isEmpty()) {
      return false;
    }
    boolean withheld = false;
    Map<AppInstance, PolicyMonitor.Breach> culprits = new TreeMap<>(AppRegistry.TURN_ORDER);
    for (PolicyMonitor.Breach breach : breaches) {
      for (Fact output : breach.outputs()) {
        for (AppInstance app : publications.publishersOf(output)) {
          if (app.isRunning()) {
            culprits.putIfAbsent(app, breach);
          } else {
            publications.set(app, output, false);
            withheld = true;
          }
        }
      }
    }
    if (withheld) {
      return true;
    }
    culprits.forEach((app, breach) -> stop(app, errorOf(breach)));
    if (culprits.isEmpty()) {
      host.listener().policyBroken(warningOf(breaches.get(0)));
    }
    return !culprits.isEmpty();
  }

  private static Diagnostic errorOf(PolicyMonitor.Breach breach) {
    return Diagnostic.error(
        "policy",
        breach.policy().span(),
        "this policy is broken: " + breach.reason(),
        "each app with a part in it is stopped; `coda verify --together` shows how it happens");
  }

  private static Diagnostic warningOf(PolicyMonitor.Breach breach) {
    return Diagnostic.warning(
        "policy",
        breach.policy().span(),
        "this policy is broken, and no app has a part in it: " + breach.reason(),
        "change the host's facts, or move this `never` into the app that upholds it");
  }
}
