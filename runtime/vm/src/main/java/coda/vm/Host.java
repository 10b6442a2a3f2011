package coda.vm;

import static java.util.stream.Collectors.joining;

import coda.analysis.Engine;
import coda.analysis.EvolutionGraph;
import coda.analysis.Verdict;
import coda.analysis.Verifier;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.formats.HeaderMode;
import coda.context.host.FactChange;
import coda.context.host.HostContext;
import coda.context.host.HostFile;
import coda.context.host.HostLoader;
import coda.context.host.Linker;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.support.text.ResourceGuard;
import coda.vm.events.EventEncoder;
import coda.vm.json.JsonValue;
import coda.vm.values.EventValue;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A device: its facts and rules, its externs, and the apps that are loaded on it.
 *
 * <p>A host and its apps may be used from any thread. They share one lock, so each call waits for
 * the one before it, an activation included. Externs and listeners run inside that call, though not
 * on the caller's thread. They may query the host, but not change it, and must not wait for another
 * thread that uses it. Interrupting the caller stops an activation, with a {@link
 * java.util.concurrent.CancellationException}, and makes a verification undecided.
 *
 * <p>Bad input is a {@link DiagnosticException}.
 */
public final class Host {
  final Object lock = new Object();
  final HostContext context;
  final ExternRegistry externs;
  final AppRegistry roster = new AppRegistry();
  final Appendable output;
  final RandomGenerator random;
  HostHooks oversight = HostHooks.NONE;
  private long loaded;
  final EventRouter arrivals = new EventRouter(this);

  /** The host's clock, in milliseconds. Only {@link #advance} moves it. */
  long now;

  final long maxSteps;

  private boolean busy;
  private final BiConsumer<App, RunException> errors;
  private final BiConsumer<App, Diagnostic> warnings;
  private final @Nullable BiConsumer<App, Event> events;
  private final Builder builder;
  final String name;
  private final Span place;
  final AppVerifier judge;

