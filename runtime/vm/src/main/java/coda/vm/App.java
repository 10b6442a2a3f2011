package coda.vm;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.engine.Transaction;
import coda.context.explain.ExplanationSummary;
import coda.context.explain.Prover;
import coda.context.host.AppContext;
import coda.context.host.FactChange;
import coda.context.host.Linker;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.lang.CompiledApp;
import coda.lang.code.Symbol;
import coda.vm.events.EventDecoder;
import coda.vm.exec.Machine;
import coda.vm.exec.ResourceQuota;
import coda.vm.exec.Scheduler;
import coda.vm.lower.Lowering;
import coda.vm.natives.Native;
import coda.vm.natives.Primitives;
import coda.vm.values.EventValue;
import coda.vm.values.Fault;
import coda.vm.values.Values;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A program loaded on a host, with facts of its own. Any thread may call it, under the rules of its
 * {@link Host}, whose lock it shares.
 */
public final class App implements AutoCloseable {
  /** Where an app is in its life. */
  public enum State {
    /** It is viable, and waits to be started. */
    LOADED,
    /** Its start has committed. */
    RUNNING,
    /** A change has left it not known to be viable. A later one may resume it. */
    SUSPENDED,
    /** Its start ended in a run-time error. */
    FAILED,
    /** It has been unloaded. */
    CLOSED
  }

  /** What a fact is taken to weigh, apart from its text. */
  private static final int BYTES_OF_A_FACT = 64;

  final long number;
  final Program program;
  private final Host host;
  final ResourceQuota allowance;
  private final Primitives primitives;
  private long factBytes;

  /**
   * The host's predicates that it sees, through any rules, and those that its verdict may turn on.
   */
  final Set<Predicate> reads;

  final Set<Predicate> dependsOn;
  final Database database;
  private final boolean verified;
  private final Map<Goal, PreparedGoal> invariants = new LinkedHashMap<>();

  /** The events that it declares, by name. */
  final Map<String, EventDecoder> events = new LinkedHashMap<>();

  /** What an object that names no event may be. */
  final List<EventDecoder> inputs;

  private final Set<String> handled;
  private long droppedEvents;
  private Verdict verdict;
  private @Nullable Scheduler scheduler;
  @Nullable Lowering lowering;

  /** The state, but for suspension, which the verdict decides. */
  private State progress = State.LOADED;

  App(
      Host host,
      long number,
      Program program,
      List<Fact> facts,
      boolean verified,
      Verdict verdict) {
    AppContext context = program.compiled.context();
    ResourceQuota.Limits limits = host.oversight.limits();
    this.host = host;
    this.number = number;
    this.program = program;
    this.allowance = new ResourceQuota(limits);
    this.primitives = new Primitives(host.oversight.outputOf(this, host.output), host.random);
    this.reads = host.context.database().rules().beneath(context.system());
    this.dependsOn = host.context.bearingOn(context.system());
    this.database =
        limits == null
            ? Linker.link(context, host.context, facts)
            : Linker.link(context, host.context, facts, limits.derivedFacts());
    this.factBytes = growth(facts);
    this.verified = verified;
    this.verdict = verdict;
    program
        .compiled
        .code()
        .events()
        .forEach(event -> events.put(event.name(), new EventDecoder(event)));
    this.handled = program.handledEventNames();
    this.inputs = program.inputs().stream().map(EventDecoder::new).toList();
    if (!verified) {
      program
          .compiled
          .context()
          .clauses()
          .constraints()
          .forEach(goal -> invariants.put(goal, database.prepare(goal, List.of())));
    }
  }

  public State state() {
    synchronized (host.lock) {
      return isAlive() && !verdict.isViable() ? State.SUSPENDED : progress;
    }
  }

  boolean hasStarted() {
    return progress == State.RUNNING;
  }

  private boolean isAlive() {
    return progress == State.LOADED || progress == State.RUNNING;
  }

  /** Returns the latest verdict, which for a suspended app is the reason. */
  public Verdict verdict() {
    synchronized (host.lock) {
      return verdict;
    }
  }

