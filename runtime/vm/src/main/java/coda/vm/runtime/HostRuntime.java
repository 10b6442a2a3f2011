package coda.vm.runtime;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.calendar.Site;
import coda.context.host.FactChange;
import coda.context.host.HostContext;
import coda.context.host.HostLoader;
import coda.context.syntax.Atom;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.time.Memory;
import coda.support.text.ResourceGuard;
import coda.vm.exec.Scheduler;
import coda.vm.json.JsonValue;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * A host's facts and the apps that are loaded on it. Its drivers differ only in the clock, the
 * listener and the policy that they construct it with:
 *
 * <pre>{@code
 * HostRuntime host = new HostRuntime(config, new HostClock(), listener, VerificationPolicy.BLOCKING);
 * host.load(definition).start();
 * host.change(FactChange.parse(List.of(), List.of("battery(15)")));
 * host.advance(Duration.ofSeconds(5));
 * }</pre>
 *
 * <p>A runtime and its apps share one lock, which each method that runs an app takes. Such a method
 * throws {@link IllegalStateException} if an extern or a listener calls it. A driver with several
 * threads uses {@link #underLock} to look at what the plain accessors return.
 */
public final class HostRuntime {
  /**
   * Nothing says when the system's clock is set, so a wait for a time of day is checked this often.
   */
  private static final long CLOCK_CHECK_MILLIS = 60_000;

  /**
   * Two readings of the time that differ by less than this are not taken for a clock that was set.
   */
  private static final long CLOCK_JITTER_MILLIS = 500;

  private final HostConfig config;
  private final HostClock clock;
  private final RuntimeListener listener;
  private final VerificationPolicy policy;
  private final HostContext context;
  private final Memory memory;
  private final AppVerifier verifier;
  private final AppRegistry apps = new AppRegistry();
  private final EventRouter router = new EventRouter(apps);
  private final Publications publications;
  private final PolicyMonitor policies;
  private final TurnLoop turns;
  private final AppLoader loader = new AppLoader(this);
  private final CallPublisher calls = new CallPublisher(apps);
  private final Span place;

  /** What the host's own literals over time depend on. */
  private final Set<Predicate> watched;

  private final Object lock = new Object();

  /** Whether {@link #runningApps} is under way. */
  private boolean busy;

  /**
   * Reads the host's files.
   *
   * @throws DiagnosticException with all that is wrong in them
   */
  public HostRuntime(
      HostConfig config, HostClock clock, RuntimeListener listener, VerificationPolicy policy) {
    this.config = config;
    this.clock = clock;
    this.listener = listener;
    this.policy = policy;
    this.context = HostLoader.load(config.files(), config.maxDerivedFacts());
    context.clock().connect(clock::instant, config.site());
    IdleHostCheck.check(context, config.verifierOptions());
    this.verifier = new AppVerifier(config, context);
    this.place = Span.startOf(new Source(config.name(), ""));
    this.watched =
        context
            .database()
            .rules()
            .beneath(context.watches().stream().map(watch -> watch.atom().predicate()).toList());
    this.memory = new Memory(context.database(), context.watches());
    this.publications = new Publications(context.database());
    this.policies = new PolicyMonitor(context);
    this.turns = new TurnLoop(this, publications, policies);
    if (!memory.watchesNothing()) {
      runningApps(turns::comeToRest);
    }
  }

  public HostConfig config() {
    return config;
  }

  public HostClock clock() {
    return clock;
  }

  public Site site() {
    return context.clock().site();
  }

  public HostContext context() {
    return context;
  }

  /** Returns what the host remembers for the literals over time in its own rules. */
  public Memory memory() {
    return memory;
  }

  /** Goes on from the host's memory of an earlier run, on the facts as they are now. */
  public void resumeMemory(Map<Fact, Boolean> stored) {
    runningApps(
        () -> {
          memory.resume(stored, clock.now());
          context.watches().forEach(watch -> policies.changed(Set.copyOf(watch.memory())));
          turns.comeToRest();
        });
  }

  public AppVerifier verifier() {
    return verifier;
  }

  public AppRegistry apps() {
    return apps;
  }

  public EventRouter router() {
    return router;
  }

  /** Returns the outputs, and who publishes each. */
  public Publications publications() {
    return publications;
  }

  TurnLoop turns() {
    return turns;
  }

  AppLoader loader() {
    return loader;
  }

  CallPublisher calls() {
    return calls;
  }

  RuntimeListener listener() {
    return listener;
  }

  VerificationPolicy policy() {
    return policy;
  }

  // Verifying

  /**
   * Returns an app with the loaded apps that it touches, as they are now.
   *
   * @throws DiagnosticException if it reads an output with other types than a loaded app publishes
   *     it, or the reverse
   */
  public Cohort cohortOf(AppSnapshot app) {
    return underLock(() -> cohortsOf(List.of(app)).get(0));
  }

  /** Returns the running apps that a change would have verified again, with those they touch. */
  public List<Cohort> cohortsInDoubt(HostContext.Change change) {
    return change.keepsEnvelope()
        ? List.of()
        : underLock(
            () ->
                cohortsOf(
                    apps.dependingOn(change.predicates()).stream()
                        .filter(app -> app.isRunning() && app.canBeReverified())
                        .map(AppInstance::snapshot)
                        .toList()));
  }

  private List<Cohort> cohortsOf(List<AppSnapshot> subjects) {
    OutputTypes.check(
        subjects.stream().filter(app -> app.standing() == AppSnapshot.Standing.NEWCOMER).toList(),
        apps,
        context);
    return CohortSearch.of(subjects, apps, context);
  }

  /**
   * Verifies an app alone, and then together with the loaded apps that it touches.
   *
   * @throws DiagnosticException if it cannot be linked with this host and its apps
   */
  public Verdict verify(AppSnapshot app) {
    return verifyTogether(List.of(app)).get(0);
  }

  /**
   * Does as {@link #verify} for several apps at once, and returns their verdicts in order. A
   * failure that some have in common is in the verdict of each.
   */
  public List<Verdict> verifyTogether(List<AppSnapshot> subjects) {
    synchronized (lock) {
      Map<AppSnapshot, Verdict> verdicts = new HashMap<>();
      for (Cohort cohort : cohortsOf(subjects)) {
        Iterator<Verdict> found = verifier.verify(cohort).iterator();
        cohort.subjects().forEach(app -> verdicts.put(app, found.next()));
      }
      return subjects.stream().map(app -> requireNonNull(verdicts.get(app))).toList();
    }
  }

  // Loading

  /**
   * Verifies an app from its initial facts, and gets it ready to start.
   *
   * @throws NotViableException unless it is viable
   * @throws DiagnosticException if it cannot be linked with this host
   */
  public AppInstance load(AppDefinition definition) {
    return load(AppSnapshot.initial(definition), true);
  }

  /** Does as {@link #load} with no verification, now or later. */
  public AppInstance loadUnverified(AppDefinition definition) {
    return load(AppSnapshot.initial(definition), false);
  }

  /**
   * Does as {@link #load} or {@link #loadUnverified}, from a snapshot. A {@linkplain
   * AppInstance#successor successor} takes over the outputs of the app that it replaces. That one
   * is {@linkplain AppInstance#retire retired}, and is the caller's to close.
   */
  public AppInstance load(AppSnapshot app, boolean verified) {
    List<AppInstance> loaded = new ArrayList<>(1);
    runningApps(
        () -> {
          Verdict verdict = verified ? verify(app) : verifier.waive(app.definition());
          if (!verdict.isViable()) {
            throw new NotViableException(verdict);
          }
          loaded.add(loader.register(app, verified, new VerificationStatus.Finished(verdict)));
        });
    return loaded.get(0);
  }

  /**
   * Does as {@link #load} for an app that the caller has verified. It is suspended unless viable.
   */
  public AppInstance admit(AppSnapshot app, VerificationStatus status) {
    List<AppInstance> loaded = new ArrayList<>(1);
    runningApps(() -> loaded.add(loader.register(app, true, status)));
    return loaded.get(0);
  }

  /** Verifies some apps again, and gives each a turn. */
  void reverify(Collection<AppInstance> inDoubt) {
    Reverification.of(inDoubt, this);
    inDoubt.forEach(turns::giveTurn);
  }

  /**
   * Does several things as one change of the host, as a restart does. No app takes a turn, and the
   * host does not come to rest, until the work is done. An app that the work starts does so in its
   * turn, and keeps any {@linkplain AppInstance#startFailure failure}.
   */
  public void asOneChange(Runnable work) {
    try {
      turns.deferring(work);
    } finally {
      runningApps(turns::comeToRest);
    }
  }

  /**
   * Returns what puts the facts, the clock, the apps and their outputs back as they are now. Later
   * checkpoints must be restored first, and no app may have been closed.
   */
  public Runnable checkpoint() {
    List<Runnable> parts =
        List.of(
            context.database().beginJournal()::rollback,
            memory.checkpoint(),
            clock.checkpoint(),
            context.clock().checkpoint(),
            publications.checkpoint(),
            apps.checkpoint(),
            turns::abandon,
            calls::publish);
    return () -> parts.forEach(Runnable::run);
  }

  // Facts

  /**
   * Changes the host's facts, and lets the apps that read them settle.
   *
   * @throws DiagnosticException if the change breaks a constraint, or does not fit the types that a
   *     loaded app declares. Nothing has changed then.
   */
  public void change(FactChange change) {
    runningApps(() -> propagate(context.change(change, this::checkTypes)));
  }

  /**
   * Applies what a device reports, as one change that may break the host's constraints. Each part
   * is taken or refused whole, and one that is refused does not hold up the others.
   *
   * @return the reasons for the refused parts
   */
  public List<DiagnosticException> observe(List<FactChange> parts) {
    List<DiagnosticException> refusals = new ArrayList<>();
    runningApps(
        () -> {
          HostContext.Change change;
          try {
            change = context.observe(FactChange.join(parts), this::checkTypes);
          } catch (DiagnosticException someAreRefused) {
            change = context.observe(acceptable(parts, refusals), this::checkTypes);
          }
          propagate(change);
        });
    return refusals;
  }

  /**
   * Changes the outputs as an app that is not loaded would. To one app alone that may happen at any
   * time, so a simulation needs it.
   *
   * @throws DiagnosticException if a fact has the shape of no output
   */
  public void pretend(FactChange change) {
    for (Atom atom : change.told()) {
      if (!context.isOutput(atom.toFact())) {
        throw new DiagnosticException(
            Diagnostic.error(
                "output",
                atom.span(),
                atom + " is no output of the host",
                "correct the value, or widen the host's `output`"));
      }
    }
    runningApps(
        () -> {
          for (Atom atom : change.retracted()) {
            List.copyOf(context.database().statedFacts(atom.predicate(), atom.constants()))
                .forEach(output -> publications.pretend(output, false));
          }
          change.told().forEach(atom -> publications.pretend(atom.toFact(), true));
          turns.comeToRest();
        });
  }

  private FactChange acceptable(List<FactChange> parts, List<DiagnosticException> refusals) {
    FactChange accepted = FactChange.join(List.of());
    for (FactChange part : parts) {
      FactChange more = FactChange.join(List.of(accepted, part));
      try {
        context.dryRun(more, this::checkTypes);
        accepted = more;
      } catch (DiagnosticException e) {
        refusals.add(e);
      }
    }
    return accepted;
  }

  private void checkTypes(Set<Predicate> changed) {
    for (AppInstance app : apps.reading(changed)) {
      app.checkHostFacts();
    }
  }

  /**
   * A verdict covers every state within the host's envelope. So only a change that leaves the
   * envelope has apps verified again, and that happens before any handler runs.
   */
  private void propagate(HostContext.Change change) {
    policy.hostChanged(change);
    listener.factsChanged(change);
    Set<Predicate> changed = change.predicates();
    if (!change.keepsEnvelope()) {
      Set<AppInstance> inDoubt = apps.dependingOn(changed);
      inDoubt.forEach(this::withdrawShapeless);
      reverify(inDoubt);
      inDoubt.forEach(AppInstance::noteSuspects);
    }
    reportMissed(changed);
    turns.changed(changed);
    turns.comeToRest();
  }

  /** An output whose shape has left the envelope would look like a fixed fact to the verifier. */
  private void withdrawShapeless(AppInstance app) {
    app.published().stream()
        .filter(output -> !context.isOutput(output))
        .forEach(output -> publications.set(app, output, false));
  }

  void reportMissed(Set<Predicate> changed) {
    for (AppInstance app : apps.reading(changed)) {
      if (app.missesChanges() && !Collections.disjoint(app.footprint.reads(), changed)) {
        listener.missedChange(app);
      }
    }
  }

  // Events

  /**
   * Delivers an object as an event to each app that declares it, and lets them settle.
   *
   * @param place is blamed if the name is unknown
   * @throws DiagnosticException if no app declares the event, or the object fits none
   */
  public void emit(String event, Span place, JsonValue object) {
    emit(event, place, object, app -> true);
  }

  /**
   * Does as {@link #emit(String, Span, JsonValue)}, for only some apps.
   *
   * @param deliverNow is asked about each app that has a handler which the object fits
   */
  public void emit(
      String event,
      Span place,
      JsonValue object,
      java.util.function.Predicate<AppInstance> deliverNow) {
    runningApps(() -> router.routeNamed(event, place, object, deliverNow).run());
  }

  /** Delivers a Java record or map, as {@link #emit(String, Span, JsonValue)} does an object. */
  public void emitData(String event, Object data) {
    runningApps(() -> router.routeData(event, data).run());
  }

  // Time

  /**
   * Returns when a timer is next due, a running time runs out, or a fact of the clock that is read
   * changes; or {@link Scheduler#NEVER}.
   */
  public long nextTick() {
    synchronized (lock) {
      return Math.min(
          Math.min(nextExpiry(), nextClockChange()),
          apps.firstDue().map(AppInstance::nextTick).orElse(Scheduler.NEVER));
    }
  }

  private long nextClockChange() {
    return context
        .clock()
        .nextChange(
            read ->
                apps.predicatesRead().contains(read)
                    || watched.contains(read)
                    || policies.reads(read))
        .map(clock::logicalTimeOf)
        .orElse(Scheduler.NEVER);
  }

  /** Returns the time until which a driver on the system's clock may sleep. */
  public long nextWake() {
    synchronized (lock) {
      boolean followsCalendar =
          !apps.withDailyTimers().isEmpty() || nextClockChange() != Scheduler.NEVER;
      return Math.min(
          nextTick(), followsCalendar ? clock.now() + CLOCK_CHECK_MILLIS : Scheduler.NEVER);
    }
  }

  /**
   * Sets the wall time and the site. No logical time passes. A daily run that the clock jumps past
   * is then overdue, unless it is too late.
   */
  public void setClock(Instant instant, Site site) {
    runningApps(
        () -> {
          clock.set(instant);
          context.clock().moveTo(site);
          apps.withDailyTimers().forEach(AppInstance::rearmTimers);
          updateClockFacts();
        });
  }

  /**
   * Sets the wall time to the system's, if that has been set or has drifted. Tells whether it had.
   */
  public boolean followSystemClock(Instant instant) {
    clock.followSystem();
    boolean differs =
        Duration.between(clock.instant(), instant).abs().toMillis() > CLOCK_JITTER_MILLIS;
    if (differs) {
      setClock(instant, site());
    }
    return differs;
  }

  /**
   * Brings the facts of the clock up to date. Time does not stop for those that no app reads, so
   * they may be behind.
   */
  public void refreshClockFacts() {
    if (context.clock().isStale()) {
      runningApps(this::updateClockFacts);
    }
  }

  private void updateClockFacts() {
    Set<Predicate> changed = updateClock();
    if (!changed.isEmpty()) {
      turns.changed(changed);
      turns.comeToRest();
    }
  }

  /**
   * Makes the clock's facts agree with the time, and returns the predicates that have changed. No
   * app runs.
   */
  private Set<Predicate> updateClock() {
    if (!context.clock().isStale()) {
      return Set.of();
    }
    HostContext.Change change = context.clock().update();
    listener.factsChanged(change);
    return change.predicates();
  }

  private long nextExpiry() {
    return Math.min(memory.nextExpiry(), apps.nextExpiry());
  }

  /** Tells whether some app has a timer. */
  public boolean hasTimers() {
    return underLock(() -> apps.firstDue().isPresent());
  }

  /** Returns how far the clock must advance to reach {@link #nextTick}, if there is one. */
  public Optional<Duration> untilNextTick() {
    synchronized (lock) {
      long next = nextTick();
      return next == Scheduler.NEVER
          ? Optional.empty()
          : Optional.of(Duration.ofMillis(Math.max(0, next - clock.now())));
    }
  }

  /**
   * Moves the clock by whole milliseconds, and runs each timer at the time when it is due. No other
   * call comes in between.
   *
   * @throws IllegalArgumentException if the time is negative
   */
  public void advance(Duration time) {
    if (time.isNegative()) {
      throw new IllegalArgumentException("the clock cannot go back");
    }
    runningApps(() -> advance(time, Runnable::run, () -> true));
  }

  /**
   * Does as {@link #advance(Duration)}, but hands control back after each timer.
   *
   * @param goOn is asked after each timer, and may itself change the runtime
   * @return false if it was told to stop while timers were still due. The clock then stands at the
   *     last one that ran.
   */
  public boolean advanceStepwise(Duration time, BooleanSupplier goOn) {
    return advance(time, this::runningApps, goOn);
  }

  private boolean advance(Duration time, Executor eachTimer, BooleanSupplier goOn) {
    long end = Math.addExact(clock.now(), time.toMillis());
    while (runTimerDueBy(end, eachTimer)) {
      if (!goOn.getAsBoolean() && nextTick() <= end) {
        return false;
      }
    }
    clock.jumpTo(end);
    if (context.clock().isStale()) {
      eachTimer.execute(this::updateClockFacts);
    }
    return true;
  }

  /** Runs the first timer that is due at the clock's present time, and tells whether one was. */
  public boolean runDueTimer() {
    return runTimerDueBy(clock.now(), this::runningApps);
  }

  /**
   * Every timer of every driver runs here. Times that run out, and the facts of the clock, come
   * before a tick of that instant.
   */
  private boolean runTimerDueBy(long time, Executor executor) {
    long next = nextTick();
    if (next > time || next == Scheduler.NEVER) {
      return false;
    }
    // This is asked before the clock moves, since a reading of the clock may end with no change.
    boolean changes = nextExpiry() == next || nextClockChange() <= Math.max(next, clock.now());
    clock.jumpTo(next);
    executor.execute(changes ? () -> expire(next) : apps.firstDue().orElseThrow()::tick);
    return true;
  }

  /**
   * Lets all the times of one instant run out, the host's and the apps', as one change with the
   * clock's facts.
   */
  private void expire(long time) {
    Set<Predicate> expired = memory.expire(time);
    Set<Predicate> changed = new HashSet<>(expired);
    changed.addAll(updateClock());
    List<AppInstance> expiring = apps.expiringBy(time);
    for (AppInstance app : expiring) {
      app.memory().expire(time);
      apps.reschedule(app);
      turns.giveTurn(app);
    }
    if (!changed.isEmpty()) {
      turns.changed(changed);
    }
    reverify(relievedAmong(expiring, expired));
    turns.comeToRest();
  }

  /**
   * An app may be suspended for an atom that is only remembered, and so resume as time runs out.
   */
  private Set<AppInstance> relievedAmong(List<AppInstance> expiring, Set<Predicate> ofHost) {
    Set<AppInstance> relieved = apps.dependingOn(ofHost);
    relieved.addAll(expiring);
    relieved.removeIf(app -> !app.isRefused() || !app.dropForgottenSuspects());
    return relieved;
  }

  /**
   * Moves the clock to a time before which nothing is due. The times of that instant run out, and
   * its timers are left due.
   */
  public void expireAt(long time) {
    runningApps(
        () -> {
          clock.jumpTo(time);
          expire(time);
        });
  }

  // Locking

  /** Works something out under the lock, without running any app. */
  public <T> T underLock(Supplier<T> work) {
    synchronized (lock) {
      return work.get();
    }
  }

  /**
   * Does work that may run apps. It moves to a thread with a deep stack, and takes the lock there,
   * so that an extern can take the lock again to query the host.
   */
  void runningApps(Runnable work) {
    ResourceGuard.guard(
        place,
        () -> {
          synchronized (lock) {
            refuseIfBusy();
            busy = true;
            try {
              context.database().sweep();
              work.run();
              return this;
            } catch (RuntimeException | Error cutShort) {
              calls.refuseUnproved();
              throw cutShort;
            } finally {
              busy = false;
            }
          }
        });
  }

  private void refuseIfBusy() {
    if (busy) {
      throw new IllegalStateException(
          "an extern or a listener cannot change facts or apps during an activation");
    }
  }
}
