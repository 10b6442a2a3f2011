package coda.host.service;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.host.FactChange;
import coda.context.syntax.Fact;
import coda.host.store.Overlay;
import coda.host.store.Store;
import coda.support.Escapes;
import coda.support.Prose;
import coda.support.Spelling;
import coda.support.text.Durations;
import coda.support.text.InternalErrors;
import coda.vm.App;
import coda.vm.Coda;
import coda.vm.Event;
import coda.vm.Host;
import coda.vm.Program;
import coda.vm.RunException;
import coda.vm.Supervisor;
import coda.vm.json.ResultJson;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The deployed apps, and what becomes of each after it has run. Only the loop's thread may call
 * this.
 */
final class Deployments implements Supervisor.Observer, HostLoop.Work {
  /** A verification that takes longer goes to another thread, and its app waits. */
  private static final Duration PATIENCE = Duration.ofMillis(500);

  private static final Duration LONGEST_ADVANCE = Duration.ofSeconds(10);

  /** The setting that is there while a device's report breaks a constraint. */
  private static final String BROKEN = "broken-constraint";

  final Supervisor supervisor;
  final Inbox inbox;
  private final Outbox outbox;
  private final DropLog drops;
  private List<Diagnostic> brokenConstraints = List.of();
  private long virtualMillis;
  final List<Diagnostic> hostWarnings;
  private final Store store;
  private final HostService.Setup setup;
  private final NotificationQueue notices;
  private final HostCounters counts;
  private final Overlay hostOverlay;
  private final Consumer<DeployedApp> examiner;
  private final Map<String, DeployedApp> byName = new TreeMap<>();
  private final Map<App, DeployedApp> byApp = new HashMap<>();
  private final Set<DeployedApp> stirred = new LinkedHashSet<>();

  /** Takes what examines an app whose verdict is pending. */
  Deployments(
      HostService.Setup setup,
      Store store,
      NotificationQueue notices,
      HostCounters counts,
      Outbox outbox,
      DropLog drops,
      Consumer<DeployedApp> examiner) {
    this.outbox = outbox;
    this.drops = drops;
    this.setup = setup;
    this.store = store;
    this.notices = notices;
    this.counts = counts;
    this.examiner = examiner;
    this.hostOverlay = new Overlay(store, Store.HOST, Set.of());
    Host host =
        setup
            .host()
            .onError((app, error) -> erred(tenantOf(app), error.diagnostic()))
            .onWarning((app, warning) -> stir(tenantOf(app)).log.report(warning.render()))
            .onEvent((app, event) -> emitted(tenantOf(app).name, event))
            .build();
    this.hostWarnings = host.warnings();
    this.supervisor = new Supervisor(host, setup.limits(), PATIENCE, this);
    this.inbox = new Inbox(store.inbox(), supervisor, drops, this::tenantOf);
  }

  private void emitted(String app, Event event) {
    counts.eventsEmitted.incrementAndGet();
    outbox.add(app, event);
    if (!notices.add(new Notification.Emitted(app, event))) {
      drops.record(
          DropLog.Cause.STREAM_FULL,
          app + ": an event is left out of the streams, as too many were emitted at once");
    }
  }

  private DeployedApp tenantOf(App app) {
    return requireNonNull(byApp.get(app));
  }

  DeployedApp stir(DeployedApp tenant) {
    stirred.add(tenant);
    return tenant;
  }

  Optional<DeployedApp> find(String name) {
    return Optional.ofNullable(byName.get(name));
  }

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

  Collection<DeployedApp> all() {
    return byName.values();
  }