  /**
   * Runs the declarations and then {@code main}, and commits their updates together. The app then
   * settles, and its timers start.
   *
   * @throws RejectedException if the app is suspended
   * @throws RunException on a run-time error, after which the app has failed
   * @throws IllegalStateException if it has been started or closed
   */
  public void start() {
    host.exclusively(
        () -> {
          if (progress != State.LOADED) {
            throw new IllegalStateException("the app is " + progress + ", so it cannot be started");
          }
          if (!verdict.isViable()) {
            throw new RejectedException(verdict);
          }
          turn(this::runStart);
        });
  }

  private void runStart() {
    Machine machine =
        new Machine(database, Span.startOf(program.compiled.source()), host.maxSteps, allowance);
    lowering = new Lowering(program.compiled.code(), machine, this::implementation);
    Lowering.Executable code = lowering.lower();
    reportBrokenInvariant();
    progress = State.FAILED;
    try {
      machine.activate(code.start(), new Object[code.frameSize()], this::checkActivation);
    } catch (DiagnosticException e) {
      throw new RunException(e);
    }
    progress = State.RUNNING;
    scheduler = new Scheduler(machine, code.handlers(), new Owner());
    host.roster.reschedule(this);
    scheduler.settle(true);
  }

  private void turn(Runnable work) {
    host.oversight.turn(this, () -> allowance.turn(work));
  }

  /** Runs last in each activation, which commits if this returns. */
  private void checkActivation() {
    checkInvariants();
    if (host.oversight.limits() != null) {
      long growth = growth(requireNonNull(lowering).machine.transaction().changed());
      allowance.checkFacts(growth > 0 ? factBytes + growth : 0);
      factBytes += growth;
    }
  }

  private long growth(Collection<Fact> changed) {
    long growth = 0;
    for (Fact fact : changed) {
      long bytes = BYTES_OF_A_FACT;
      for (Constant value : fact.values()) {
        bytes += Values.weight(value.toJava());
      }
      growth += database.isStated(fact) ? bytes : -bytes;
    }
    return growth;
  }

  /** Passes what the handlers do on to the host. */
  private final class Owner implements Scheduler.Owner {
    @Override
    public long now() {
      return host.now;
    }

    @Override
    public void check() {
      checkActivation();
    }

    @Override
    public void began(Span handler) {
      host.oversight.began(handler);
    }

    @Override
    public void emitted(EventValue event) {
      host.publish(App.this, event);
    }

    @Override
    public void dropped(int events) {
      droppedEvents += events;
    }

    @Override
    public void failed(DiagnosticException error) {
      host.report(App.this, new RunException(error));
    }

    @Override
    public void warned(Diagnostic warning) {
      host.warn(App.this, warning);
    }
  }

  /**
   * Verifies an expression in this app's scope as one activation, runs it, and returns its value.
   */
  Object evaluate(CompiledApp expression) {
    Lowering started = lowering;
    if (progress != State.RUNNING || started == null) {
      throw new DiagnosticException(
          Diagnostic.error(
              "not-running",
              Span.startOf(expression.source()),
              "the app's start has failed, so its names have no values",
              "repair the app, and `reload`"));
    }
    Program whole = new Program(expression, expression.source().name());
    Verdict judged =
        verified
            ? host.judge.verdict(whole, database.statedFacts(), false)
            : host.judge.waive(whole);
    if (!judged.isViable()) {
      throw new RejectedException(judged);
    }
    Lowering more = started.extended(expression.code());
    Lowering.Executable code = more.lower();
    Object value;
    try {
      more.machine.activate(code.start(), new Object[code.frameSize()], () -> {});
      value = code.handlers().get(0).run(this::checkInvariants);
    } catch (DiagnosticException e) {
      throw new RunException(e);
    }
    if (!more.machine.transaction().changed().isEmpty()) {
      verifyAgain();
    }
    settle();
    return value;
  }

  /** Returns what puts this app back as it is now. Later checkpoints must be restored first. */
  Runnable checkpoint() {
    Transaction facts = database.beginJournal();
    Runnable handlers = scheduler == null ? () -> {} : scheduler.checkpoint();
    Verdict judged = verdict;
    long dropped = droppedEvents;
    return () -> {
      droppedEvents = dropped;
      facts.rollback();
      handlers.run();
      verdict = judged;
    };
  }

  /**
   * A change from outside is no activation, so there is nothing to drop; but whoever runs the app
   * unverified is told.
   */
  void reportBrokenInvariant() {
    try {
      if (isAlive()) {
        checkInvariants();
      }
    } catch (Fault fault) {
      host.report(
          this,
          new RunException(
              new DiagnosticException(fault.at(Span.startOf(program.compiled.source())))));
    }
  }

