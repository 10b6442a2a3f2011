package coda.host.service;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.explain.Explanation;
import coda.context.host.FactChange;
import coda.context.host.Query;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import coda.host.history.EntrySource;
import coda.host.store.Store;
import coda.support.DeepStack;
import coda.support.Prose;
import coda.vm.Host;
import coda.vm.Internals;
import coda.vm.Program;
import coda.vm.exec.ResourceQuota;
import coda.vm.json.JsonValue;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.ChangeWarnings;
import coda.vm.supervision.Profile;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The requests that a running host takes. Any thread may make them, and no call blocks: each is
 * queued for the {@link HostLoop}. A future fails with {@link DiagnosticException} for bad input,
 * or with {@link RefusedException}.
 */
public final class HostService implements HostControls {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}");

  /**
   * What a service is made from.
   *
   * @param sensorPredicates the predicates that sensors keep, which are neither stored nor open to
   *     requests
   * @param simulated whether the clock moves only when it is told to
   * @param console takes lines for whoever runs the host
   */
  public record Setup(
      Host.Builder host,
      ResourceQuota.Limits limits,
      Set<Predicate> sensorPredicates,
      boolean simulated,
      Consumer<String> console) {}

  /**
   * What came of a deployment.
   *
   * @param status null unless the app has been put in place
   */
  public record Deployment(Verdict verdict, @Nullable AppStatus status, boolean replaced) {
    /** Has the verdict call the app by its file. */
    Deployment about(String file) {
      return new Deployment(
          new Verdict(
              file,
              verdict.host(),
              verdict.failures(),
              verdict.warnings(),
              verdict.proved(),
              verdict.calls()),
          status,
          replaced);
    }

    Deployment withWarnings(List<Diagnostic> more) {
      List<Diagnostic> warnings =
          Stream.concat(more.stream(), verdict.warnings().stream()).toList();
      return new Deployment(
          new Verdict(
              verdict.app(),
              verdict.host(),
              verdict.failures(),
              warnings,
              verdict.proved(),
              verdict.calls()),
          status,
          replaced);
    }
  }

  /** How a deployment differs from the usual. */
  public enum DeployOption {
    /** Only the verdict is wanted. */
    DRY_RUN,
    /** The app starts on its first facts, and its stored ones are dropped. */
    FRESH
  }

  /** A program that is to run under some name, if it is viable. */
  record Candidate(
      String name, AppDefinition program, Store.Release release, boolean fresh, CallChanges calls) {
    Candidate(String name, AppDefinition program, Store.Release release, boolean fresh) {
      this(name, program, release, fresh, CallChanges.NONE);
    }

    /**
     * Tells whether its program has the right functions prepared, given those of the old version.
     */
    boolean keeps(List<String> prepared) {
      return Set.copyOf(program.callNames()).equals(Set.copyOf(calls.applyTo(prepared)));
    }

    /**
     * Returns a candidate that {@link #keeps} some functions.
     *
     * @throws DiagnosticException if it lacks one
     */
    Candidate keeping(List<String> prepared) {
      if (keeps(prepared)) {
        return this;
      }
      for (String function : calls.applyTo(prepared)) {
        if (!calls.added().contains(function)
            && !program.compiled().functions().names().contains(function)) {
          throw new DiagnosticException(
              Diagnostic.error(
                  "prepared",
                  program.place(),
                  "`"
                      + function
                      + "` is prepared for calls, and this version has no such function to call",
                  "keep the function, or deploy with `--drop-call " + function + "`"));
        }
      }
      return new Candidate(name, program.withCalls(calls.applyTo(prepared)), release, fresh, calls);
    }
  }

  /** The stated facts of the host or of an app, and how the host may change. */
  public record Facts(List<Fact> stated, List<Variability> envelope, List<Goal> constraints) {}

  /** A predicate that has rules, with its first few facts. */
  public record Derived(Predicate predicate, List<Fact> first, int count) {}

  public final NotificationQueue notifications = new NotificationQueue();
  public final HostCounters counts = new HostCounters();
  public final Heartbeat heartbeat;
  public final DropLog drops;
  public final AppGraphs graphs;
  public final Outbox outbox;
  public final OutputLedger ledger;
  public final Agenda agenda;
  public final Reinstaller reinstaller;
  public final AppSources sources;
  public final AppSwitch appSwitch;
  public final CallService calls;
  public final ContextLists lists;
  public final HostHistory history;
  private final Setup setup;
  private final Store store;
  private final HostLoop loop;
  private final VerificationPool verifiers;
  private final Deployments deployments;
  private final ReportIntake intake;
  private final ContextQueries queries;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private boolean isObserving;

  /** Reads the host's files. From now on the store is this service's. */
  public HostService(Setup setup, Store store) {
    this.setup = setup;
    this.store = store;
    this.loop = new HostLoop(store, counts, setup.console);
    this.heartbeat =
        new Heartbeat(
            () -> loop.submitUnbounded(HostLoop.Need.NOTHING, () -> this),
            counts::nanosSinceProgress,
            setup.limits.time());
    this.verifiers = new VerificationPool(loop, this::deployments);
    this.graphs = new AppGraphs(verifiers);
    this.drops = new DropLog(setup.console);
    drops.onFirstDrop(
        () -> {
          var unused = loop.submitUnbounded(HostLoop.Need.NOTHING, () -> this);
        });
    this.outbox = new Outbox(store.outbox(), loop, drops);
    this.ledger = new OutputLedger(store, notifications);
    this.deployments =
        new Deployments(
            setup, store, notifications, counts, outbox, ledger, drops, verifiers::reverify);
    this.history = new HostHistory(loop, store.history(), deployments.history);
    this.queries = new ContextQueries(deployments);
    this.agenda = new Agenda(loop, deployments);
    this.reinstaller = new Reinstaller(loop, deployments);
    this.sources = new AppSources(loop, deployments);
    this.appSwitch = new AppSwitch(loop, verifiers, deployments, store);
    this.calls = new CallService(loop, verifiers, deployments);
    this.lists = new ContextLists(loop, deployments, queries);
    this.intake = new ReportIntake(loop, verifiers, deployments, store, counts);
    deployments
        .runtime
        .context()
        .warnings()
        .forEach(warning -> setup.console.accept(warning.render()));
  }

  /**
   * Has a listener told the rows of a host's predicate after each commit that changes them. Call
   * this before the service starts. The listener runs on the loop's thread, and must not block.
   */
  public void follow(Predicate predicate, Consumer<List<List<Constant>>> listener) {
    deployments.followers.add(
        new FactFollower(deployments.runtime.context().database(), predicate, listener));
  }

  /** Has commands and events logged instead of sent. Call this before any source is attached. */
  public void observeOnly() {
    isObserving = true;
    outbox.divertTo(setup.console);
  }

  public boolean isObserving() {
    return isObserving;
  }

  /** Starts the stored apps, and then takes requests. */
  public void start() {
    deployments.restore();
    Thread thread = new Thread(() -> DeepStack.call(this::run), "host loop");
    thread.setDaemon(true);
    thread.start();
  }

  private Deployments deployments() {
    return deployments;
  }

  private boolean run() {
    try {
      loop.run(deployments);
      drops.flush(true);
      return ended.complete(null);
    } catch (InterruptedException | RuntimeException | Error e) {
      // Memory may now be ahead of the store in unknown ways. A restart finds all that was
      // acknowledged.
      return ended.completeExceptionally(e);
    }
  }

  /** Completes when the service has stopped, and fails if nobody asked it to. */
  public CompletableFuture<Void> ended() {
    return ended;
  }

  /** Answers the requests that wait, stores what is left, and stops. */
  public void stop() {
    history.close();
    loop.stop();
    verifiers.stop();
    calls.stop();
  }

  /** Says why changes cannot be stored, if they cannot. */
  public Optional<String> storageFailure() {
    return loop.storageFailure();
  }

  /** Returns how many requests wait for the loop. */
  public int waiting() {
    return loop.waiting();
  }

  /** Throws {@link DiagnosticException} unless an app may have a name. */
  public static void checkName(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new DiagnosticException(
          Diagnostic.error(
              "name",
              Span.startOf(new Source(Prose.shortened(name, 80), "")),
              "this cannot be the name of an app, a host or a fleet",
              "use up to 64 ASCII letters, digits, `_`, `-` and `.`, and start with a letter or a digit"));
    }
  }

  /**
   * Compiles and verifies a bundle or source files. If it is viable, it is started in place of any
   * app of that name.
   */
  @Override
  public CompletableFuture<Deployment> deploy(
      String name,
      byte[] content,
      boolean isBundle,
      Set<DeployOption> options,
      CallChanges changes) {
    return verifiers.submit(
        () -> {
          checkName(name);
          Program program = AppSources.compile(name, content, isBundle).orElseThrow();
          Store.Release release =
              new Store.Release(
                  isBundle ? content : program.bundle(),
                  Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
          return verifiers
              .deploy(
                  new Candidate(
                      name,
                      Internals.definition(program).named(name),
                      release,
                      options.contains(DeployOption.FRESH),
                      changes),
                  options.contains(DeployOption.DRY_RUN))
              .about(program.name());
        });
  }

  /** Stops an app, and drops its stored facts and the events that wait for it. */
  @Override
  public CompletableFuture<String> undeploy(String name) {
    return loop.submit(
        HostLoop.Need.STORAGE,
        () -> {
          deployments.remove(name);
          return name;
        });
  }

  @Override
  public CompletableFuture<AppStatus> stopApp(String name) {
    return appSwitch.stop(name);
  }

  @Override
  public CompletableFuture<Deployment> startApp(String name) {
    return appSwitch.start(name);
  }

  public CompletableFuture<List<AppStatus>> apps() {
    return read(() -> deployments.all().stream().map(DeployedApp::status).toList());
  }

  public CompletableFuture<AppStatus> app(String name) {
    return read(() -> deployments.named(name).status());
  }

  /** Gives what an app has logged after a position. */
  public CompletableFuture<AppLog.Part> log(String name, long since) {
    return read(() -> deployments.named(name).log.since(since));
  }

  /**
   * Gives the stated facts of an app or, with none, of the host. The outputs are not among those.
   */
  public CompletableFuture<Facts> facts(@Nullable String app) {
    return read(() -> queries.facts(app));
  }

  /** Gives each output with the names of the apps that publish it. */
  public CompletableFuture<NavigableMap<Fact, List<String>>> outputs() {
    return read(deployments.runtime.publications()::all);
  }

  /** Gives the first few predicates that have rules: an app's or, with none, the host's. */
  public CompletableFuture<List<Derived>> derived(@Nullable String app) {
    return read(() -> queries.derived(app));
  }

  /** Gives a warning for each constraint that a device's report has broken. */
  public CompletableFuture<List<Diagnostic>> brokenConstraints() {
    return read(() -> deployments.runtime.context().constraints().broken());
  }

  /** Returns the predicates that the host's files let apps publish. They never change. */
  public Set<Predicate> declaredOutputs() {
    return deployments.runtime.context().outputs();
  }

  public String name() {
    return deployments.runtime.config().name();
  }

  public boolean isSimulated() {
    return setup.simulated;
  }

  /** Moves the clock of a simulation, and gives its time. */
  @Override
  public CompletableFuture<Duration> advance(Duration time) {
    return setup.simulated
        ? read(() -> deployments.advance(time))
        : CompletableFuture.failedFuture(
            new RefusedException(
                RefusedException.Reason.CONFLICT, "this host's clock is the real one"));
  }

  public CompletableFuture<Profile> profile() {
    return loop.submitUnbounded(HostLoop.Need.NOTHING, deployments::profile);
  }

  /** Gives how often the envelope has changed. */
  public CompletableFuture<Long> envelopeEpoch() {
    return loop.submitUnbounded(HostLoop.Need.NOTHING, deployments.supervisor::envelopeEpoch);
  }

  /** Stores a setting. */
  public CompletableFuture<String> putSetting(String key, String value) {
    return loop.submitUnbounded(
        HostLoop.Need.STORAGE,
        () -> {
          store.set(key, value);
          return value;
        });
  }

  /** Gives a stored setting. */
  public CompletableFuture<Optional<String>> setting(String key) {
    return loop.submitUnbounded(HostLoop.Need.NOTHING, () -> store.setting(key));
  }

  /** Changes the facts of an app or, with none, of the host. Gives warnings of likely slips. */
  @Override
  public CompletableFuture<List<Diagnostic>> change(@Nullable String app, FactChange change) {
    return loop.submit(
        HostLoop.Need.STORAGE,
        () -> {
          deployments.history.comingFrom(EntrySource.API);
          return app == null ? changeHost(change) : changeApp(deployments.loaded(app), change);
        });
  }

  private List<Diagnostic> changeHost(FactChange change) {
    for (List<Atom> atoms : List.of(change.retracted(), change.told())) {
      for (Atom atom : atoms) {
        if (setup.sensorPredicates.contains(atom.predicate())) {
          throw new RefusedException(
              RefusedException.Reason.CONFLICT, atom.predicate() + " is kept by --sensors");
        }
      }
    }
    List<Diagnostic> warnings = ChangeWarnings.ofHost(deployments.runtime, change);
    deployments.runtime.change(change);
    return warnings;
  }

  private static List<Diagnostic> changeApp(AppInstance app, FactChange change) {
    List<Diagnostic> warnings = ChangeWarnings.ofApp(app, change);
    app.change(change);
    return warnings;
  }

  /**
   * Passes on what a device reports, after all earlier reports. The apps get it even while nothing
   * can be stored. It waits during the {@link StartupHold}, and while an app has no room for one of
   * its events. The caller bounds how many reports are under way.
   *
   * @param acknowledged whether the result must wait until the report is stored
   * @return the reasons for the parts and events that could not be used. It fails only if the host
   *     stops before it has applied the report.
   */
  public CompletableFuture<List<DiagnosticException>> report(
      DeviceReport report, boolean acknowledged) {
    return intake.report(report, acknowledged);
  }

  /**
   * Passes on a new description of devices, which changes the envelope. The running apps are first
   * verified for it in the background, so later reports may overtake it. The caller holds back
   * those that need it.
   *
   * @return as {@link #report}, once it is applied, whether or not it is stored
   */
  public CompletableFuture<List<DiagnosticException>> describe(DeviceReport description) {
    return intake.describe(description);
  }

  /** Delivers an event, and gives the number of apps that have handled it or will. */
  @Override
  public CompletableFuture<Integer> emit(String event, JsonValue object) {
    return intake.emit(event, object);
  }

  /** Answers a goal over the facts of the host, and of an app if one is named. */
  public CompletableFuture<List<List<Constant>>> answer(Query asked, @Nullable String app) {
    return answer(asked, app, false);
  }

  /** Does the same and, if it is strict, refuses a goal on an unknown predicate. */
  public CompletableFuture<List<List<Constant>>> answer(
      Query asked, @Nullable String app, boolean strict) {
    return read(() -> queries.answer(asked, app, strict));
  }

  public CompletableFuture<Explanation> explain(Query asked, @Nullable String app, boolean strict) {
    return read(() -> queries.explain(asked, app, strict));
  }

  private <T> CompletableFuture<T> read(Supplier<T> work) {
    return loop.submit(HostLoop.Need.NOTHING, work);
  }
}