  /** Lays the stored changes on the host's files, and starts each stored app that can be. */
  void restore() {
    Map<Fact, Boolean> changes = store.facts(Store.HOST);
    changes.keySet().removeIf(fact -> setup.fleeting().contains(fact.predicate()));
    Span place = Span.startOf(new Source("the stored changes", ""));
    try {
      FactChange batch = FactChange.of(changes, place);
      if (store.setting(BROKEN).isEmpty()) {
        supervisor.change(batch);
      } else {
        supervisor.observe(List.of(batch)).stream()
            .findFirst()
            .ifPresent(
                refusal -> {
                  throw refusal;
                });
      }
      store.set(BROKEN, null);
      tidy();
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
    store.apps().forEach(this::restore);
  }

  private void restore(String name) {
    Store.Release release = store.release(name);
    Map<Fact, Boolean> stored = store.facts(name);
    DeployedApp tenant = enter(name, release);
    try {
      Program program = Coda.open(release.bundle(), name).orElseThrow();
      supervisor.link(program);
      StartingFacts kept = StartingFacts.of(program, stored);
      load(tenant, program, kept, supervisor.judgeQuickly(program, kept.facts(), false));
    } catch (DiagnosticException e) {
      tenant.log.report(e.getMessage());
      tenant.fail(DeployedApp.line(e.diagnostics().get(0)), requireNonNull(e.getMessage()));
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      Diagnostic bug = bugIn(tenant, e);
      erred(tenant, bug);
      tenant.stop();
    }
    tidy();
  }

  /** Returns the facts that a deployment would start on. */
  StartingFacts keptFacts(HostService.Candidate candidate) {
    return StartingFacts.of(
        candidate.program(), candidate.fresh() ? Map.of() : store.facts(candidate.name()));
  }

  /** Warns of each default that a replacement changes, where the app has set its own value. */
  List<Diagnostic> changedDefaults(HostService.Candidate candidate) {
    return find(candidate.name())
        .map(old -> keptFacts(candidate).besideNewDefaults(old.defaults, candidate.program()))
        .orElse(List.of());
  }

  /** Puts a viable program in place of any app of that name, and starts it. */
  AppStatus install(HostService.Candidate candidate, StartingFacts kept, Verdict verdict) {
    supervisor.link(candidate.program());
    DeployedApp tenant = enter(candidate.name(), candidate.release());
    if (candidate.fresh()) {
      store.drop(candidate.name());
    }
    store.put(candidate.name(), candidate.release());
    load(tenant, candidate.program(), kept, verdict);
    tidy();
    return tenant.status();
  }

  /** A replacement goes on with the log of the version before it. */
  private DeployedApp enter(String name, Store.Release release) {
    Optional<DeployedApp> old = find(name);
    DeployedApp tenant =
        new DeployedApp(
            name,
            release,
            old.map(each -> each.log).orElseGet(AppLog::new),
            setup.limits().time(),
            inbox::waitingFor);
    old.ifPresent(this::evict);
    byName.put(name, tenant);
    return stir(tenant);
  }

  private void load(DeployedApp tenant, Program program, StartingFacts kept, Verdict verdict) {
    App app = supervisor.admit(program, kept.facts(), verdict);
    tenant.app = app;
    tenant.defaults = Supervisor.contextOf(program).initialFacts();

    tenant.overlay = new Overlay(store, tenant.name, kept.differing());
    byApp.put(app, tenant);
    if (!kept.setAside().isEmpty()) {
      tenant.log.report(
          "warning: these stored facts fit no predicate of this version, and are set aside: "
              + Prose.abridged(
                  kept.setAside().stream()
                      .map(fact -> Prose.shortened(fact.toString(), 80))
                      .toList(),
                  5,
                  "and")
              + "\n");
    }
  }

  void remove(String name) {
    DeployedApp tenant = named(name);
    evict(tenant);
    inbox.clear(tenant, "the app is undeployed");
    store.drop(name);
    tell(tenant.status(AppStatus.State.REMOVED, null, ""));
  }

  private void evict(DeployedApp tenant) {
    unload(tenant);
    tenant.fail("", "");
    byName.remove(tenant.name);
    stirred.remove(tenant);
    inbox.forget(tenant);
    if (tenant.announced != null) {
      counts.apps(tenant.announced.state()).decrementAndGet();
    }
  }

  private void unload(DeployedApp tenant) {
    App app = tenant.app;
    if (app != null) {
      recordChanges(tenant, app);
      supervisor.dismiss(app);
      byApp.remove(app);
    }
  }

  private void erred(DeployedApp tenant, Diagnostic error) {
    counts.errors.incrementAndGet();
    tenant.erred(error);
  }

  @Override
  public void changed(Map<Fact, Boolean> facts) {
    facts.forEach(
        (fact, stated) -> {
          if (!setup.fleeting().contains(fact.predicate())) {
            hostOverlay.record(fact, stated);
          }
        });
    if (!facts.isEmpty()) {
      counts.changes.incrementAndGet();
      notices.add(new Notification.Changed(null, facts));
    }
  }

  @Override
  public void worked(App app, long nanos) {
    stir(tenantOf(app)).worked(nanos);
  }

  @Override
  public void printed(App app, String text) {
    tenantOf(app).log.print(text);
  }

  @Override
  public void crashed(App app, Diagnostic bug) {
    erred(tenantOf(app), bug);
  }

  @Override
  public void setClock(long millis) {
    if (!setup.simulated()) {
      supervisor.setClock(millis);
    }
  }

  /** Moves a virtual clock, and runs each timer as it falls due. Returns the time. */
  Duration advance(Duration time) {
    long end = virtualMillis + time.toMillis();
    long start = System.nanoTime();
    while (supervisor.nextTick() <= end && System.nanoTime() - start < LONGEST_ADVANCE.toNanos()) {
      virtualMillis = supervisor.nextTick();
      supervisor.setClock(virtualMillis);
      supervisor.tick();
      tidy();
    }
    if (supervisor.nextTick() <= end) {
      throw new RefusedException(
          RefusedException.Reason.CONFLICT,
          "the timers have run for the limit of "
              + Durations.write(LONGEST_ADVANCE)
              + ", and the clock has stopped at "
              + Durations.write(Duration.ofMillis(virtualMillis)));
    }
    virtualMillis = end;
    supervisor.setClock(end);
    return Duration.ofMillis(end);
  }

  @Override
  public long nextTick() {
    if (inbox.hasDue()) {
      return 0;
    }
    return setup.simulated() ? Long.MAX_VALUE : supervisor.nextTick();
  }

  @Override
  public boolean tick() {
    return inbox.deliverNext() || supervisor.tick();
  }

  @Override
  public void tidy() {
    noteBrokenConstraints();
    while (!stirred.isEmpty()) {
      DeployedApp tenant = stirred.iterator().next();
      if (tenant.app != null) {
        review(tenant, tenant.app);
      }
      stirred.remove(tenant);
      inbox.review(tenant);
      announce(tenant);
    }
  }

  private void noteBrokenConstraints() {
    List<Diagnostic> broken = supervisor.context().constraints().broken();
    if (broken.equals(brokenConstraints)) {
      return;
    }
    broken.stream()
        .filter(warning -> !brokenConstraints.contains(warning))
        .forEach(warning -> setup.console().accept(warning.render()));
    brokenConstraints.stream()
        .filter(warning -> !broken.contains(warning))
        .forEach(
            warning ->
                setup
                    .console()
                    .accept(
                        Escapes.visible(warning.span() + ": this constraint holds again") + "\n"));
    brokenConstraints = broken;
    store.set(BROKEN, broken.isEmpty() ? null : "");
  }

  private void review(DeployedApp tenant, App app) {
    try {
      if (app.state() == App.State.LOADED) {
        app.start();
      }
    } catch (RuntimeException e) {
      Diagnostic error =
          e instanceof RunException failure ? failure.diagnostic() : bugIn(tenant, e);
      erred(tenant, error);
      unload(tenant);
      tenant.fail(DeployedApp.line(error), error.render());
      return;
    }
    recordChanges(tenant, app);
    if (tenant.mustStop()) {
      unload(tenant);
      tenant.stop();
    } else if (Supervisor.isPending(app.verdict()) && !tenant.examined && !tenant.held) {
      examiner.accept(tenant);
    }
  }

  /** A stored app starts with the host, so not even a bug that it meets may end the loop. */
  private static Diagnostic bugIn(DeployedApp tenant, Throwable bug) {
    return InternalErrors.at(Span.startOf(new Source(tenant.name, "")), bug);
  }

  private void recordChanges(DeployedApp tenant, App app) {
    Map<Fact, Boolean> changes = supervisor.takeChanges(app);
    if (!changes.isEmpty()) {
      changes.forEach(requireNonNull(tenant.overlay)::record);
      notices.add(new Notification.Changed(tenant.name, changes));
    }
  }

  private void announce(DeployedApp tenant) {
    if (tenant.log.end() > tenant.logAnnounced) {
      notices.add(
          new Notification.Printed(tenant.name, tenant.log.since(tenant.logAnnounced).text()));
      tenant.logAnnounced = tenant.log.end();
    }
    AppStatus before = tenant.announced;
    if (before != null
        && before.state() == AppStatus.State.RUNNING
        && tenant.app != null
        && tenant.app.verdict().isViable()) {
      return;
    }
    AppStatus now = tenant.status();
    if (before == null
        || before.state() != now.state()
        || !Objects.equals(before.reason(), now.reason())) {
      Optional.ofNullable(before).ifPresent(old -> counts.apps(old.state()).decrementAndGet());
      counts.apps(now.state()).incrementAndGet();
      tenant.announced = now;
      tell(now);
    }
  }

  private void tell(AppStatus status) {
    notices.add(new Notification.Moved(status));
    setup
        .console()
        .accept(
            Escapes.visible(
                    status.name()
                        + ": "
                        + ResultJson.word(status.state())
                        + (status.reason() == null ? "" : ": " + status.reason()))
                + "\n");
  }

  @Override
  public void announce() {
    outbox.dispatch();
    notices.send();
    drops.flush(false);
  }
}
