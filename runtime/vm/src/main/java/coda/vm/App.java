package coda.vm;

import coda.analysis.Verdict;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.explain.Prover;
import coda.context.explain.Summary;
import coda.context.host.Batch;
import coda.context.host.Linker;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.text.Resources;
import coda.lang.code.Symbol;
import coda.vm.exec.Machine;
import coda.vm.lower.Lowering;
import coda.vm.natives.Native;
import coda.vm.values.Fault;
import java.util.List;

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
  private final Database database;
  private final boolean verified;
  private Verdict verdict;

  /** The state, but for suspension, which the verdict decides. */
  private State progress = State.LOADED;

  App(Host host, Program program, List<Fact> facts, boolean verified, Verdict verdict) {
    this.host = host;
    this.program = program;
    this.database = Linker.link(program.compiled.context(), host.context, facts);
    this.verified = verified;
    this.verdict = verdict;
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
   * Runs the declarations and then {@code main}, and commits their updates together.
   *
   * @throws RejectedException if the app is suspended
   * @throws RunException on a run-time error, after which the app has failed
   * @throws IllegalStateException if it has been started or closed
   */
  public void start() {
    // The lock is taken on the thread that runs the app, so that an extern may query the host.
    Resources.guard(Span.startOf(program.compiled.source()), this::startLocked);
  }

  private State startLocked() {
    synchronized (host.lock) {
      host.refuseDuringActivation();
      if (progress != State.LOADED) {
        throw new IllegalStateException("the app is " + progress + ", so it cannot be started");
      }
      if (!verdict.isViable()) {
        throw new RejectedException(verdict);
      }
      Machine machine = new Machine(database, Span.startOf(program.compiled.source()));
      Lowering.Entry start = Lowering.start(program.compiled.code(), machine, this::implementation);
      progress = State.FAILED;
      host.activating = true;
      try {
        machine.activate(start.body(), start.frameSize(), this::checkInvariants);
        progress = State.RUNNING;
        return progress;
      } catch (DiagnosticException e) {
        throw new RunException(e);
      } finally {
        host.activating = false;
      }
    }
  }

  private Native implementation(Symbol symbol) {
    return symbol instanceof Symbol.Extern extern
        ? host.externs.link(extern)
        : host.primitives.named(((Symbol.Primitive) symbol).name());
  }

  /** Only an app that was not verified can fail this. */
  private void checkInvariants() {
    for (Goal invariant : program.compiled.context().clauses().constraints()) {
      if (database.prepare(invariant, List.of()).holds()) {
        String reason = Summary.of(Prover.prove(database, invariant));
        throw new Fault(
            "invariant",
            invariant.span(),
            "the app broke this invariant: " + reason,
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
   * Host#change}. The app is then verified again, and suspended or resumed. The change is refused
   * whole if a predicate is not the app's, or a value does not fit its column.
   */
  public void change(List<String> retract, List<String> tell) {
    Batch batch = Batch.parse(retract, tell);
    program.compiled.context().checkOwn(batch);
    synchronized (host.lock) {
      host.refuseDuringActivation();
      refuseIfClosed();
      batch.apply(database, () -> {});
      verifyAgain();
    }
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
    synchronized (host.lock) {
      host.refuseDuringActivation();
      progress = State.CLOSED;
      host.apps.remove(this);
      database.close();
    }
  }
}
