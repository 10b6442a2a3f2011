package coda.vm;

import static java.util.stream.Collectors.joining;

import coda.analysis.EvolutionGraph;
import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.analysis.Verifier;
import coda.context.Diagnostic;
import coda.context.Source;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.formats.Header;
import coda.context.host.Batch;
import coda.context.host.HostContext;
import coda.context.host.HostFile;
import coda.context.host.HostFiles;
import coda.context.host.Linker;
import coda.context.syntax.Atom;
import coda.context.syntax.Fact;
import coda.context.text.Diagnostics;
import coda.context.text.Resources;
import coda.vm.natives.Primitives;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * A device: its facts and rules, its externs, and the apps that are loaded on it.
 *
 * <p>A host and its apps may be used from any thread. They share one lock, so each call waits for
 * the one before it, an activation included. Bad input is a {@link DiagnosticException}.
 */
public final class Host {
  final Object lock = new Object();
  final HostContext context;
  final Externs externs;
  final Primitives primitives;
  final List<App> apps = new ArrayList<>();
  boolean activating;
  private final String name;
  private final Duration timeout;

  private Host(Builder builder, HostContext context) {
    this.context = context;
    this.externs = new Externs(builder.externs);
    this.primitives = new Primitives(builder.output, builder.random);
    this.name =
        builder.files.isEmpty()
            ? "the empty host"
            : builder.files.stream().map(HostFile::name).collect(joining(","));
    this.timeout = builder.timeout;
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
      return judge(program, initialFacts(program), false, true);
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
   * Gets a program ready with no verification, now or later, so it may fail to adapt as it runs.
   *
   * @throws RejectedException if an extern is missing
   */
  public App loadUnverified(Program program) {
    return load(program, false);
  }

  private App load(Program program, boolean verified) {
    synchronized (lock) {
      List<Fact> facts = initialFacts(program);
      Verdict verdict = judge(program, facts, false, verified);
      if (!verdict.isViable()) {
        throw new RejectedException(verdict);
      }
      App app = new App(this, program, facts, verified, verdict);
      apps.add(app);
      return app;
    }
  }

  /** Returns the contexts that a program can reach here, viable or not, if they are few enough. */
  public EvolutionGraph graph(Program program, int maxNodes) {
    return inspect(program, verifier -> verifier.graph(maxNodes));
  }

  /** Returns the contexts before and after each part of a program's history, as text for people. */
  public String table(Program program, int maxNodes) {
    return inspect(program, verifier -> verifier.table(maxNodes));
  }

  private <T> T inspect(Program program, Function<Verifier, T> view) {
    synchronized (lock) {
      link(program);
      return view.apply(verifier(program, initialFacts(program), false));
    }
  }

  /** Links a program and, if asked to, verifies it from some facts of its own. */
  Verdict judge(Program program, List<Fact> facts, boolean started, boolean verifies) {
    List<Diagnostic> warnings = link(program);
    List<Failure> failures = new ArrayList<>(externs.check(program.compiled.code().externs()));
    if (verifies) {
      failures.addAll(verifier(program, facts, started).failures());
    }
    return new Verdict(program.name(), name, failures, warnings);
  }

  private List<Diagnostic> link(Program program) {
    Diagnostics diagnostics = new Diagnostics();
    return Resources.guard(
        Span.startOf(program.compiled.source()),
        () -> {
          Linker.check(program.compiled.context(), context, diagnostics);
          diagnostics.stopOnErrors();
          return diagnostics.sorted();
        });
  }

  private Verifier verifier(Program program, List<Fact> facts, boolean started) {
    return new Verifier(new Verifier.Subject(program.compiled, context, facts, started), timeout);
  }

  private static List<Fact> initialFacts(Program program) {
    return program.compiled.context().clauses().facts().stream().map(Atom::toFact).toList();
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
   * Retracts some facts and tells others, as one change. Each loaded app is then verified again,
   * and suspended or resumed. The change is refused whole if it breaks a constraint of the host, or
   * gives a predicate another type than a loaded app declares.
   */
  public void change(List<String> retract, List<String> tell) {
    Batch batch = Batch.parse(retract, tell);
    synchronized (lock) {
      refuseDuringActivation();
      batch.apply(
          context.database(),
          () -> {
            context.checkConstraints();
            apps.forEach(app -> link(app.program));
          });
      apps.forEach(App::verifyAgain);
    }
  }

  void refuseDuringActivation() {
    if (activating) {
      throw new IllegalStateException("an extern cannot change facts or apps during an activation");
    }
  }

  /** Answers a goal, such as {@code "battery(L), L < 20"}, over the host's facts and rules. */
  public Answers query(String goal) {
    synchronized (lock) {
      return Answers.of(goal, context.database());
    }
  }

  /** Describes a host. All its files and sources together are one Datalog program. */
  public static final class Builder {
    private final List<HostFile> files = new ArrayList<>();
    private final Map<String, Externs.Provided> externs = new HashMap<>();
    private Appendable output = System.out;
    private RandomGenerator random = new SplittableRandom();
    private Duration timeout = Duration.ofSeconds(60);
    private long maxDerivedFacts = Database.DEFAULT_MAX_DERIVED;

    private Builder() {}

    public Builder file(Path file) {
      return file(file, file.toString());
    }

    /**
     * Adds a file that diagnostics will call {@code name}. The name's extension gives the format.
     */
    public Builder file(Path file, String name) {
      files.add(HostFile.at(file, name, Header.UNKNOWN));
      return this;
    }

    /** Adds a CSV or TSV file, and says whether its first row names the columns. */
    public Builder table(Path file, String name, boolean header) {
      files.add(HostFile.at(file, name, header ? Header.PRESENT : Header.ABSENT));
      return this;
    }

    /** Adds a text. The extension of its name gives the format. */
    public Builder source(Source source) {
      files.add(new HostFile(source.name(), () -> source, Header.UNKNOWN));
      return this;
    }

    /** Provides a function, with its type as an app declares it: {@code "string -> int list"}. */
    public Builder extern(String name, String signature, Extern function) {
      externs.put(name, new Externs.Provided(signature, function));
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

    /** Reads the files, or throws {@link DiagnosticException} with all that is wrong in them. */
    public Host build() {
      return new Host(this, HostFiles.load(files, maxDerivedFacts));
    }
  }
}
