package coda.vm;

import static java.util.Objects.requireNonNull;

import coda.analysis.EvolutionGraph;
import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.Transaction;
import coda.context.host.AppContext;
import coda.context.host.FactChange;
import coda.context.host.HostContext;
import coda.context.host.Query;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.lang.syntax.HandlerTrigger;
import coda.support.Internal;
import coda.support.text.InternalErrors;
import coda.support.text.ResourceGuard;
import coda.vm.events.EventDecoder;
import coda.vm.exec.ResourceQuota;
import coda.vm.exec.Scheduler;
import coda.vm.json.JsonValue;
import coda.vm.values.EventValue;
import coda.vm.values.Fault;
import java.io.Writer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Drives a host that runs for long, with apps that do not trust each other. All calls come from one
 * thread, which no app or verification holds for long; an {@link Examination} may run on another.
 */
@Internal
public final class Supervisor {
  /** Hears what the apps do. It may not call back. */
  public interface Observer {
    /** Some stated facts of the host have come (true) or gone. */
    void changed(Map<Fact, Boolean> facts);

    /** An app has had a turn, or a new verdict. */
    void worked(App app, long nanos);

    void printed(App app, String text);

    /** Coda itself has failed in an app's turn, so the app's state cannot be trusted. */
    void crashed(App app, Diagnostic bug);
  }

  private final Host host;
  private final ResourceQuota.Limits limits;
  private final Observer observer;

  /** The facts that are stated and are not in the host's files, or the reverse. */
  private final Set<Fact> flipped = new HashSet<>();

  /** How often the envelope has changed, and the count at which it last did for each predicate. */
  private long departures;

  private final Map<Predicate, Long> departed = new HashMap<>();

  /** The apps whose last verification took longer than this thread can spare. */
  private final Set<App> slow = new HashSet<>();

  private final Map<App, Transaction> journals = new HashMap<>();
  private final Duration patience;

  /** Takes a host with no apps, and how long a verification may hold this thread. */
  public Supervisor(Host host, ResourceQuota.Limits limits, Duration patience, Observer observer) {
    this.host = host;
    this.limits = limits;
    this.patience = patience;
    this.observer = observer;
    host.oversight = new Watch();
  }

  private final class Watch implements HostHooks {
    private static final int HURRY = 20;

    /**
     * Whether one app has used up the patience for this change, which leaves the others a small
     * part of it.
     */
    private boolean hurried;

    @Override
    public ResourceQuota.Limits limits() {
      return limits;
    }

    @Override
    public Verdict rejudge(App app, Supplier<Verdict> judge) {
      observer.worked(app, 0);
      Verdict verdict =
          slow.contains(app)
              ? pending(app.program)
              : judge(
                  app.program,
                  app.database.statedFacts(),
                  app.hasStarted(),
                  hurried ? patience.dividedBy(HURRY) : patience);
      hurried |= isPending(verdict) && slow.add(app);
      return verdict;
    }

    @Override
    public Appendable outputOf(App app, Appendable shared) {
      return new Writer() {
        @Override
        public void write(char[] text, int offset, int length) {
          app.allowance.spendOutput(length);
          observer.printed(app, new String(text, offset, length));
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
      };
    }

    /** The host's rules are not the app's to pay for. */
    @Override
    public void check(App reader) {
      reader.database.refreshImports();
    }

    @Override
    public void changed(HostContext.Change change) {
      hurried = false;
      change.facts().stream().filter(fact -> !flipped.remove(fact)).forEach(flipped::add);
      if (!change.keepsEnvelope()) {
        departures++;
        change.predicates().forEach(predicate -> departed.put(predicate, departures));
      }
      observer.changed(statesOf(change.facts(), host.context.database()));
    }

    @Override
    public void turn(App app, Runnable work) {
      try {
        check(app);
      } catch (DiagnosticException e) {
        // The goal that needs that rule reports it.
      }
      long start = System.nanoTime();
      try {
        work.run();
      } catch (RunException startFailed) {
        throw startFailed;
      } catch (RuntimeException | Error bug) {
        observer.crashed(app, InternalErrors.at(Span.startOf(app.program.compiled.source()), bug));
      } finally {
        observer.worked(app, System.nanoTime() - start);
      }
    }
  }

  private static Map<Fact, Boolean> statesOf(Set<Fact> facts, Database database) {
    Map<Fact, Boolean> states = new TreeMap<>();
    facts.forEach(fact -> states.put(fact, database.isStated(fact)));
    return states;
  }

  /**
   * Verifies a program from some facts, or else gives a verdict that {@linkplain #isPending is
   * pending}.
   */
  public Verdict judgeQuickly(Program program, List<Fact> facts, boolean started) {
    return judge(program, facts, started, patience);
  }

  private Verdict judge(Program program, List<Fact> facts, boolean started, Duration time) {
    try {
      Verdict verdict = verdictOf(host.judge.within(time), program, facts, started);
      return verdict.outcome() == Verdict.Outcome.UNDECIDED ? pending(program) : verdict;
    } catch (RuntimeException | AssertionError e) {
      // The examination meets it again, and reports it.
      return pending(program);
    }
  }

