package coda.vm.runtime;

import static java.util.Objects.requireNonNull;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.analysis.model.AppPast;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.calendar.Site;
import coda.context.engine.Database;
import coda.context.engine.Transaction;
import coda.context.host.AppContext;
import coda.context.host.FactChange;
import coda.context.host.Linker;
import coda.context.syntax.Fact;
import coda.context.time.Memory;
import coda.lang.CompiledApp;
import coda.lang.code.Symbol;
import coda.support.Prose;
import coda.support.text.InternalErrors;
import coda.vm.events.EventDecoder;
import coda.vm.events.ValueDecoder;
import coda.vm.exec.Activator;
import coda.vm.exec.ResourceQuota;
import coda.vm.exec.Scheduler;
import coda.vm.exec.Stimulus;
import coda.vm.exec.TimerMemory;
import coda.vm.exec.Timers;
import coda.vm.json.JsonValue;
import coda.vm.lower.Lowering;
import coda.vm.values.EventValue;
import coda.vm.values.Fault;
import coda.vm.values.Values;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An app that is loaded on a {@link HostRuntime}: its own facts, its verdict and, once it has
 * started, its running code. It follows the runtime's rules of locking.
 *
 * <p>An <em>activation</em> is one run of the start or of a handler, and is a transaction over the
 * app's facts. A <em>turn</em> is all the activations that follow from one stimulus.
 *
 * <p>If the host sets {@linkplain HostConfig#appLimits limits}, the app is <em>isolated</em>: its
 * turns are metered, and not even a bug in Coda escapes from one.
 */
public final class AppInstance {
  /** Its rank in the order of loading. */
  final long sequence;

  final Footprint footprint;
  final OutputView outputs;
  final AppNatives natives;
  final InvariantMonitor invariants;

  /** What an object that names no event may be. */
  final List<EventDecoder> inputs;

  private final HostRuntime host;
  private final RuntimeListener listener;

  private final Database database;
  private final Memory memory;
  private final boolean verified;
  private final boolean isolated;

  /** Whether it reads facts that come with time or from other apps, which nothing can refuse. */
  private final boolean readsUnchecked;

  /** Whether it, or a version that it replaces, had run before it was loaded. */
  private final boolean hasPast;

  private final ResourceQuota quota;
  private final FactMeter factMeter;

  private final NeverMonitor nevers;
  private final Map<String, EventDecoder> events = new LinkedHashMap<>();
  private final Set<String> handledEvents;
  private final CallGate calls;

  /** It changes only as functions are prepared. */
  private AppDefinition definition;

  /** The state apart from suspension, which follows from {@link #verification}. */
  private AppState lifecycle = AppState.LOADED;

  private VerificationStatus verification;
  private long verdicts;
  private List<Fact> hostMemoryAtVerdict;

  /**
   * The memory facts, its own and the host's, that held when a change left it without a viable
   * verdict.
   */
  private List<Fact> suspects = List.of();

  private boolean mustStart;
  private @Nullable ActivationException startFailure;

  /** Overrides the verdict while the host has a fact that does not fit the app's types. */
  private @Nullable VerificationStatus misfit;

  private @Nullable Lowering lowering;
  private @Nullable Scheduler scheduler;
  private TimerMemory resumedTimers = TimerMemory.NONE;
  private long droppedEvents;

  AppInstance(
      HostRuntime host,
      long sequence,
      AppSnapshot snapshot,
      boolean verified,
      VerificationStatus verification) {
    this.definition = snapshot.definition();
    List<Fact> facts = snapshot.facts();
    AppContext context = definition.context();
    ResourceQuota.Limits limits = host.config().appLimits();
    this.host = host;
    this.listener = host.listener();
    this.sequence = sequence;
    this.hasPast = !snapshot.isNew();
    this.verified = verified;
    this.verification = verification;
    this.isolated = limits != null;
    this.quota = new ResourceQuota(limits);
    this.natives = new AppNatives(this, host);
    this.calls =
        snapshot.origin().map(AppInstance::calls).orElseGet(() -> new CallGate(definition));
    this.footprint = Footprint.of(definition, host.context());
    this.readsUnchecked =
        footprint.reads().stream()
            .anyMatch(read -> read.isHidden() || host.context().outputs().contains(read));
    this.database =
        limits == null
            ? Linker.link(context, host.context(), facts)
            : Linker.link(context, host.context(), facts, limits.derivedFacts());
    this.memory = new Memory(database, context.watches());
    memory.resume(snapshot.times(), host.clock().now());
    this.outputs = new OutputView(database, context.clauses().outputs());
    this.nevers = new NeverMonitor(database, context.clauses().nevers());
    this.hostMemoryAtVerdict = hostMemoryForStart();
    this.factMeter = new FactMeter(database);
    factMeter.record(facts);
    for (Symbol.Event event : definition.compiled().core().events()) {
      events.put(event.name(), new EventDecoder(event));
    }
    this.handledEvents = definition.handledEventNames();
    this.inputs = definition.inputEvents().stream().map(EventDecoder::new).toList();
    this.invariants =
        new InvariantMonitor(database, verified ? List.of() : context.clauses().constraints());
  }

  public HostRuntime host() {
    return host;
  }

  public AppDefinition definition() {
    return definition;
  }

  /** Returns where its prepared functions are called. */
  public CallGate calls() {
    return calls;
  }

  /** Returns its own facts and rules, as a layer over the host's. */
  public Database database() {
    return database;
  }

  /** Returns what it remembers for its literals over time. */
  public Memory memory() {
    return memory;
  }

  /** Returns its own stated facts. */
  public List<Fact> facts() {
    return database.statedFacts();
  }

  /** Returns the outputs that the host has from it. */
  public Set<Fact> published() {
    return Set.copyOf(outputs.published());
  }

  /** Returns it as it is now. */
  public AppSnapshot snapshot() {
    return snapshot(definition);
  }

  /** Returns it as it is now, with other prepared functions. */
  public AppSnapshot snapshot(AppDefinition as) {
    AppPast past = new AppPast(scheduler == null ? List.of() : scheduler.taken(), published());
    boolean isPending = verification instanceof VerificationStatus.Pending;
    return new AppSnapshot(
        as,
        facts(),
        memory.stored(),
        memory.facts(),
        hasStarted(),
        Optional.of(past).filter(each -> hasPast || hasStarted()),
        new AppSnapshot.Origin(
            Optional.of(this),
            isPending ? AppSnapshot.Standing.PENDING : AppSnapshot.Standing.LOADED,
            verdicts));
  }

  /**
   * Returns an app that is to take its place and start on some facts. It inherits the outputs, and
   * the memory of the atoms that both watch.
   */
  public AppSnapshot successor(AppDefinition next, List<Fact> facts) {
    return AppSnapshot.newcomer(
        next,
        facts,
        memory.stored(),
        host.clock().now(),
        Optional.of(published()),
        Optional.of(this));
  }

  /** Returns the events that it declares, by name. */
  public Map<String, EventDecoder> events() {
    return Collections.unmodifiableMap(events);
  }

  /** Tells whether it has a handler for an event. */
  public boolean handles(String event) {
    return handledEvents.contains(event);
  }

  public AppState state() {
    return isAlive() && !verification().isViable() ? AppState.SUSPENDED : lifecycle;
  }

  /** Tells whether its start has committed, even if it is suspended now. */
  public boolean hasStarted() {
    return lifecycle == AppState.RUNNING;
  }

  boolean isAlive() {
    return lifecycle == AppState.LOADED || lifecycle == AppState.RUNNING;
  }

  boolean isRunning() {
    return state() == AppState.RUNNING;
  }

  boolean isVerified() {
    return verified;
  }

  /** Tells whether it is suspended by a verdict, and not only waiting for one. */
  boolean isRefused() {
    return state() == AppState.SUSPENDED && verification() instanceof VerificationStatus.Finished;
  }

  /** Tells whether the proof of an app that touches it must take it in. */
  public boolean entersProofs() {
    return verified && isAlive() && !isRefused();
  }

  /** Returns the run-time error that its start has ended in, if it has. */
  public Optional<ActivationException> startFailure() {
    return Optional.ofNullable(startFailure);
  }

  /** Tells whether it has handlers for changes of facts, and cannot run them now. */
  boolean missesChanges() {
    return state() == AppState.SUSPENDED && definition.hasGoalHandlers();
  }

  public VerificationStatus verification() {
    return misfit == null ? verification : misfit;
  }

  /** Returns how many events it has dropped, as it was not running or did not settle. */
  public long droppedEvents() {
    return droppedEvents;
  }

  /** Returns how many ticks of its timers came while it was suspended, or were jumped over. */
  public long droppedTicks() {
    return scheduler == null ? 0 : scheduler.timers().droppedTicks();
  }

  /** Returns the goal of each case of its variations, and whether that has been taken. */
  public Map<Span, Boolean> coverage() {
    Map<Span, Boolean> taken = new LinkedHashMap<>();
    if (lowering != null) {
      lowering.cases.forEach((goal, each) -> taken.put(goal, each.wasChosen()));
    }
    return taken;
  }

  /** Returns the next run of each of its timers. */
  public List<Timers.NextRun> nextRuns() {
    return scheduler == null || !isAlive() ? List.of() : scheduler.timers().nextRuns();
  }

  /** Has its timers go on from those of an earlier run, once it starts. */
  public void resumeTimers(TimerMemory memory) {
    resumedTimers = memory;
  }

  /** Returns what a later run needs, to go on with its timers. */
  public TimerMemory timerMemory() {
    return scheduler == null ? resumedTimers : scheduler.timers().memory();
  }

  /** Tells whether its {@link #timerMemory} is worth storing again since this was last asked. */
  public boolean takeTimersChanged() {
    return scheduler != null && scheduler.timers().takeChanged();
  }

  // What a driver may ask for

  /**
   * Runs the declarations and {@code main} as one activation, starts the timers, and settles.
   *
   * @throws NotViableException if it is suspended
   * @throws ActivationException on a run-time error, after which it has failed
   * @throws IllegalStateException if it has been started or closed
   */
  public void start() {
    host.runningApps(
        () -> {
          if (lifecycle != AppState.LOADED) {
            throw new IllegalStateException(
                "the app is " + lifecycle + ", so it cannot be started");
          }
          if (!hostMemoryAtVerdict.equals(hostMemoryForStart())) {
            reverify();
            host.turns().giveTurn(this);
          }
          if (!verification().isViable()) {
            host.turns().comeToRest();
            throw new NotViableException(verification().verdict());
          }
          mustStart = true;
          settle();
          if (startFailure != null) {
            throw startFailure;
          }
        });
  }

  /**
   * Its first rest is proved for what the host remembers at the verdict. That may change before a
   * program starts it.
   */
  private List<Fact> hostMemoryForStart() {
    return lifecycle == AppState.LOADED && readsUnchecked && definition.context().reliesOnRest()
        ? host.memory().facts().stream()
            .filter(fact -> footprint.reads().contains(fact.predicate()))
            .toList()
        : List.of();
  }

  private void runStart() {
    try {
      commitStart();
    } catch (ActivationException e) {
      startFailure = e;
      return;
    }
    requireNonNull(scheduler).settle(true);
  }

  /**
   * Runs the start and sets the timers, but does not settle.
   *
   * @throws ActivationException on a run-time error, after which it has failed
   */
  void commitStart() {
    listener.starting(this);
    Activator activator =
        new Activator(
            database,
            natives.forActivations(quota),
            definition.place(),
            host.config().maxSteps(),
            quota);
    lowering = new Lowering(activator, natives::resolve);
    Lowering.Executable code = lowering.lowerApp(definition.compiled().core());
    reportBrokenInvariant();
    lifecycle = AppState.FAILED;
    try {
      activator.activate(code.start(), new Object[code.frameSize()], this::checkBeforeCommit);
    } catch (DiagnosticException e) {
      throw new ActivationException(e);
    }
    lifecycle = AppState.RUNNING;
    scheduler = new Scheduler(activator, code.handlers(), resumedTimers, new SchedulerOwner());
    host.apps().reschedule(this);
  }

  /** Tells whether its start has ever committed, unless it is closed. */
  boolean hasEverStarted() {
    return scheduler != null;
  }

  /** Returns its running code. It must have started. */
  Lowering code() {
    return requireNonNull(lowering);
  }

  /**
   * Verifies an expression that was compiled in this app's scope, runs it as one activation, and
   * returns its value as text.
   *
   * @throws NotViableException if it can fail to adapt, or break an invariant
   * @throws ActivationException on a run-time error
   * @throws DiagnosticException if the app has not started
   */
  public String evaluate(CompiledApp expression) {
    List<String> value = new ArrayList<>(1);
    host.runningApps(() -> value.add(Values.show(AppEntries.evaluate(this, expression))));
    return value.get(0);
  }

  /**
   * Changes its own facts from outside. No verdict covers that, so it is verified again before it
   * settles.
   *
   * @throws DiagnosticException if a predicate is not its own, or a value does not fit its column
   * @throws IllegalStateException if it is closed
   */
  public void change(FactChange change) {
    definition.context().checkOwn(change);
    host.runningApps(
        () -> {
          requireOpen();
          Set<Fact> changed = change.apply(database, fact -> List.of(), facts -> {}).changed();
          if (!changed.isEmpty()) {
            factMeter.record(changed);
            reverify();
            if (missesChanges()) {
              listener.missedChange(this);
            }
            settle();
          }
        });
  }

  /**
   * Delivers an event to this app alone, and tells whether it has a handler that the object fits.
   */
  public boolean offer(String event, JsonValue object) {
    if (!handles(event)) {
      return false;
    }
    try {
      EventValue value = requireNonNull(events.get(event)).read(object);
      host.runningApps(() -> receive(value));
      return true;
    } catch (ValueDecoder.Misfit misfit) {
      return false;
    }
  }

  /**
   * Verifies one more function for calls, and keeps it from now on.
   *
   * @throws NotViableException unless the app is viable with it. Nothing has changed then.
   * @throws DiagnosticException if it is no function that can be called
   */
  public void prepare(String function) {
    host.runningApps(() -> AppEntries.prepare(this, function));
  }

  /** Has more functions prepared. The caller vouches for their proof. */
  public void takeCalls(AppDefinition wider) {
    host.runningApps(
        () -> {
          widen(wider);
          host.turns().comeToRest();
        });
  }

  /** Takes a definition that differs only by more prepared functions. */
  void widen(AppDefinition wider) {
    definition = wider;
    host.apps().noteCalls(this);
  }

  /** Takes the result of a verification that ran elsewhere, and is suspended or resumed by it. */
  public void setVerification(VerificationStatus status) {
    host.runningApps(
        () -> {
          takeVerdict(status);
          settle();
        });
  }

  /** Returns what puts this app back as it is now. Later checkpoints must be restored first. */
  Runnable checkpoint() {
    Transaction facts = database.beginJournal();
    Runnable handlers = scheduler == null ? () -> {} : scheduler.checkpoint();
    Runnable times = memory.checkpoint();
    VerificationStatus status = verification;
    VerificationStatus misfitThen = misfit;
    long dropped = droppedEvents;
    AppState lifecycleThen = lifecycle;
    List<Fact> suspectsThen = suspects;
    Scheduler schedulerThen = scheduler;
    AppDefinition definitionThen = definition;
    return () -> {
      lifecycle = lifecycleThen;
      suspects = suspectsThen;
      scheduler = schedulerThen;
      definition = definitionThen;
      droppedEvents = dropped;
      facts.rollback();
      times.run();
      misfit = misfitThen;
      handlers.run();
      verification = status;
    };
  }

  /**
   * Unloads it and withdraws its outputs. It keeps its facts, so that an undo can bring it back.
   */
  public void retire() {
    host.runningApps(
        () -> {
          host.loader().retire(this);
          host.turns().comeToRest();
        });
  }

  /** Unloads it, and drops its facts. */
  public void close() {
    host.runningApps(
        () -> {
          lifecycle = AppState.CLOSED;
          host.loader().retire(this);
          release();
          host.turns().comeToRest();
        });
  }

  /** Drops its code and its facts. The host must have let go of it. */
  void release() {
    lifecycle = AppState.CLOSED;
    scheduler = null;
    lowering = null;
    outputs.close();
    memory.close();
    database.close();
    listener.closed(this);
  }

  /** Throws {@link IllegalStateException} if it has been closed. */
  public void requireOpen() {
    if (lifecycle == AppState.CLOSED) {
      throw new IllegalStateException("the app is closed");
    }
  }

  // Turns, one for each kind of handler

  /** Gives it a turn, and brings the host to rest. */
  void settle() {
    if (host.apps().contains(this)) {
      host.turns().giveTurn(this);
    }
    host.turns().comeToRest();
  }

  /**
   * Starts if it must, and runs the handlers whose goals have new answers. A suspended app only
   * forgets old answers.
   */
  void takeTurn() {
    checkUncheckedHostFacts();
    if (mustStart && state() == AppState.LOADED) {
      mustStart = false;
      turn(this::runStart);
      return;
    }
    reportBrokenInvariant();
    Scheduler started = scheduler;
    if (started != null && isAlive()) {
      if (isRunning() && started.timers().makeUp()) {
        host.apps().reschedule(this);
      }
      turn(() -> started.settle(isRunning()));
    }
  }

  /** Runs the handlers of an event, or drops it if the app is not running. */
  void receive(EventValue event) {
    if (isRunning()) {
      turn(() -> requireNonNull(scheduler).receive(event));
      endStimulus();
    } else {
      droppedEvents++;
    }
  }

  /** Runs the timer that is due first, or drops its tick if the app is not running. */
  void tick() {
    try {
      turn(() -> requireNonNull(scheduler).tick(isRunning()));
    } finally {
      host.apps().reschedule(this);
    }
    endStimulus();
  }

  /** Ends a turn that began while the host was at rest. */
  private void endStimulus() {
    host.turns().publish(this);
    host.turns().comeToRest();
  }

  /**
   * Hands the host what has changed in its outputs. While it waits to start or for a verdict, the
   * host keeps what it has.
   */
  void publish() {
    if (isRunning() && (hasPast || !footprint.publishes().isEmpty())) {
      Map<Fact, Boolean> changes = new LinkedHashMap<>();
      if (keeps(() -> changes.putAll(checkedChanges())) && !changes.isEmpty()) {
        listener.publishing(this, changes);
        changes.forEach((output, holds) -> host.publications().set(this, output, holds));
      }
    }
    if (!isAlive() || isRefused()) {
      host.publications().withdraw(this);
    }
  }

  private Map<Fact, Boolean> checkedChanges() {
    Map<Fact, Boolean> changes = outputs.changes();
    changes.forEach(
        (output, holds) -> {
          if (holds && !host.context().isOutput(output)) {
            throw new DiagnosticException(
                Diagnostic.error(
                    "output",
                    definition.placeOf(output.predicate()),
                    "the app would publish "
                        + Prose.shortened(output.toString(), 200)
                        + ", which is no output of the host",
                    "the app is stopped; correct the value, or widen the host's `output`"));
          }
        });
    return changes;
  }

  /**
   * Runs a check under the app's quota, and stops the app if it throws. Tells whether it passed.
   */
  private boolean keeps(Runnable check) {
    try {
      return query(check);
    } catch (DiagnosticException broken) {
      stop(broken.diagnostics().get(0));
      return false;
    }
  }

  private boolean query(Runnable work) {
    return requireNonNull(lowering)
        .activator
        .query(
            () -> {
              work.run();
              return true;
            },
            definition.place());
  }

  /** Stops it for good. Its outputs are withdrawn when it next publishes. */
  void stop(Diagnostic reason) {
    if (isAlive()) {
      lifecycle = AppState.FAILED;
      host.apps().reschedule(this);
      listener.stopped(this, reason);
    }
  }

  /** Follows a clock that has been set, or a host that has moved. */
  void rearmTimers() {
    if (scheduler != null) {
      scheduler.timers().rearm();
      host.apps().reschedule(this);
    }
  }

  /** Returns the time at which a timer is next due, or {@link Scheduler#NEVER}. */
  long nextTick() {
    return scheduler == null || !isAlive() ? Scheduler.NEVER : scheduler.timers().nextTick();
  }

  private void turn(Runnable work) {
    if (!isolated) {
      work.run();
      return;
    }
    try {
      // The host's rules are evaluated first, so that the app does not pay for them.
      database.refreshImports();
    } catch (DiagnosticException e) {
      // The goal that needs the failing rule reports it.
    }
    long start = System.nanoTime();
    try {
      quota.turn(work);
    } catch (RuntimeException | Error bug) {
      listener.crashed(this, InternalErrors.at(definition.place(), bug));
    } finally {
      listener.turnEnded(this, System.nanoTime() - start);
    }
  }

  // Checks

  void reverify() {
    Reverification.of(List.of(this), host);
    noteSuspects();
  }

  void noteSuspects() {
    suspects =
        verification.isViable()
            ? List.of()
            : Stream.concat(
                    memory.facts().stream(),
                    host.memory().facts().stream()
                        .filter(fact -> footprint.dependsOn().contains(fact.predicate())))
                .toList();
  }

  /**
   * Tells whether the time of some suspect has run out. Each counts once, which bounds the
   * verifications.
   */
  boolean dropForgottenSuspects() {
    int before = suspects.size();
    suspects =
        suspects.stream()
            .filter(fact -> database.isStated(fact) || host.context().database().isStated(fact))
            .toList();
    return suspects.size() < before;
  }

  /** An app that a fact does not fit cannot be linked. It is verified when that fact goes. */
  boolean canBeReverified() {
    return verified && isAlive() && misfit == null;
  }

  void takeVerdict(VerificationStatus status) {
    verification = status;
    verdicts++;
    hostMemoryAtVerdict = hostMemoryForStart();
  }

  /** Throws {@link DiagnosticException} to refuse a change of the host that is being made. */
  void checkHostFacts() {
    if (misfit == null) {
      Linker.checkTypes(definition.context(), host.context());
    }
    if (isolated) {
      database.refreshImports();
    }
  }

  /**
   * Nothing can refuse the passing of time, or the end of an output. So a fact that the host's
   * rules derive from these, and that does not fit the app's declarations, suspends the app for as
   * long as it holds.
   */
  private void checkUncheckedHostFacts() {
    if (!readsUnchecked) {
      return;
    }
    try {
      Linker.checkTypes(definition.context(), host.context());
      if (misfit != null) {
        misfit = null;
        if (canBeReverified()) {
          reverify();
        } else {
          listener.reverified(this);
        }
      }
    } catch (DiagnosticException e) {
      Diagnostic error = e.diagnostics().get(0);
      Failure failure =
          new Failure(
              Failure.Kind.LIMIT,
              error.span(),
              error.message(),
              List.of(),
              List.of(),
              error.help());
      misfit =
          new VerificationStatus.Finished(
              new Verdict(definition.name(), host.config().name(), List.of(failure), List.of()));
      listener.reverified(this);
    }
  }

  /** Runs last in each activation, which commits if this returns. */
  private void checkBeforeCommit() {
    invariants.check();
    if (isolated) {
      factMeter.charge(code().activator.transaction().changed(), quota);
    }
  }

  /** A change from outside is no activation, so it is reported and not rolled back. */
  private void reportBrokenInvariant() {
    try {
      if (isAlive()) {
        invariants.check();
      }
    } catch (Fault fault) {
      listener.failed(this, new DiagnosticException(fault.at(definition.place())));
    }
  }

  /** Reports a problem that concerns this app alone, which to the host is only a warning. */
  void warn(Diagnostic problem) {
    listener.warned(
        this,
        Diagnostic.warning(problem.code(), problem.span(), problem.message(), problem.help()));
  }

  /** Passes what the handlers do on to the listener. */
  private final class SchedulerOwner implements Scheduler.Owner {
    @Override
    public long now() {
      return host.clock().now();
    }

    @Override
    public Instant instant() {
      return host.clock().instant();
    }

    @Override
    public Site site() {
      return host.site();
    }

    @Override
    public void check() {
      checkBeforeCommit();
    }

    @Override
    public boolean rested() {
      if (!memory.watchesNothing()) {
        sampleWatches();
      }
      return nevers.isEmpty() || !isRunning() || keeps(nevers::check);
    }

    private void sampleWatches() {
      try {
        query(() -> memory.sample(now()));
      } catch (DiagnosticException overQuota) {
        failed(overQuota);
      } finally {
        host.apps().reschedule(AppInstance.this);
      }
    }

    @Override
    public void began(Span handler, Stimulus stimulus) {
      listener.handlerStarted(AppInstance.this, handler, stimulus);
    }

    @Override
    public void ended() {
      listener.handlerEnded(AppInstance.this);
    }

    @Override
    public void emitted(EventValue event) {
      listener.emitted(AppInstance.this, event);
    }

    @Override
    public void dropped(int count) {
      droppedEvents += count;
    }

    @Override
    public void failed(DiagnosticException error) {
      listener.failed(AppInstance.this, error);
    }

    @Override
    public void warned(Diagnostic warning) {
      warn(warning);
    }
  }
}
