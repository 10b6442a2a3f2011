package coda.vm;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.engine.Transaction;
import coda.context.explain.Prover;
import coda.context.explain.Summary;
import coda.context.host.Batch;
import coda.context.host.Linker;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.lang.CompiledApp;
import coda.lang.code.Symbol;
import coda.vm.events.Instances;
import coda.vm.exec.Machine;
import coda.vm.exec.Scheduler;
import coda.vm.lower.Lowering;
import coda.vm.natives.Native;
import coda.vm.values.Fault;
import coda.vm.values.Occurrence;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A program loaded on a host, with facts of its own. It shares its host's lock. */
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

  final Program program;
  private final Host host;
  final Database database;
  private final boolean verified;
  private final Map<Goal, PreparedGoal> invariants = new LinkedHashMap<>();

  /** The events that it declares, by name. */
  final Map<String, Instances> events = new LinkedHashMap<>();

  /** What an object that names no event may be. */
  final List<Instances> inputs;

  private Verdict verdict;
  private @Nullable Scheduler scheduler;
  @Nullable Lowering lowering;

  /** The state, but for suspension, which the verdict decides. */
  private State progress = State.LOADED;

  App(Host host, Program program, List<Fact> facts, boolean verified, Verdict verdict) {
    this.host = host;
    this.program = program;
    this.database = Linker.link(program.compiled.context(), host.context, facts);
    this.verified = verified;
    this.verdict = verdict;
    program
        .compiled
        .code()
        .events()
        .forEach(event -> events.put(event.name(), new Instances(event)));
    this.inputs = program.inputs().stream().map(Instances::new).toList();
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
          Machine machine =
              new Machine(database, Span.startOf(program.compiled.source()), host.maxSteps);
          lowering = new Lowering(program.compiled.code(), machine, this::implementation);
          Lowering.Executable code = lowering.lower();
          reportBrokenInvariant();
          progress = State.FAILED;
          try {
            machine.activate(code.start(), new Object[code.frameSize()], this::checkInvariants);
          } catch (DiagnosticException e) {
            throw new RunException(e);
          }
          progress = State.RUNNING;
          scheduler = new Scheduler(machine, code.handlers(), new Owner());
          settle();
        });
  }

  /** Passes what the handlers do on to the host. */
  private final class Owner implements Scheduler.Owner {
    @Override
    public long now() {
      return host.now;
    }

    @Override
    public void check() {
      checkInvariants();
    }

    @Override
    public void began(Span handler) {
      host.ran.accept(handler);
    }

    @Override
    public void emitted(Occurrence event) {
      host.publish(App.this, event);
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
    Verdict judged = host.judge(new Program(expression), database.statedFacts(), false, verified);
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
    return () -> {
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
    if (scheduler != null) {
      scheduler.settle(state() == State.RUNNING);
    }
  }

  /**
   * Returns the time on the host's clock at which a timer is next due, or {@link Scheduler#NEVER}.
   */
  long nextTick() {
    return scheduler == null ? Scheduler.NEVER : scheduler.nextTick();
  }

  void tick() {
    requireNonNull(scheduler).tick(state() == State.RUNNING);
  }

  /** An app that has not started, or has failed, has no handlers to run. */
  void receive(Occurrence event) {
    if (scheduler != null) {
      scheduler.receive(event, state() == State.RUNNING);
    }
  }

  /** Returns how many events that it handles came while it was suspended. */
  public long droppedEvents() {
    synchronized (host.lock) {
      return scheduler == null ? 0 : scheduler.droppedEvents();
    }
  }

  /** Returns how many ticks of its timers came while it was suspended. */
  public long droppedTicks() {
    synchronized (host.lock) {
      return scheduler == null ? 0 : scheduler.droppedTicks();
    }
  }

  private Native implementation(Symbol symbol) {
    return symbol instanceof Symbol.Extern extern
        ? host.externs.link(extern)
        : host.primitives.named(((Symbol.Primitive) symbol).name());
  }

  /** Only an app that was not verified can break one, so only its invariants are watched. */
  private void checkInvariants() {
    for (Map.Entry<Goal, PreparedGoal> watched : invariants.entrySet()) {
      Goal invariant = watched.getKey();
      if (watched.getValue().holds()) {
        String reason = Summary.of(Prover.prove(database, invariant));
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
    change(Batch.parse(retract, tell));
  }

  void change(Batch batch) {
    program.compiled.context().checkOwn(batch);
    host.exclusively(
        () -> {
          refuseIfClosed();
          if (!batch.apply(database, fact -> List.of(), () -> {}).isEmpty()) {
            verifyAgain();
            reportBrokenInvariant();
            settle();
          }
        });
  }

  void verifyAgain() {
    if (verified && isAlive()) {
      verdict = host.judge(program, database.statedFacts(), progress == State.RUNNING, true);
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
          host.apps.remove(this);
          database.close();
        });
  }
}