  /** Verifies a program. If only its stored facts keep it from starting, the verdict says so. */
  private static Verdict verdictOf(
      AppVerifier judge, Program program, List<Fact> facts, boolean started) {
    Verdict verdict = judge.verdict(program, facts, started);
    List<Fact> first = contextOf(program).initialFacts();
    if (started
        || verdict.outcome() != Verdict.Outcome.REJECTED
        || Set.copyOf(facts).equals(Set.copyOf(first))
        || !judge.verdict(program, first, false).isViable()) {
      return verdict;
    }
    String help =
        "the app's stored facts are the cause, since it is viable from its first ones; "
            + "`coda deploy --fresh` drops them";
    return new Verdict(
        verdict.app(),
        verdict.host(),
        verdict.failures().stream()
            .map(
                old ->
                    new Failure(
                        old.kind(),
                        old.span(),
                        old.message(),
                        old.trace(),
                        old.reasons(),
                        help,
                        old.replay()))
            .toList(),
        verdict.warnings());
  }

  private static final String PENDING = "the app is being verified";

  private Verdict pending(Program program) {
    return undecided(
        program,
        Span.startOf(program.compiled.source()),
        PENDING,
        "it runs as soon as it is found viable");
  }

  private Verdict undecided(Program program, Span place, String message, String help) {
    return new Verdict(
        program.name(),
        host.name,
        List.of(new Failure(Failure.Kind.LIMIT, place, message, List.of(), List.of(), help)),
        List.of());
  }

  /** Tells whether a verdict only stands in for that of an {@link Examination}. */
  public static boolean isPending(Verdict verdict) {
    return verdict.outcome() == Verdict.Outcome.UNDECIDED
        && verdict.failures().get(0).message().equals(PENDING);
  }

  /** A program, its facts and the host as they were at one time, for another thread to work on. */
  public final class Examination {
    private final Program program;
    private final List<Fact> facts;
    private final boolean started;
    private final List<Fact> hostChanges = List.copyOf(flipped);
    private final long departuresBefore = departures;
    private boolean quick;

    private Examination(Program program, List<Fact> facts, boolean started) {
      this.program = program;
      this.facts = facts;
      this.started = started;
    }

    /**
     * Any thread may call this. It throws {@link DiagnosticException} if the program cannot be
     * linked.
     */
    public Verdict verdict() {
      Host twin = host.twin(hostChanges);
      long start = System.nanoTime();
      Verdict verdict = verdictOf(twin.judge, program, facts, started);
      quick = System.nanoTime() - start < patience.toNanos() / 2;
      return verdict;
    }

    /** Does as {@link #verdict}, but whatever goes wrong is a verdict too. */
    public Verdict verdictOrUndecided() {
      try {
        return verdict();
      } catch (DiagnosticException e) {
        Diagnostic error = e.diagnostics().get(0);
        return undecided(program, error.span(), error.message(), error.help());
      } catch (RuntimeException | Error bug) {
        Diagnostic error = InternalErrors.at(Span.startOf(program.compiled.source()), bug);
        return undecided(program, error.span(), error.message(), error.help());
      }
    }

    /** Any thread may call this. An app that has nothing left to run is drawn with its start. */
    public EvolutionGraph graph(int maxNodes) {
      return host.twin(hostChanges)
          .judge
          .verifier(program, facts, started && !program.compiled.code().handlers().isEmpty())
          .graph(maxNodes);
    }

    /**
     * Tells whether its verdict counts for the host as it is now, and for some facts of the app's.
     */
    public boolean holdsFor(List<Fact> present) {
      return Set.copyOf(present).equals(Set.copyOf(facts))
          && host.context.bearingOn(program.compiled.context().system()).stream()
              .allMatch(predicate -> departed.getOrDefault(predicate, 0L) <= departuresBefore);
    }
  }

  public Examination examine(Program program, List<Fact> facts) {
    return new Examination(program, facts, false);
  }

  public Examination examine(App app) {
    return new Examination(app.program, app.database.statedFacts(), app.hasStarted());
  }

  /**
   * Gives an app the verdict of its examination, unless that is out of date, and lets it settle.
   */
  public void conclude(App app, Examination examination, Verdict verdict) {
    if (examination.started == app.hasStarted()
        && examination.holdsFor(app.database.statedFacts())) {
      if (examination.quick) {
        slow.remove(app);
      }
      host.exclusively(() -> app.accept(verdict));
    }
  }

  /** Keeps an app from running until it has been examined again. */
  public void hold(App app) {
    host.exclusively(() -> app.accept(pending(app.program)));
  }

  /**
   * Throws {@link DiagnosticException} if a fact of the host does not fit a program's declarations.
   */
  public void link(Program program) {
    host.judge.link(program);
  }

