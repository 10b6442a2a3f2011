package coda.vm;

import coda.analysis.Verdict;
import coda.context.DiagnosticException;
import coda.context.host.FactChange;
import coda.lang.core.CallableFunction;
import coda.support.DeepStack;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.HostRuntime;
import coda.vm.runtime.Replacement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A program that is loaded on a {@link Host}, with facts of its own.
 *
 * <pre>{@code
 * try (App app = host.load(program)) {
 *   app.start();
 *   app.tell(Facts.of("mode", "night"));
 * }
 * }</pre>
 *
 * <p>Any thread may call it. It shares its host's lock, and all the host's rules on threads,
 * externs, listeners and interrupts.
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
    /**
     * Its start ended in a run-time error, or it was stopped for breaking a {@code never} or a
     * policy.
     */
    FAILED,
    /** It has been unloaded. */
    CLOSED
  }

  /** The present version. It is replaced only under the host's lock. */
  volatile AppInstance instance;

  private final HostRuntime host;
  private final Inquirer inquirer;
  private final ListenerAdapter listener;

  /** The prepared calls, by their function and classes. The host's lock guards this. */
  private final Map<List<Object>, Call<?, ?>> calls = new LinkedHashMap<>();

  App(AppInstance instance, ListenerAdapter listener) {
    this.listener = listener;
    this.instance = instance;
    this.host = instance.host();
    this.inquirer = new Inquirer(host, listener.strictQueries, () -> this.instance);
  }

  /** Returns its present state. */
  public State state() {
    return switch (host.underLock(() -> instance.state())) {
      case LOADED -> State.LOADED;
      case RUNNING -> State.RUNNING;
      case SUSPENDED -> State.SUSPENDED;
      case FAILED -> State.FAILED;
      case CLOSED -> State.CLOSED;
    };
  }

  /** Returns the latest verdict, which for a suspended app is the reason. */
  public Verdict verdict() {
    return host.underLock(() -> instance.verification().verdict());
  }

  /**
   * Runs the declarations and then {@code main}, and commits their updates together. Its timers
   * then start, and it settles: its handlers run until none is due.
   *
   * @throws RejectedException if the app is suspended
   * @throws RunException on a run-time error, after which the app has failed
   * @throws IllegalStateException if it has been started or closed
   */
  public void start() {
    onPresentVersion(AppInstance::start);
  }

  /**
   * Verifies a top-level function for every argument, for all the facts that a call may give, and
   * for every state that the app and the host can reach. From now on the function is verified
   * whenever the app is.
   *
   * @param argument for a function of several arguments, a record with them in order; for {@code
   *     unit}, {@code Void}
   * @throws RejectedException unless the function is viable. The app goes on without it.
   * @throws DiagnosticException if there is no such function, if it may emit, or if its type does
   *     not fit the classes
   * @throws IllegalStateException if the app is closed
   */
  public <A, R> Call<A, R> prepare(String function, Class<A> argument, Class<R> result) {
    return fromPresentVersion(
        app -> {
          CallableFunction declared = app.definition().compiled().functions().get(function);
          Call<A, R> call = new Call<>(app.calls(), declared, argument, result);
          app.prepare(function);
          calls.put(List.of(function, argument, result), call);
          return call;
        });
  }

  /**
   * Puts another program in this app's place, with the facts that the app has told or retracted,
   * and its timers and prepared functions. If the app has started, so does the program. Each call
   * runs wholly on one version, and none fails for the change. If this throws, the old version goes
   * on.
   *
   * @throws RejectedException unless the program is viable, with its prepared functions
   * @throws DiagnosticException if it lacks a prepared function, or gives one a type that does not
   *     fit its classes
   * @throws RunException on a run-time error in its start
   * @throws IllegalStateException if the app is closed
   */
  public void replace(Program program) {
    onPresentVersion(
        old -> {
          calls.values().forEach(call -> call.checkFits(program));
          Replacement.replace(
              old,
              program.definition,
              next -> {
                listener.handOver(old, next);
                instance = next;
              });
        });
  }

  /** States facts of the app's own, as one {@link #change(Facts, Facts)}. */
  public void tell(Facts facts) {
    change(Facts.none(), facts);
  }

  /** Withdraws facts of the app's own, as one {@link #change(Facts, Facts)}. */
  public void retract(Facts facts) {
    change(facts, Facts.none());
  }

  /** Does as {@link #change(List, List)}, with facts that are data and are never parsed. */
  public void change(Facts retract, Facts tell) {
    instance.change(FactChange.of(retract.toList(), tell.toList()));
  }

  /** States facts of the app's own, as one {@link #change(List, List)}. */
  public void tell(String... facts) {
    change(List.of(), List.of(facts));
  }

  /** Withdraws facts of the app's own, as one {@link #change(List, List)}. */
  public void retract(String... facts) {
    change(List.of(facts), List.of());
  }

  /**
   * Retracts some of the app's own facts and then tells others, as one change. If any fact has come
   * or gone, the app is verified again, is suspended or resumed, and settles.
   *
   * @param retract the facts to withdraw, which come first; written as for {@link Host#change(List,
   *     List)}
   * @param tell the facts to state
   * @throws DiagnosticException if a text is not a fact, a predicate is not the app's own, or a
   *     value does not fit its column. Nothing has changed then.
   * @throws IllegalStateException if the app is closed
   */
  public void change(List<String> retract, List<String> tell) {
    FactChange change = FactChange.parse(retract, tell);
    onPresentVersion(app -> app.change(change));
  }

  /**
   * Answers a goal over what the app sees: its own facts and rules, and its system predicates.
   *
   * @throws DiagnosticException if the text is not a goal, if it asks over time about an atom that
   *     nothing watches, or if its evaluation fails
   * @throws IllegalStateException if the app is closed
   */
  public Answers query(String goal) {
    return query(goal, Map.of());
  }

  /**
   * Does as {@link #query(String)}, with a value for each {@code $name} in the goal. The values are
   * as in {@link Facts}, and are never parsed.
   *
   * @throws DiagnosticException also if a value is missing, unfit or not used
   */
  public Answers query(String goal, Map<String, ?> parameters) {
    return inquirer.query(goal, parameters);
  }

  /**
   * Proves the first answers of a {@linkplain #query(String, Map) query}, or says why it has none.
   */
  public Reasons why(String goal, Map<String, ?> parameters) {
    return inquirer.explain(goal, parameters);
  }

  /**
   * Says what stops a {@linkplain #query(String, Map) query}, or proves it if it holds after all.
   */
  public Reasons whyNot(String goal, Map<String, ?> parameters) {
    return inquirer.explain(goal, parameters);
  }

  /**
   * Returns how many events that it handles were dropped, as it was not running or did not settle.
   */
  public long droppedEvents() {
    return host.underLock(() -> instance.droppedEvents());
  }

  /** Returns how many ticks of its timers came while it was suspended, or were passed over. */
  public long droppedTicks() {
    return host.underLock(() -> instance.droppedTicks());
  }

  /** Unloads the app, and drops its facts. */
  @Override
  public void close() {
    onPresentVersion(AppInstance::close);
  }

  void onPresentVersion(Consumer<AppInstance> work) {
    fromPresentVersion(
        app -> {
          work.accept(app);
          return app;
        });
  }

  /**
   * Works on the app's present version, which is not replaced meanwhile. Apps run on a deep stack,
   * and the lock must be held by the thread that runs them.
   */
  private <T> T fromPresentVersion(Function<AppInstance, T> work) {
    return Internals.withApiExceptions(
        () -> DeepStack.call(() -> host.underLock(() -> work.apply(instance))));
  }
}
