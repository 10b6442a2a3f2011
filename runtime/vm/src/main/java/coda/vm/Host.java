package coda.vm;

import coda.analysis.Engine;
import coda.analysis.EvolutionGraph;
import coda.analysis.Verdict;
import coda.analysis.verify.Verifier;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.calendar.Coordinates;
import coda.context.calendar.Site;
import coda.context.engine.Database;
import coda.context.formats.HeaderMode;
import coda.context.host.FactChange;
import coda.context.host.HostFile;
import coda.vm.interop.ExternRegistry;
import coda.vm.interop.ForeignFunction;
import coda.vm.json.JsonValue;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppVerifier;
import coda.vm.runtime.HostClock;
import coda.vm.runtime.HostConfig;
import coda.vm.runtime.HostRuntime;
import coda.vm.runtime.VerificationPolicy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A device: its facts and rules, its externs, and the apps that are loaded on it.
 *
 * <pre>{@code
 * Host host = Host.builder().file(Path.of("phone.dl")).build();
 * App app = host.load(Coda.compile(Path.of("saver.coda")).orElseThrow());
 * app.start();
 * host.tell(Facts.of("battery", 15));
 * host.advance(Duration.ofMinutes(1));
 * }</pre>
 *
 * <p>A host has no thread or clock of its own. Handlers run inside the call that makes them due,
 * which returns once the apps have <em>settled</em>: no handler is due any more. A run-time error
 * in a handler is not thrown, but goes to {@link Builder#onError}.
 *
 * <p>A host and its apps may be used from any thread. They share one lock, so each call waits for
 * the one before it. Interrupting the caller stops a handler with a {@link
 * java.util.concurrent.CancellationException}, and makes a verification undecided.
 *
 * <p>Externs and listeners run inside a call, though not on the caller's thread. They may query the
 * host, but get an {@link IllegalStateException} if they try to change it. They must not wait for
 * another thread that uses it.
 *
 * <p>Each method that takes a {@link Program} first links it, and throws {@link
 * DiagnosticException} if the host's facts do not fit the program's declarations.
 */
public final class Host {
  final HostRuntime runtime;
  final ListenerAdapter listener;
  private final Inquirer inquirer;

  private Host(HostConfig config, ListenerAdapter listener) {
    HostClock clock = new HostClock();
    clock.set(config.start());
    this.runtime = new HostRuntime(config, clock, listener, VerificationPolicy.BLOCKING);
    this.listener = listener;
    this.inquirer = new Inquirer(runtime, listener.strictQueries, () -> null);
  }

  /** Returns a builder of a host that has no facts, rules or externs yet. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns what was doubtful in the host's files, such as whether a table has a header. */
  public List<Diagnostic> warnings() {
    return runtime.context().warnings();
  }

  /**
   * Decides whether a program always adapts on this host, however the host moves within its
   * envelope. It is also judged together with the loaded apps that it touches through outputs.
   * Nothing of the program runs. Past the {@linkplain Builder#timeout time limit}, the verdict is
   * undecided.
   */
  public Verdict verify(Program program) {
    return runtime.verify(AppSnapshot.initial(program.definition));
  }

  /**
   * Verifies a program and gets it ready to {@linkplain App#start start}.
   *
   * @throws RejectedException unless it is viable
   */
  public App load(Program program) {
    return listener.facadeOf(Internals.withApiExceptions(() -> runtime.load(program.definition)));
  }

  /**
   * Gets a program ready with no verification, now or later, so it may fail to adapt as it runs. A
   * call of an extern that is missing is a run-time error.
   *
   * @throws RejectedException if it needs the sun, and the host has no location
   */
  public App loadUnverified(Program program) {
    return listener.facadeOf(
        Internals.withApiExceptions(() -> runtime.loadUnverified(program.definition)));
  }

  /** Returns the contexts that a program can reach here, viable or not, if they are few enough. */
  public EvolutionGraph graph(Program program, int maxNodes) {
    return analyse(program, analysis -> analysis.graph(maxNodes));
  }

  /** Returns the contexts before and after each part of a program's history, as text for people. */
  public String table(Program program, int maxNodes) {
    return analyse(program, analysis -> analysis.table(maxNodes));
  }

  /**
   * Returns, as text for people, the weakest condition on the facts of any host under which a
   * program is viable.
   */
  public String requirement(Program program) {
    return analyse(program, Verifier::requirement);
  }

  /**
   * Returns the {@link #requirement}, and the smallest changes that would make this host meet it.
   */
  public String remedies(Program program) {
    return analyse(program, analysis -> runtime.verifier().remedies(program.definition, analysis));
  }

  <T> T analyse(Program program, Function<Verifier, T> report) {
    AppDefinition app = program.definition;
    AppVerifier verifier = runtime.verifier();
    return runtime.underLock(
        () -> {
          verifier.link(app);
          return report.apply(verifier.analysis(AppSnapshot.initial(app)));
        });
  }

  /** States facts, as one {@link #change(Facts, Facts)}. */
  public void tell(Facts facts) {
    change(Facts.none(), facts);
  }

  /** Withdraws facts, as one {@link #change(Facts, Facts)}. */
  public void retract(Facts facts) {
    change(facts, Facts.none());
  }

  /** Does as {@link #change(List, List)}, with facts that are data and are never parsed. */
  public void change(Facts retract, Facts tell) {
    runtime.change(FactChange.of(retract.toList(), tell.toList()));
  }

  /** States facts, such as {@code "battery(15)"}, as one {@link #change(List, List)}. */
  public void tell(String... facts) {
    change(List.of(), List.of(facts));
  }

  /** Withdraws stated facts, such as {@code "battery(_)"}, as one {@link #change(List, List)}. */
  public void retract(String... facts) {
    change(List.of(facts), List.of());
  }

  /**
   * Retracts some facts and then tells others, as one change. No app sees the state in between.
   *
   * <pre>{@code
   * host.change(List.of("network(_)"), List.of("network(wifi)"));
   * }</pre>
   *
   * <p>If the change leaves the envelope, each loaded app that it may bear on is verified again,
   * and is suspended or resumed. Each running app then settles.
   *
   * @param retract the facts to withdraw, which come first. A {@code _} matches any value.
   * @param tell the facts to state. A member of a {@code oneof} replaces the present one.
   * @throws DiagnosticException if a text is not a fact, or the change breaks a constraint of the
   *     host, or gives a predicate another type than a loaded app declares. Nothing has changed
   *     then.
   */
  public void change(List<String> retract, List<String> tell) {
    runtime.change(FactChange.parse(retract, tell));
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
    runtime.emit(event, object.span(), object);
  }

  /** Does as {@link #emit(String, String)}, with a record whose class is named as the event is. */
  public void emit(Record event) {
    runtime.emitData(event.getClass().getSimpleName(), event);
  }

  /** Does as {@link #emit(String, String)}, with the value of each field by its label. */
  public void emit(String event, Map<String, ?> fields) {
    runtime.emitData(event, fields);
  }

  /**
   * Returns how far the clock must {@linkplain #advance advance} for a timer to be due, or for a
   * literal over time to run out, if either will.
   */
  public Optional<Duration> nextTimer() {
    return runtime.untilNextTick();
  }

  /** Returns the date and time on the host's clock. */
  public Instant now() {
    return runtime.underLock(runtime.clock()::instant);
  }

  /**
   * Sets the date and time, as when a system's clock is corrected. No duration gets longer or
   * shorter, and no daily timer runs twice for a day. One whose time the clock jumps past runs now,
   * if it is less than an hour late.
   *
   * @throws IllegalArgumentException if the year is not from 1 to 9999
   */
  public void setClock(Instant now) {
    runtime.setClock(inCalendar(now), runtime.site());
    runtime.advance(Duration.ZERO);
  }

  private static Instant inCalendar(Instant instant) {
    if (!Site.isInCalendar(instant)) {
      throw new IllegalArgumentException("the clock knows only the years 1 to 9999");
    }
    return instant;
  }

  /**
   * Moves the host's clock by whole milliseconds, and runs each timer as it falls due. The times of
   * literals such as {@code door(open) for 5m} run out on the way. The clock does not move by
   * itself.
   *
   * @throws IllegalArgumentException if the time is negative
   */
  public void advance(Duration time) {
    runtime.advance(time);
  }

  /**
   * Answers a goal, such as {@code "battery(L), L < 20"}, over the host's facts and rules.
   *
   * @throws DiagnosticException if the text is not a goal, if it asks over time about an atom that
   *     the host's rules do not watch, or if its evaluation fails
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
   * Describes a host. All its files and sources together are one Datalog program. One thread at a
   * time may use a builder.
   */
  public static final class Builder {
    private final List<HostFile> files = new ArrayList<>();
    private final Map<String, ForeignFunction> externs = new HashMap<>();
    private Appendable output = System.out;
    private RandomGenerator random = new SplittableRandom();
    private Duration timeout = Duration.ofSeconds(60);
    private long maxSteps = Long.MAX_VALUE;
    private Engine engine = Engine.SYMBOLIC;
    private boolean strict;
    private boolean strictQueries;
    private Consumer<String> progress = line -> {};
    private BiConsumer<App, RunException> errors =
        (app, error) -> System.err.print(error.getMessage());
    private BiConsumer<App, Diagnostic> warnings =
        (app, warning) -> System.err.print(warning.render());
    private @Nullable BiConsumer<App, Event> events;
    private Consumer<Output> outputs = change -> {};
    private long maxDerivedFacts = Database.DEFAULT_MAX_DERIVED;

    private @Nullable ZoneId zone;
    private @Nullable Coordinates location;
    private @Nullable Instant start;

    private Builder() {}

    /** Adds a file, which {@link #build} reads. Its extension gives the format. */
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
      externs.put(name, new ExternAdapter(signature, function));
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

    /** Sets the zone of dates and times of day. The default is the system's. */
    public Builder zone(ZoneId zone) {
      this.zone = zone;
      return this;
    }

    /**
     * Sets where the host is, in degrees north and east. Without this, an app that needs the sun is
     * rejected.
     *
     * @throws IllegalArgumentException if there is no such place
     */
    public Builder location(double latitude, double longitude) {
      this.location = new Coordinates(latitude, longitude);
      return this;
    }

    /**
     * Sets the date and time at which the host's clock starts. The default is the moment at which
     * the host is built.
     *
     * @throws IllegalArgumentException if the year is not from 1 to 9999
     */
    public Builder clock(Instant start) {
      this.start = inCalendar(start);
      return this;
    }

    /**
     * Sets who hears of a run-time error in a handler, after which the app goes on, and of why an
     * app is stopped. The default prints it on standard error.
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
     * Sets who hears of each output that comes or goes. It is told only when the host is at rest
     * and its policies are checked, and first of the outputs that go.
     */
    public Builder onOutput(Consumer<Output> listener) {
      this.outputs = listener;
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

    /**
     * Sets whether any app is rejected that may never come to rest, or that can fail after a
     * restart. By default these are warnings, unless the app has a {@code never} or an {@code
     * output}.
     */
    public Builder strict(boolean strict) {
      this.strict = strict;
      return this;
    }

    /**
     * Makes it an error to ask about a predicate that nothing names and that has never had a fact.
     * By default such a predicate is empty, so a misspelt one goes unnoticed.
     */
    public Builder strictQueries() {
      this.strictQueries = true;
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

    /**
     * Reads the files, and returns a host with no apps. Later use of this builder does not affect
     * that host.
     *
     * @throws DiagnosticException with all that is wrong in the files
     */
    public Host build() {
      return build(handler -> {});
    }

    Host build(Consumer<Span> onHandler) {
      return new Host(
          config(),
          new ListenerAdapter(output, errors, warnings, events, outputs, onHandler, strictQueries));
    }

    void rememberFiles() {
      files.replaceAll(HostFile::remembered);
    }

    HostConfig config() {
      return new HostConfig(
          List.copyOf(files),
          new ExternRegistry(externs),
          new Verifier.Options(engine, timeout, progress, strict),
          random,
          maxSteps,
          maxDerivedFacts,
          new Site(zone == null ? ZoneId.systemDefault() : zone, location),
          start == null ? Instant.now() : start,
          null);
    }
  }
}