  /** Loads a program with its verdict for these facts, viable or not. */
  public App admit(Program program, List<Fact> facts, Verdict verdict) {
    App app = host.admit(program, facts, true, verdict);
    journals.put(app, app.database.beginJournal());
    return app;
  }

  public void dismiss(App app) {
    app.close();
    journals.remove(app);
    slow.remove(app);
  }

  /** Returns the facts of an app that have come (true) or gone since this was last asked. */
  public Map<Fact, Boolean> takeChanges(App app) {
    Set<Fact> changed = requireNonNull(journals.get(app)).changed();
    if (changed.isEmpty()) {
      return Map.of();
    }
    journals.put(app, app.database.beginJournal());
    return statesOf(changed, app.database);
  }

  public static AppContext contextOf(Program program) {
    return program.compiled.context();
  }

  /** Tells whether a change of the host can make a program do anything. */
  public static boolean reacts(Program program) {
    return program.compiled.code().handlers().stream()
        .anyMatch(handler -> handler.cause() instanceof HandlerTrigger.Answer);
  }

  public String name() {
    return host.name;
  }

  /** Returns how often the envelope has changed. */
  public long departures() {
    return departures;
  }

  public Profile profile() {
    return new Profile(host.context.files(), List.copyOf(flipped), host.externs.signatures());
  }

  /** Returns the predicates that have rules: an app's or, with none, the host's. */
  public List<Predicate> derived(@Nullable App app) {
    return (app == null ? host.context.database() : app.database)
        .rules().strata().stream().flatMap(List::stream).sorted().toList();
  }

  public HostContext context() {
    return host.context;
  }

  /** Changes the host's facts, and returns warnings of likely slips. */
  public List<Diagnostic> change(FactChange batch) {
    List<Diagnostic> warnings = ChangeWarnings.ofHost(host, batch);
    host.change(batch);
    return warnings;
  }

  /** Changes an app's own facts, and returns warnings of likely slips. */
  public List<Diagnostic> change(App app, FactChange batch) {
    List<Diagnostic> warnings = ChangeWarnings.ofApp(app, batch);
    app.change(batch);
    return warnings;
  }

  /** Applies the parts of a device's report that can be, and returns why the others cannot. */
  public List<DiagnosticException> observe(List<FactChange> parts) {
    return host.observe(parts);
  }

  /** Returns the apps that have a handler for an event. */
  public List<App> handling(String event) {
    return host.roster.declaring(event).stream().filter(app -> app.handles(event)).toList();
  }

  /**
   * Offers an event to each app that handles it and whose type of it fits.
   *
   * @param getsIt is asked for each such app whether to deliver the event now
   * @throws DiagnosticException if no app declares the event, or it fits none
   */
  public void emit(String event, JsonValue object, java.util.function.Predicate<App> getsIt) {
    host.exclusively(() -> host.arrivals.named(event, object.span(), object, getsIt).run());
  }

  /** Delivers an event to one app, and tells whether that has a handler which it fits. */
  public boolean emit(App app, String event, JsonValue object) {
    if (!app.handles(event)) {
      return false;
    }
    try {
      EventValue occurrence = requireNonNull(app.events.get(event)).read(object);
      host.exclusively(() -> app.receive(occurrence));
      return true;
    } catch (EventDecoder.Misfit misfit) {
      return false;
    }
  }

  /**
   * Sets the clock. A timer that has fallen due runs once, however many of its ticks have passed.
   */
  public void setClock(long millis) {
    host.now = Math.max(host.now, millis);
  }

  /** Runs the timer that is due first, if any is by now, and tells whether one was. */
  public boolean tick() {
    Optional<App> due = host.roster.firstDue().filter(app -> app.nextTick() <= host.now);
    due.ifPresent(app -> host.exclusively(app::tick));
    return due.isPresent();
  }

  /** Returns the time of the next tick. */
  public long nextTick() {
    return host.roster.firstDue().map(App::nextTick).orElse(Scheduler.NEVER);
  }

  /**
   * Works out something about a goal, over the facts of the host and perhaps of an app, within the
   * limits of an activation.
   */
  public <T> T ask(Query query, @Nullable App app, Inquiry<T> inquiry) {
    ContextView view = new ContextView(host, app);
    List<T> result = new ArrayList<>();
    try {
      new ResourceQuota(limits)
          .once(
              () ->
                  result.add(
                      ResourceGuard.guard(
                          query.goal().span(),
                          () -> inquiry.make(view.over(query.goal()), view::placesOf))));
    } catch (Fault fault) {
      Diagnostic error = fault.at(query.goal().span());
      throw new DiagnosticException(
          Diagnostic.limit(error.code(), error.span(), error.message(), "narrow the goal"));
    }
    return result.get(0);
  }

  /** Something to work out from a database, and from where its facts are written. */
  public interface Inquiry<T> {
    T make(Database database, Function<Set<Fact>, Map<Fact, Span>> places);
  }

  public static List<Fact> factsOf(App app) {
    return app.database.statedFacts();
  }
}
