package coda.host.service;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.host.FactChange;
import coda.context.syntax.Fact;
import coda.context.time.Memory;
import coda.host.history.HistoryRecorder;
import coda.host.store.Overlay;
import coda.host.store.Store;
import coda.support.Prose;
import coda.support.Spelling;
import coda.support.text.Durations;
import coda.support.text.InternalErrors;
import coda.vm.Coda;
import coda.vm.Internals;
import coda.vm.exec.TimerMemory;
import coda.vm.runtime.ActivationException;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppState;
import coda.vm.runtime.CallGate;
import coda.vm.runtime.HostConfig;
import coda.vm.runtime.HostRuntime;
import coda.vm.runtime.StartingFacts;
import coda.vm.runtime.VerificationStatus;
import coda.vm.supervision.Profile;
import coda.vm.supervision.Supervisor;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The deployed apps, by name. Only the loop's thread may call this.
 *
 * <p>The {@link RuntimeRecorder} may not change the runtime, so it only marks an app as dirty.
 * {@link #afterStep} then reviews each dirty app: it starts or stops the app, stores its facts, has
 * it verified if its verdict is pending, and announces its status.
 */
final class Deployments implements HostLoop.Work {
  /** A verification that takes longer goes to another thread, and its app waits. */
  private static final Duration TIME_BOX = Duration.ofMillis(500);

  private static final Duration LONGEST_ADVANCE = Duration.ofSeconds(10);

  /** With an app's name after it, the setting that has the memory of its timers. */
  private static final String TIMERS = "timers:";

  /** With an app's name after it, the setting that has the names of its prepared functions. */
  private static final String CALLS = "calls:";

  /** Where calls enter each app. Any thread may read this. */
  final Map<String, CallGate> gates = new ConcurrentHashMap<>();

  final Supervisor supervisor;
  final HostRuntime runtime;
  final HistoryRecorder history;
  final Inbox inbox;
  final StartupHold startupHold;

  /** What looks at the facts after each commit, before any device is driven. */
  final List<Runnable> followers = new ArrayList<>();

  private final HostService.Setup setup;
  private final Store store;

  private final Outbox outbox;
  private final OutputLedger ledger;
  private final DropLog drops;
  private final NotificationQueue notifications;
  private final HostCounters counts;
  private final StatusAnnouncer announcer;
  private final ConstraintWatcher constraints;
  private final StoredClock clock;
  private final Consumer<DeployedApp> verifyInBackground;
  private final Map<String, DeployedApp> byName = new TreeMap<>();
  private final Map<AppInstance, DeployedApp> byApp = new HashMap<>();
  private final Set<DeployedApp> dirty = new LinkedHashSet<>();

  /** The milliseconds since the loop was made, even in a simulation. */
  private long uptime;

  private boolean isRestored;

  /** How many apps have been put in place since the start, or have had a function prepared. */
  long installed;

  Deployments(
      HostService.Setup setup,
      Store store,
      NotificationQueue notifications,
      HostCounters counts,
      Outbox outbox,
      OutputLedger ledger,
      DropLog drops,
      Consumer<DeployedApp> verifyInBackground) {
    this.setup = setup;
    this.store = store;
    this.notifications = notifications;
    this.counts = counts;
    this.outbox = outbox;
    this.ledger = ledger;
    this.drops = drops;
    this.verifyInBackground = verifyInBackground;

    HostConfig config = Internals.config(setup.host()).withAppLimits(setup.limits());
    this.clock =
        new StoredClock(
            store, setup.simulated() ? config.start() : Instant.now(), setup.simulated());
    RuntimeRecorder recorder =
        new RuntimeRecorder(this, setup, store, notifications, counts, outbox, ledger, drops);
    this.supervisor = new Supervisor(config, clock.clock, recorder, TIME_BOX);
    this.runtime = supervisor.runtime();
    this.history = new HistoryRecorder(runtime, store);
    this.inbox = new Inbox(store.inbox(), runtime, drops, history, this::deployedAs);
    this.startupHold = new StartupHold(setup.console());
    this.announcer = new StatusAnnouncer(notifications, counts, history, setup.console());
    this.constraints = new ConstraintWatcher(runtime.context(), store, setup.console());
  }

  DeployedApp deployedAs(AppInstance app) {
    return requireNonNull(byApp.get(app));
  }

  /** Has an app reviewed after the present step, and returns it. */
  DeployedApp markDirty(DeployedApp deployed) {
    dirty.add(deployed);
    return deployed;
  }

  Optional<DeployedApp> find(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** Returns an app, or throws {@link RefusedException} if none has the name. */
  DeployedApp named(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new RefusedException(
                    RefusedException.Reason.NOT_FOUND,
                    "there is no app named "
                        + Prose.shortened(name, 64)
                        + Spelling.nearest(name, byName.keySet())
                            .map(near -> "; did you mean " + near + "?")
                            .orElse("")));
  }

  /** Does as {@link #named}, and refuses an app that has failed or is stopped. */
  AppInstance loaded(String name) {
    return named(name).loaded();
  }

  Collection<DeployedApp> all() {
    return byName.values();
  }

  Profile profile() {
    return supervisor.profile(app -> deployedAs(app).bundle);
  }

  /**
   * Lays the stored changes on the host's files, and starts each stored app that can be. All that
   * is one change, so no app, policy or running time sees a gap in the outputs.
   */
  void restore() {
    runtime.asOneChange(
        () -> {
          restoreHostFacts();
          runtime.resumeMemory(store.facts(Store.timesOf(Store.HOST)));
          storeTimes(Store.HOST, runtime.memory());
          store.apps().forEach(this::restoreApp);
          supervisor.verifyBriefly(
              all().stream().flatMap(each -> Stream.ofNullable(each.app)).toList());
        });
    isRestored = true;
    afterStep();
    all().stream().filter(DeployedApp::awaitsVerdict).forEach(each -> startupHold.await(each.name));
  }

  boolean isRestored() {
    return isRestored;
  }

  private void restoreHostFacts() {
    Map<Fact, Boolean> changes = store.facts(Store.HOST);
    changes.keySet().removeIf(fact -> setup.sensorPredicates().contains(fact.predicate()));
    Span place = Span.startOf(new Source("the stored changes", ""));
    try {
      FactChange change = FactChange.of(changes, place);
      if (!constraints.wasStoredBroken()) {
        runtime.change(change);
      } else {
        runtime.observe(List.of(change)).stream()
            .findFirst()
            .ifPresent(
                refusal -> {
                  throw refusal;
                });
      }
      constraints.clearStored();
    } catch (DiagnosticException e) {
      throw new DiagnosticException(
          Stream.concat(
                  e.diagnostics().stream(),
                  Stream.of(
                      Diagnostic.error(
                          "storage",
                          place,
                          "they do not fit the host's files as those are now",
                          "put the files back, or drop the stored changes with --reset-context")))
              .toList());
    }
  }

  /** Has a memory be stored from now on. */
  private void storeTimes(String owner, Memory memory) {
    String times = Store.timesOf(owner);
    memory.recordTo((fact, flag) -> store.put(times, fact, flag), store.facts(times));
  }

  /** Loads a stored app with no verdict, since that may depend on apps that are yet to come. */
  private void restoreApp(String name) {
    Store.Release release = store.release(name);
    Map<Fact, Boolean> stored = store.facts(name);
    Map<Fact, Boolean> times = store.facts(Store.timesOf(name));
    Set<Fact> published = ledger.takeStored(name);
    history.restoring(name, published);
    DeployedApp deployed = enter(name, release, new AppLog());
    store.setting(AppSwitch.STOPPED + name).ifPresent(set -> deployed.switchOff());
    try {
      AppDefinition program =
          Internals.definition(Coda.open(release.bundle(), name).orElseThrow())
              .withCalls(keptCalls(name));
      if (deployed.isSwitchedOff()) {
        deployed.defaults = program.context().initialFacts();
        return;
      }
      runtime.verifier().link(program);
      StartingFacts starting = StartingFacts.of(program, stored);
      AppSnapshot snapshot =
          AppSnapshot.stored(program, starting.facts(), times, published, runtime.clock().now());
      VerificationStatus pending =
          new VerificationStatus.Pending(program, runtime.verifier().hostName());
      attach(deployed, supervisor.load(snapshot, pending), starting);
    } catch (DiagnosticException e) {
      deployed.log.report(e.getMessage());
      deployed.fail(DeployedApp.line(e.diagnostics().get(0)), requireNonNull(e.getMessage()));
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      Diagnostic bug = bugIn(deployed, e);
      recordError(deployed, bug);
      deployed.stop();
    }
  }

  /** Returns the facts that a deployment would start on. */
  StartingFacts startingFacts(HostService.Candidate candidate) {
    return StartingFacts.of(
        candidate.program(), candidate.fresh() ? Map.of() : store.facts(candidate.name()));
  }

  /** Returns a deployment as it would start. */
  AppSnapshot snapshotOf(HostService.Candidate candidate) {
    AppDefinition program = candidate.program();
    DeployedApp old = byName.get(candidate.name());
    if (old == null) {
      return AppSnapshot.initial(program);
    }
    List<Fact> facts = startingFacts(candidate).facts();
    AppSnapshot snapshot =
        old.app != null
            ? old.app.successor(program, facts)
            : AppSnapshot.stored(
                program,
                facts,
                store.facts(Store.timesOf(old.name)),
                Set.of(),
                runtime.clock().now());
    return candidate.fresh() ? snapshot.fresh() : snapshot;
  }

  /** Warns of each default that a replacement changes, where the app has set its own value. */
  List<Diagnostic> changedDefaults(HostService.Candidate candidate) {
    return find(candidate.name())
        .map(old -> startingFacts(candidate).besideNewDefaults(old.defaults, candidate.program()))
        .orElse(List.of());
  }

  /**
   * Puts a viable program in place of any app of that name, and starts it. The new version is
   * loaded before the old one goes, so that it takes over the outputs, and so that no suspended
   * rival resumes in between. It also goes on with the old one's log.
   */
  AppStatus install(
      HostService.Candidate candidate, AppSnapshot snapshot, VerificationStatus status) {
    String name = candidate.name();
    runtime.verifier().link(candidate.program());
    StartingFacts starting = startingFacts(candidate);
    Optional<DeployedApp> old = find(name);
    history.deployed(name, old.isPresent());
    runtime.asOneChange(
        () -> {
          AppInstance app = supervisor.load(snapshot, status);
          old.ifPresent(this::evict);
          if (candidate.fresh()) {
            drop(name);
          }
          store.put(name, candidate.release());
          storeCalls(name, candidate.program().callNames());
          AppLog log = old.map(each -> each.log).orElseGet(AppLog::new);
          attach(enter(name, candidate.release(), log), app, starting);
          app.start();
        });
    installed++;
    afterStep();
    return named(name).status();
  }

  /** A replacement goes on with the log of the version before it. */
  private DeployedApp enter(String name, Store.Release release, AppLog log) {
    DeployedApp deployed =
        new DeployedApp(name, release, log, setup.limits().time(), inbox::waitingFor);
    deployed.calls =
        store.setting(CALLS + name).map(names -> List.of(names.split(" "))).orElse(List.of());
    byName.put(name, deployed);
    return markDirty(deployed);
  }

  private void attach(DeployedApp deployed, AppInstance app, StartingFacts starting) {
    store.setting(TIMERS + deployed.name).map(TimerMemory::read).ifPresent(app::resumeTimers);
    deployed.app = app;
    deployed.defaults = app.definition().context().initialFacts();

    deployed.overlay = new Overlay(store, deployed.name, starting.differing());
    byApp.put(app, deployed);
    gates.put(deployed.name, app.calls());
    history.loaded(deployed.name, app);
    storeTimes(deployed.name, app.memory());
    if (!starting.setAside().isEmpty()) {
      deployed.log.report(
          "warning: these stored facts fit no predicate of this version, and are set aside: "
              + Prose.abridged(
                  starting.setAside().stream()
                      .map(fact -> Prose.shortened(fact.toString(), 80))
                      .toList(),
                  5,
                  "and")
              + "\n");
    }
  }

  void remove(String name) {
    DeployedApp deployed = named(name);
    history.undeployed(name);
    evict(deployed);
    inbox.clear(deployed, "the app is undeployed");
    drop(name);
    storeCalls(name, List.of());
    gates.remove(name);
    announcer.announce(deployed.status(AppStatus.State.REMOVED, null, ""));
  }

  /** Returns the prepared functions of any app of a name, even if it is stopped or has failed. */
  List<String> keptCalls(String name) {
    return find(name).map(deployed -> deployed.calls).orElse(List.of());
  }

  /** Notes the functions that a running app now has prepared. */
  void keepCalls(String name, List<String> functions) {
    markDirty(named(name)).calls = functions;
    storeCalls(name, functions);
    installed++;
  }

  private void storeCalls(String name, List<String> functions) {
    store.set(CALLS + name, functions.isEmpty() ? null : String.join(" ", functions));
  }

  private void drop(String name) {
    store.drop(name);
    store.set(TIMERS + name, null);
  }

  private void storeTimers(DeployedApp deployed, AppInstance app) {
    String memory = app.timerMemory().write();
    store.set(TIMERS + deployed.name, memory.isEmpty() ? null : memory);
  }

  private void evict(DeployedApp deployed) {
    unload(deployed);
    deployed.fail("", "");
    byName.remove(deployed.name);
    dirty.remove(deployed);
    inbox.forget(deployed);
    store.set(AppSwitch.STOPPED + deployed.name, null);
    announcer.uncount(deployed);
  }

  void unload(DeployedApp deployed) {
    AppInstance app = deployed.app;
    if (app != null) {
      recordChanges(deployed, app);
      storeTimers(deployed, app);
      history.closing(app);
      supervisor.unload(app);
      byApp.remove(app);
    }
  }

  void recordError(DeployedApp deployed, Diagnostic error) {
    counts.errors.incrementAndGet();
    deployed.recordError(error);
  }

  @Override
  public void setClock(long millis) {
    uptime = millis;
    startupHold.setClock(millis);
    if (!setup.simulated()) {
      clock.setUptime(millis);
      if (runtime.followSystemClock(Instant.now())) {
        clock.store();
      }
      runtime.refreshClockFacts();
      if (!dirty.isEmpty()) {
        afterStep();
      }
    }
  }

  /**
   * Moves the clock of a simulation, runs each timer as it falls due, and returns the new time.
   *
   * @throws RefusedException if the timers hold the loop for too long
   */
  Duration advance(Duration time) {
    long start = System.nanoTime();
    boolean arrived =
        runtime.advanceStepwise(
            time,
            () -> {
              afterStep();
              return System.nanoTime() - start < LONGEST_ADVANCE.toNanos();
            });
    clock.store();
    Duration now = clock.uptime();
    if (!arrived) {
      throw new RefusedException(
          RefusedException.Reason.CONFLICT,
          "the timers have run for the limit of "
              + Durations.write(LONGEST_ADVANCE)
              + ", and the clock has stopped at "
              + Durations.write(now));
    }
    return now;
  }

  @Override
  public long nextTick() {
    if (inbox.hasDue()) {
      return 0;
    }
    long deadline =
        Math.min(
            startupHold.deadline(),
            drops.untilFlush().map(wait -> uptime + wait).orElse(Long.MAX_VALUE));
    return Math.min(
        deadline, setup.simulated() ? Long.MAX_VALUE : clock.uptimeAt(runtime.nextWake()));
  }

  @Override
  public boolean tick() {
    return inbox.deliverNext() || runtime.runDueTimer();
  }

  @Override
  public void afterStep() {
    constraints.update();
    while (!dirty.isEmpty()) {
      DeployedApp deployed = dirty.iterator().next();
      dirty.remove(deployed);
      if (deployed.app != null) {
        review(deployed, deployed.app);
      }
      inbox.review(deployed);
      announcer.update(deployed);
    }
    history.endStep();
    startupHold.release(this::hasCaughtUp);
  }

  /** Tells whether an app has its verdict, and has had the stored events, which are older. */
  private boolean hasCaughtUp(String name) {
    return find(name).map(app -> !app.isBeingVerified() && inbox.waitingFor(app) == 0).orElse(true);
  }

  private void review(DeployedApp deployed, AppInstance app) {
    try {
      if (app.state() == AppState.LOADED) {
        app.start();
      }
      if (app.startFailure().isPresent()) {
        throw app.startFailure().get();
      }
    } catch (RuntimeException e) {
      Diagnostic error =
          e instanceof ActivationException failure
              ? failure.error().diagnostics().get(0)
              : bugIn(deployed, e);
      recordError(deployed, error);
      unload(deployed);
      deployed.fail(DeployedApp.line(error), error.render());
      return;
    }
    recordChanges(deployed, app);
    if (app.takeTimersChanged()) {
      storeTimers(deployed, app);
    }
    if (deployed.mustStop()) {
      unload(deployed);
      deployed.stop();
    } else if (deployed.awaitsVerdict() && deployed.verifications == 0 && !deployed.paused) {
      verifyInBackground.accept(deployed);
    }
  }

  /** A stored app starts with the host, so not even a bug that it meets may end the loop. */
  private static Diagnostic bugIn(DeployedApp deployed, Throwable bug) {
    return InternalErrors.at(Span.startOf(new Source(deployed.name, "")), bug);
  }

  private void recordChanges(DeployedApp deployed, AppInstance app) {
    Map<Fact, Boolean> changes = supervisor.takeChanges(app);
    if (!changes.isEmpty()) {
      changes.forEach(requireNonNull(deployed.overlay)::record);
      notifications.add(new Notification.Changed(deployed.name, changes));
    }
  }

  @Override
  public void beforeCommit() {
    clock.store();
  }

  @Override
  public void afterCommit() {
    followers.forEach(Runnable::run);
    outbox.dispatch();
    ledger.dispatch();
    history.afterCommit();
    notifications.send();
    drops.flush(false);
  }
}