  /** A suspended app runs nothing, but it still forgets the answers that stop holding. */
  void settle() {
    Scheduler started = scheduler;
    if (started != null) {
      turn(() -> started.settle(state() == State.RUNNING));
    }
  }

  /** Takes a verdict that was reached elsewhere. */
  void accept(Verdict judged) {
    verdict = judged;
    settle();
  }

  /**
   * Returns the time on the host's clock at which a timer is next due, or {@link Scheduler#NEVER}.
   */
  long nextTick() {
    return scheduler == null ? Scheduler.NEVER : scheduler.nextTick();
  }

  void tick() {
    try {
      turn(() -> requireNonNull(scheduler).tick(state() == State.RUNNING));
    } finally {
      host.roster.reschedule(this);
    }
  }

  /** Tells whether it has a handler for an event. */
  boolean handles(String event) {
    return handled.contains(event);
  }

  /** Runs the handlers of an event, or drops it if the app is not running. */
  void receive(EventValue event) {
    if (state() == State.RUNNING) {
      turn(() -> requireNonNull(scheduler).receive(event));
    } else {
      droppedEvents++;
    }
  }

  /**
   * Returns how many events that it handles were dropped, as it was not running or did not settle.
   */
  public long droppedEvents() {
    synchronized (host.lock) {
      return droppedEvents;
    }
  }

  /** Returns how many ticks of its timers came while it was suspended, or were passed over. */
  public long droppedTicks() {
    synchronized (host.lock) {
      return scheduler == null ? 0 : scheduler.droppedTicks();
    }
  }

  private Native implementation(Symbol symbol) {
    return symbol instanceof Symbol.Extern extern
        ? host.externs.link(extern)
        : primitives.named(((Symbol.Primitive) symbol).name());
  }

  /** Only an app that was not verified can break one, so only its invariants are watched. */
  private void checkInvariants() {
    for (Map.Entry<Goal, PreparedGoal> watched : invariants.entrySet()) {
      Goal invariant = watched.getKey();
      if (watched.getValue().holds()) {
        String reason = ExplanationSummary.of(Prover.prove(database, invariant));
        throw new Fault(
            "invariant",
            invariant.span(),
            "this invariant is broken: " + reason,
            "`coda verify` shows how");
      }
    }
  }

  /** States facts of the app's own. See {@link #change}. */
  public void tell(String... facts) {
    change(List.of(), List.of(facts));
  }

  /** Withdraws facts of the app's own. See {@link #change}. */
  public void retract(String... facts) {
    change(List.of(facts), List.of());
  }

  /**
   * Retracts some of the app's own facts and tells others, as one change, written as for {@link
   * Host#change}. The app is then verified again, is suspended or resumed, and settles. The change
   * is refused whole if a predicate is not the app's, or a value does not fit its column.
   */
  public void change(List<String> retract, List<String> tell) {
    change(FactChange.parse(retract, tell));
  }

  void change(FactChange batch) {
    program.compiled.context().checkOwn(batch);
    host.exclusively(
        () -> {
          refuseIfClosed();
          Set<Fact> changed = batch.apply(database, fact -> List.of(), facts -> {}).changed();
          if (!changed.isEmpty()) {
            factBytes += growth(changed);
            verifyAgain();
            reportBrokenInvariant();
            settle();
          }
        });
  }

  void verifyAgain() {
    if (verified && isAlive()) {
      verdict =
          host.oversight.rejudge(
              this, () -> host.judge.verdict(program, database.statedFacts(), hasStarted()));
    }
  }

  /** Answers a goal over what the app sees: its own facts and rules, and its system predicates. */
  public Answers query(String goal) {
    synchronized (host.lock) {
      refuseIfClosed();
      return Answers.of(goal, database);
    }
  }

  private void refuseIfClosed() {
    if (progress == State.CLOSED) {
      throw new IllegalStateException("the app is closed");
    }
  }

  /** Unloads the app, and drops its facts. */
  @Override
  public void close() {
    host.exclusively(
        () -> {
          progress = State.CLOSED;
          scheduler = null;
          lowering = null;
          host.roster.remove(this);
          database.close();
        });
  }
}
