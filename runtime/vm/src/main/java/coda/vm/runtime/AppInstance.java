package coda.vm.runtime;

import static java.util.Objects.requireNonNull;

import coda.analysis.Failure;
import coda.analysis.Verdict;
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
import coda.context.syntax.Predicate;
import coda.context.time.Memory;
import coda.lang.CompiledApp;
import coda.lang.code.Symbol;
import coda.support.text.InternalErrors;
import coda.vm.events.EventDecoder;
import coda.vm.exec.ConsoleEvaluation;
import coda.vm.exec.Machine;
import coda.vm.exec.ResourceQuota;
import coda.vm.exec.Scheduler;
import coda.vm.exec.TimerMemory;
import coda.vm.json.JsonValue;
import coda.vm.lower.Lowering;
import coda.vm.natives.Native;
import coda.vm.natives.Primitives;
import coda.vm.natives.TimePrimitives;
import coda.vm.values.EventValue;
import coda.vm.values.Fault;
import coda.vm.values.Values;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

  /** The host's predicates that it sees, through any rules. */
  final Set<Predicate> reads;

  /** The host's predicates whose envelope its verdict may depend on. */
  final Set<Predicate> dependsOn;

  /** What an object that names no event may be. */
  final List<EventDecoder> inputs;

  private final HostRuntime host;
  private final RuntimeListener listener;
  private final AppDefinition definition;
  private final Database database;
  private final Memory memory;
  private final boolean verified;
  private final boolean isolated;
  private final boolean readsHostTimes;
  private final ResourceQuota quota;
  private final FactMeter factMeter;
  private final InvariantMonitor invariants;
  private final Map<String, EventDecoder> events = new LinkedHashMap<>();
  private final Set<String> handledEvents;
  private final Primitives primitives;

  /** The state apart from suspension, which follows from {@link #verification}. */
  private AppState lifecycle = AppState.LOADED;

  private VerificationStatus verification;

  /** Overrides the verdict while time has brought a host fact that does not fit the app's types. */
  private @Nullable VerificationStatus misfit;

  private @Nullable Lowering lowering;
  private @Nullable Scheduler scheduler;
  private TimerMemory resumedTimers = TimerMemory.NONE;
  private long droppedEvents;

  AppInstance(
      HostRuntime host,
      long sequence,
      AppDefinition definition,
      List<Fact> facts,
      boolean verified,
      VerificationStatus verification) {
    AppContext context = definition.context();
    ResourceQuota.Limits limits = host.config().appLimits();
    this.host = host;
    this.listener = host.listener();
    this.sequence = sequence;
    this.definition = definition;
    this.verified = verified;
    this.verification = verification;
    this.isolated = limits != null;
    this.quota = new ResourceQuota(limits);
    this.primitives =
        new Primitives(
            new MeteredOutput(),
            host.config().random(),
            new TimePrimitives(host.clock()::instant, host::site));
    this.reads = host.context().database().rules().beneath(context.system());
    this.readsHostTimes = reads.stream().anyMatch(Predicate::isHidden);
    this.dependsOn = host.context().coneOfInfluence(context.system());
    this.database =
        limits == null
            ? Linker.link(context, host.context(), facts)
            : Linker.link(context, host.context(), facts, limits.derivedFacts());
    this.memory = new Memory(database, context.watches());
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

  /** Returns its own facts and rules, as a layer over the host's. */
  public Database database() {
    return database;
  }

  /** Returns what it remembers for its literals over time. */
  public Memory memory() {
    return memory;
  }

  /** Goes on from the memory of an earlier run or version. It must not have started yet. */
  public void resumeMemory(Map<Fact, Boolean> stored) {
    memory.resume(stored, host.clock().now());
    host.apps().reschedule(this);
  }

  /** Returns its own stated facts. */
  public List<Fact> facts() {
    return database.statedFacts();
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

  private boolean isAlive() {
    return lifecycle == AppState.LOADED || lifecycle == AppState.RUNNING;
  }

  private boolean isRunning() {
    return state() == AppState.RUNNING;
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
          if (!verification().isViable()) {
            throw new NotViableException(verification().verdict());
          }
          turn(this::runStart);
        });
  }

  private void runStart() {
    Machine machine = new Machine(database, definition.place(), host.config().maxSteps(), quota);
    lowering = new Lowering(machine, this::resolveNative);
    Lowering.Executable code = lowering.lowerApp(definition.compiled().core());
    reportBrokenInvariant();
    lifecycle = AppState.FAILED;
    try {
      machine.activate(code.start(), new Object[code.frameSize()], this::checkBeforeCommit);
    } catch (DiagnosticException e) {
      throw new ActivationException(e);
    }
    lifecycle = AppState.RUNNING;
    scheduler = new Scheduler(machine, code.handlers(), resumedTimers, new SchedulerOwner());
    host.apps().reschedule(this);
    scheduler.settle(true);
  }

  private Native resolveNative(Symbol symbol) {
    return symbol instanceof Symbol.Extern extern
        ? host.config().externs().link(extern)
        : primitives.named(((Symbol.Primitive) symbol).name());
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
    host.runningApps(() -> value.add(Values.show(runExpression(expression))));
    return value.get(0);
  }

  private Object runExpression(CompiledApp expression) {
    Lowering started = lowering;
    if (!hasStarted() || started == null) {
      throw new DiagnosticException(
          Diagnostic.error(
              "not-running",
              Span.startOf(expression.source()),
              "the app's start has failed, so its names have no values",
              "repair the app, and `reload`"));
    }
    AppDefinition whole = new AppDefinition(expression, expression.source().name());
    Verdict verdict =
        verified ? host.verifier().verify(whole, facts(), false) : host.verifier().waive(whole);
    if (!verdict.isViable()) {
      throw new NotViableException(verdict);
    }
    ConsoleEvaluation evaluation = started.lowerEvaluation(expression.core());
    Object value;
    try {
      value = evaluation.run(invariants::check);
    } catch (DiagnosticException e) {
      throw new ActivationException(e);
    }
    if (!started.machine.transaction().changed().isEmpty()) {
      reverify();
    }
    settle();
    return value;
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
            reportBrokenInvariant();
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
    } catch (EventDecoder.Misfit misfit) {
      return false;
    }
  }

  /** Takes the result of a verification that ran elsewhere, and is suspended or resumed by it. */
  public void setVerification(VerificationStatus status) {
    host.runningApps(
        () -> {
          verification = status;
          settle();
        });
  }

  /** Returns what puts this app back as it is now. Later checkpoints must be restored first. */
  public Runnable checkpoint() {
    Transaction facts = database.beginJournal();
    Runnable handlers = scheduler == null ? () -> {} : scheduler.checkpoint();
    Runnable times = memory.checkpoint();
    VerificationStatus status = verification;
    VerificationStatus misfitThen = misfit;
    long dropped = droppedEvents;
    return () -> {
      droppedEvents = dropped;
      facts.rollback();
      times.run();
      misfit = misfitThen;
      handlers.run();
      verification = status;
    };
  }

  /** Unloads it, and drops its facts. */
  public void close() {
    host.runningApps(
        () -> {
          lifecycle = AppState.CLOSED;
          scheduler = null;
          lowering = null;
          host.apps().remove(this);
          memory.close();
          database.close();
          listener.closed(this);
        });
  }

  /** Throws {@link IllegalStateException} if it has been closed. */
  public void requireOpen() {
    if (lifecycle == AppState.CLOSED) {
      throw new IllegalStateException("the app is closed");
    }
  }

  // Turns, one for each kind of handler

  /** Runs the handlers whose goals have new answers. A suspended app only forgets old answers. */
  void settle() {
    Scheduler started = scheduler;
    if (started != null) {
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
    return scheduler == null ? Scheduler.NEVER : scheduler.timers().nextTick();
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
    } catch (ActivationException startFailed) {
      throw startFailed;
    } catch (RuntimeException | Error bug) {
      listener.crashed(this, InternalErrors.at(definition.place(), bug));
    } finally {
      listener.turnEnded(this, System.nanoTime() - start);
    }
  }

  // Checks

  void reverify() {
    if (verified && isAlive()) {
      verification = host.policy().reverify(this, host.verifier());
      listener.reverified(this);
    }
  }

  /** Throws {@link DiagnosticException} to refuse a change of the host that is being made. */
  void checkHostFacts() {
    Linker.checkTypes(definition.context(), host.context());
    if (isolated) {
      database.refreshImports();
    }
  }

  /**
   * Nothing can refuse the passing of time. So a fact that it brings to the host, and that does not
   * fit the app's declarations, suspends the app for as long as it holds.
   */
  void checkTimedHostFacts() {
    if (!readsHostTimes) {
      return;
    }
    try {
      Linker.checkTypes(definition.context(), host.context());
      if (misfit != null) {
        misfit = null;
        listener.reverified(this);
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
      factMeter.charge(requireNonNull(lowering).machine.transaction().changed(), quota);
    }
  }

  /** A change from outside is no activation, so it is reported and not rolled back. */
  void reportBrokenInvariant() {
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
    public void rested() {
      if (memory.watchesNothing()) {
        return;
      }
      try {
        requireNonNull(lowering)
            .machine
            .query(
                () -> {
                  memory.sample(now());
                  return true;
                },
                definition.place());
      } catch (DiagnosticException overQuota) {
        failed(overQuota);
      } finally {
        host.apps().reschedule(AppInstance.this);
      }
    }

    @Override
    public void began(Span handler) {
      listener.handlerStarted(AppInstance.this, handler);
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

  /** Charges what the app prints to its quota, and passes it on to the listener. */
  private final class MeteredOutput implements Appendable {
    @Override
    public Appendable append(CharSequence text) throws IOException {
      quota.spendOutput(text.length());
      listener.printed(AppInstance.this, text.toString());
      return this;
    }

    @Override
    public Appendable append(CharSequence text, int start, int end) throws IOException {
      return append(text.subSequence(start, end));
    }

    @Override
    public Appendable append(char c) throws IOException {
      return append(String.valueOf(c));
    }
  }
}