  private Host(Builder builder, HostContext context) {
    this.context = context;
    this.externs = new ExternRegistry(builder.externs);
    this.builder = builder;
    this.output = builder.output;
    this.random = builder.random;
    this.name =
        builder.files.isEmpty()
            ? "the empty host"
            : builder.files.stream().map(HostFile::name).collect(joining(","));
    this.judge =
        new AppVerifier(
            name,
            context,
            externs,
            new Verifier.Options(builder.engine, builder.timeout, builder.progress));
    this.errors = builder.errors;
    this.warnings = builder.warnings;
    this.events = builder.events;
    this.place = Span.startOf(new Source(name, ""));
    this.maxSteps = builder.maxSteps;
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Returns what was doubtful in the host's files, such as whether a table has a header. */
  public List<Diagnostic> warnings() {
    return context.warnings();
  }

  /** Judges whether a program always adapts here. Nothing of it runs. */
  public Verdict verify(Program program) {
    synchronized (lock) {
      return judge.verdict(program, initialFacts(program), false);
    }
  }

  /**
   * Verifies a program and gets it ready to {@linkplain App#start start}.
   *
   * @throws RejectedException unless it is viable
   */
  public App load(Program program) {
    return load(program, true);
  }

  /**
   * Gets a program ready with no verification, now or later, so it may fail to adapt as it runs. A
   * call of an extern that is missing is a run-time error.
   */
  public App loadUnverified(Program program) {
    return load(program, false);
  }

  private App load(Program program, boolean verified) {
    synchronized (lock) {
      refuseIfBusy();
      List<Fact> facts = initialFacts(program);
      Verdict verdict = verified ? judge.verdict(program, facts, false) : judge.waive(program);
      if (!verdict.isViable()) {
        throw new RejectedException(verdict);
      }
      return admit(program, facts, verified, verdict);
    }
  }

  App admit(Program program, List<Fact> facts, boolean verified, Verdict verdict) {
    App app = new App(this, loaded++, program, facts, verified, verdict);
    roster.add(app);
    return app;
  }

  /** Returns a host with no apps, on which another thread can verify. */
  Host twin(Collection<Fact> flipped) {
    return new Host(builder, context.twin(flipped));
  }

  /** Returns the contexts that a program can reach here, viable or not, if they are few enough. */
  public EvolutionGraph graph(Program program, int maxNodes) {
    return inspect(program, verifier -> verifier.graph(maxNodes));
  }

  /** Returns the contexts before and after each part of a program's history, as text for people. */
  public String table(Program program, int maxNodes) {
    return inspect(program, verifier -> verifier.table(maxNodes));
  }

  /**
   * Returns, as text for people, the weakest condition on the facts of any host under which a
   * program is viable.
   */
  public String requirement(Program program) {
    return inspect(program, Verifier::requirement);
  }

  /**
   * Returns the {@link #requirement}, and the smallest changes that would make this host meet it.
   */
  public String remedies(Program program) {
    return inspect(program, verifier -> judge.remedies(program, verifier));
  }

  private <T> T inspect(Program program, Function<Verifier, T> view) {
    synchronized (lock) {
      judge.link(program);
      return view.apply(judge.verifier(program, initialFacts(program), false));
    }
  }

  private static List<Fact> initialFacts(Program program) {
    return program.compiled.context().initialFacts();
  }

  /** States facts, each written as in a host file: {@code "battery(15)"}. See {@link #change}. */
  public void tell(String... facts) {
    change(List.of(), List.of(facts));
  }

  /** Withdraws stated facts; {@code "battery(_)"} is all that match. See {@link #change}. */
  public void retract(String... facts) {
    change(List.of(facts), List.of());
  }

  /**
   * Retracts some facts and tells others, as one change. A told member of a {@code oneof} replaces
   * the present one. If the change leaves the envelope, each loaded app that it may bear on is
   * verified again, and suspended or resumed. Each running app then settles. The change is refused
   * whole if it breaks a constraint of the host, or gives a predicate another type than a loaded
   * app declares.
   */
  public void change(List<String> retract, List<String> tell) {
    change(FactChange.parse(retract, tell));
  }

  void change(FactChange batch) {
    exclusively(() -> propagate(context.change(batch, this::checkTypes)));
  }

  /**
   * Applies what a device reports, as one change that may break the host's constraints. Each part
   * is taken or refused whole, and one that is refused does not hold up the others.
   *
   * @return the reasons for the refused parts
   */
  List<DiagnosticException> observe(List<FactChange> parts) {
    List<DiagnosticException> refusals = new ArrayList<>();
    exclusively(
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

  private FactChange acceptable(List<FactChange> parts, List<DiagnosticException> refusals) {
    FactChange accepted = FactChange.join(List.of());
    for (FactChange part : parts) {
      FactChange more = FactChange.join(List.of(accepted, part));
      try {
        context.rehearse(more, this::checkTypes);
        accepted = more;
      } catch (DiagnosticException e) {
        refusals.add(e);
      }
    }
    return accepted;
  }

  /** Verifies again the apps whose proofs a change puts in doubt, and lets its readers settle. */
  private void propagate(HostContext.Change change) {
    oversight.changed(change);
    Set<App> concerned = roster.reading(change.predicates());
    if (!change.keepsEnvelope()) {
      Set<App> inDoubt = roster.dependingOn(change.predicates());
      inDoubt.forEach(App::verifyAgain);
      concerned.addAll(inDoubt);
    }
    concerned.forEach(App::reportBrokenInvariant);
    concerned.forEach(App::settle);
  }

  private void checkTypes(Set<Predicate> changed) {
    for (App app : roster.reading(changed)) {
      Linker.checkTypes(app.program.compiled.context(), context);
      oversight.check(app);
    }
  }

  /**
   * Delivers an event to each app that declares it, and lets them settle. An app that is not
   * running drops it, and {@linkplain App#droppedEvents counts} that.
   *
   * @param json an object with at least the declared fields
   * @throws DiagnosticException if no app declares the event, or the object is an instance for none
   */
  public void emit(String event, String json) {
    JsonValue object = JsonValue.object(new Source("<" + event + ">", json));
    exclusively(() -> arrivals.named(event, object.span(), object).run());
  }

  /**
   * Returns how far the clock must {@linkplain #advance advance} for a timer to be due, if any app
   * has one.
   */
  public Optional<Duration> nextTimer() {
    synchronized (lock) {
      return roster.firstDue().map(app -> Duration.ofMillis(app.nextTick() - now));
    }
  }

  /**
   * Moves the host's clock by whole milliseconds, and runs each timer as it falls due. The clock
   * does not move by itself.
   */
  public void advance(Duration time) {
    if (time.isNegative()) {
      throw new IllegalArgumentException("the clock cannot go back");
    }
    exclusively(
        () -> {
          long end = Math.addExact(now, time.toMillis());
          for (Optional<App> due = roster.firstDue();
              due.isPresent() && due.get().nextTick() <= end;
              due = roster.firstDue()) {
            now = due.get().nextTick();
            due.get().tick();
          }
          now = end;
        });
  }

  /**
   * Does work that may run apps. The lock is taken on the thread that runs them, so that an extern
   * may query the host.
   */
  void exclusively(Runnable work) {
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

  void report(App app, RunException error) {
    errors.accept(app, error);
  }

  /** What is an error for one app alone is a warning to whoever runs the host. */
  void warn(App app, Diagnostic problem) {
    warnings.accept(
        app, Diagnostic.warning(problem.code(), problem.span(), problem.message(), problem.help()));
  }

  void publish(App app, EventValue event) {
    if (events != null) {
      events.accept(app, new Event(event.event().name(), EventEncoder.write(event)));
    }
  }

  /** Answers a goal, such as {@code "battery(L), L < 20"}, over the host's facts and rules. */
  public Answers query(String goal) {
    synchronized (lock) {
      return Answers.of(goal, context.database());
    }
  }

  /**
   * Describes a host. All its files and sources together are one Datalog program. One thread at a
   * time may use a builder.
   */
  public static final class Builder {
    private final List<HostFile> files = new ArrayList<>();
    private final Map<String, ExternRegistry.Provided> externs = new HashMap<>();
    private Appendable output = System.out;
    private RandomGenerator random = new SplittableRandom();
    private Duration timeout = Duration.ofSeconds(60);
    private long maxSteps = Long.MAX_VALUE;
    private Engine engine = Engine.SYMBOLIC;
    private Consumer<String> progress = line -> {};
    private BiConsumer<App, RunException> errors =
        (app, error) -> System.err.print(error.getMessage());
    private BiConsumer<App, Diagnostic> warnings =
        (app, warning) -> System.err.print(warning.render());
    private @Nullable BiConsumer<App, Event> events;
    private long maxDerivedFacts = Database.DEFAULT_MAX_DERIVED;

    private Builder() {}

    public Builder file(Path file) {
      return file(file, file.toString());
    }

    /**
     * Adds a file that diagnostics will call {@code name}. The name's extension gives the format.
     */
    public Builder file(Path file, String name) {
      files.add(HostFile.at(file, name, HeaderMode.UNKNOWN));
      return this;
    }

    /** Adds a CSV or TSV file, and says whether its first row names the columns. */
    public Builder table(Path file, String name, boolean header) {
      files.add(HostFile.at(file, name, header ? HeaderMode.PRESENT : HeaderMode.ABSENT));
      return this;
    }

    /** Adds a text. The extension of its name gives the format. */
    public Builder source(Source source) {
      files.add(new HostFile(source.name(), () -> source, HeaderMode.UNKNOWN));
      return this;
    }

    /** Provides a function, with its type as an app declares it: {@code "string -> int list"}. */
    public Builder extern(String name, String signature, Extern function) {
      externs.put(name, new ExternRegistry.Provided(signature, function));
      return this;
    }

    /** Sets where apps print. The default is standard output. */
    public Builder output(Appendable output) {
      this.output = output;
      return this;
    }

    /** Sets what {@code Random} draws from, to make runs repeatable. */
    public Builder random(RandomGenerator random) {
      this.random = random;
      return this;
    }

    /**
     * Sets who hears of a run-time error in a handler. The app goes on. The default prints it on
     * standard error.
     */
    public Builder onError(BiConsumer<App, RunException> listener) {
      this.errors = listener;
      return this;
    }

    /**
     * Sets who hears that an app has missed an event: its window is full, or its type of the event
     * does not fit. The default prints it on standard error.
     */
    public Builder onWarning(BiConsumer<App, Diagnostic> listener) {
      this.warnings = listener;
      return this;
    }

    /** Sets who hears of each event that an app emits, once its activation has committed. */
    public Builder onEvent(BiConsumer<App, Event> listener) {
      this.events = listener;
      return this;
    }

    /**
     * Sets about how many calls one activation may make before it ends in a run-time error. By
     * default there is no limit.
     */
    public Builder maxSteps(long limit) {
      this.maxSteps = limit;
      return this;
    }

    /** Sets how apps are verified. The default is {@link Engine#SYMBOLIC}. */
    public Builder engine(Engine engine) {
      this.engine = engine;
      return this;
    }

    /** Sets who is told, about once a second, what a long verification is doing. */
    public Builder onProgress(Consumer<String> listener) {
      this.progress = listener;
      return this;
    }

    /** Sets how long one verification may take before it is undecided. The default is a minute. */
    public Builder timeout(Duration timeout) {
      this.timeout = timeout;
      return this;
    }

    /**
     * Sets how many facts the rules of the host and its apps may derive. The default is 20 million.
     */
    public Builder maxDerivedFacts(long limit) {
      this.maxDerivedFacts = limit;
      return this;
    }

    Host build(List<HostFile> others, List<Fact> flipped) {
      return new Host(this, HostLoader.load(others, maxDerivedFacts).flipping(flipped));
    }

    /** Reads the files, or throws {@link DiagnosticException} with all that is wrong in them. */
    public Host build() {
      return new Host(this, HostLoader.load(files, maxDerivedFacts));
    }
  }
}
