package coda.context.host;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.Transaction;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.PredicateScope;
import coda.context.syntax.Watch;
import coda.support.text.DiagnosticCollector;
import java.time.InstantSource;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A loaded host: its database, its envelope and its constraints. Change its facts through {@link
 * #change} or {@link #observe}, which keep the three consistent. It is not thread-safe, except for
 * {@link #copyWithToggled}.
 */
public final class HostContext {
  private final List<HostFile> files;
  private final Clauses clauses;
  private final List<Watch> watches;
  private final Database database;
  private final Map<Predicate, Atom> definitions;
  private final List<Diagnostic> warnings;
  private final Envelope envelope;
  private final HostConstraints constraints;
  private final ClockFacts clock;
  private final Set<Predicate> outputs;
  private @Nullable Set<Predicate> mentioned;
  private @Nullable ConeOfInfluence influence;
  private final Map<TypedPredicate, ColumnTypeCheck> typeChecks = new HashMap<>();

  /** A declaration without its place, so that apps which declare the same types share a check. */
  private record TypedPredicate(Predicate predicate, List<ColumnType> columns) {}

  /**
   * Takes what {@link HostLoader} has read and checked.
   *
   * @throws DiagnosticException if the facts break a constraint
   */
  HostContext(
      List<HostFile> files,
      Clauses clauses,
      List<Watch> watches,
      Database database,
      Map<Predicate, Atom> definitions,
      List<Diagnostic> warnings) {
    this.files = files;
    this.clauses = clauses;
    this.watches = watches;
    this.database = database;
    this.definitions = definitions;
    this.warnings = warnings;
    this.outputs = clauses.outputPredicates();
    this.envelope = new Envelope(clauses, database, this::placesOf);
    this.clock = new ClockFacts(database, envelope);
    // A host's only declarations are those that `import Clock` makes.
    if (!clauses.declarations().isEmpty()) {
      clock.provide();
    }
    this.constraints = new HostConstraints(database, clauses.constraints());
    constraints.guard().run();
  }

  public Database database() {
    return database;
  }

  /** Returns what its literals over time watch. The database has their rules. */
  public List<Watch> watches() {
    return watches;
  }

  /** Returns the {@code ?-} goals of the host's files. */
  public List<Goal> queries() {
    return clauses.queries();
  }

  /** Returns the goals that must have no answer when the host is at rest. */
  public List<Goal> policies() {
    return clauses.nevers();
  }

  /** Returns the predicates that apps may publish. The envelope has their shapes. */
  public Set<Predicate> outputs() {
    return outputs;
  }

  /** Returns the parameters of which it has cases. */
  public Set<Predicate> parameters() {
    return clauses.parameters();
  }

  /** Tells whether a fact has the shape of an output, as the envelope is now. */
  public boolean isOutput(Fact fact) {
    return outputs.contains(fact.predicate()) && envelope.covers(fact);
  }

  /** Returns the first fact or rule of each predicate in the host's files. */
  public Map<Predicate, Atom> definitions() {
    return definitions;
  }

  public List<Diagnostic> warnings() {
    if (clock.site().location() != null || clauses.declarations().isEmpty()) {
      return warnings;
    }
    Stream<Diagnostic> blind =
        clauses.goals().stream()
            .flatMap(goal -> goal.matches().stream())
            .filter(match -> match.atom().predicate().equals(ClockPredicate.SUN.predicate()))
            .limit(1)
            .map(
                match ->
                    Diagnostic.warning(
                        "no-location",
                        match.span(),
                        "the host has no location, so it knows nothing of the sun",
                        ClockFacts.LOCATION_HELP));
    return Stream.concat(warnings.stream(), blind).toList();
  }

  public ClockFacts clock() {
    return clock;
  }

  /** Returns how to read the names in a goal that a user asks of the host, or of an app on it. */
  public PredicateScope scope(@Nullable AppContext app) {
    return clock.scope(
        name ->
            mentioned().contains(name)
                || database.statedPredicates().contains(name)
                || (app != null && (app.own().containsKey(name) || app.system().contains(name))));
  }

  public Envelope envelope() {
    return envelope;
  }

  public HostConstraints constraints() {
    return constraints;
  }

  /** Returns the predicates that the host's files name, in any clause. */
  public Set<Predicate> mentioned() {
    if (mentioned == null) {
      Set<Predicate> roots = new HashSet<>(definitions.keySet());
      roots.addAll(parameters());
      clauses.constraints().forEach(goal -> roots.addAll(goal.predicates()));
      clauses.nevers().forEach(goal -> roots.addAll(goal.predicates()));
      clauses.envelope().forEach(clause -> roots.addAll(clause.body().predicates()));
      mentioned =
          database.rules().beneath(roots).stream()
              .filter(Predicate::isNameable)
              .collect(Collectors.toSet());
    }
    return mentioned;
  }

  /**
   * What a change did.
   *
   * @param facts those that were added or removed, net
   * @param keepsEnvelope whether the envelope and the assumed constraints are the same as before,
   *     so that earlier verdicts still hold
   */
  public record Change(Set<Fact> facts, boolean keepsEnvelope) {
    public Set<Predicate> predicates() {
      return facts.stream().map(Fact::predicate).collect(Collectors.toSet());
    }
  }

  /**
   * Applies a requested change atomically, retractions first. Telling a member of a {@code oneof}
   * retracts its present member. If this throws, nothing has changed.
   *
   * @param check runs after the change with the changed predicates, and may throw to refuse it
   * @throws DiagnosticException if the change breaks a constraint, or tells two members of one
   *     {@code oneof}
   */
  public Change change(FactChange change, Consumer<Set<Predicate>> check) {
    Runnable guard = constraints.guard();
    return observe(
        change,
        changed -> {
          guard.run();
          check.accept(changed);
        });
  }

  /**
   * Applies a device's report as {@link #change} would, except that it may break constraints.
   *
   * @throws DiagnosticException if it tells two members of one {@code oneof}
   */
  public Change observe(FactChange change, Consumer<Set<Predicate>> check) {
    refuseReadOnly(change);
    AtomicBoolean assumptionsChanged = new AtomicBoolean();
    Set<Fact> facts =
        envelope
            .apply(
                change,
                changed -> {
                  check.accept(changed);
                  assumptionsChanged.set(constraints.refresh());
                })
            .changed();
    return new Change(facts, !assumptionsChanged.get() && envelope.isUnchangedBy(facts));
  }

  /**
   * A dry run of {@link #observe}: it throws if the check or a {@code oneof} refuses the change,
   * and always rolls it back.
   */
  public void dryRun(FactChange change, Consumer<Set<Predicate>> check) {
    refuseReadOnly(change);
    envelope.apply(change, check).rollback();
  }

  /**
   * Returns what {@link #observe} would do, apart from breaking or mending constraints.
   *
   * @throws DiagnosticException if the change would be refused
   */
  public Change preview(FactChange change) {
    refuseReadOnly(change);
    Transaction transaction = envelope.apply(change, changed -> {});
    try {
      Set<Fact> facts = Set.copyOf(transaction.changed());
      return new Change(facts, envelope.isUnchangedBy(facts));
    } finally {
      transaction.rollback();
    }
  }

  /** Only the clock changes its facts, and only apps change the outputs. */
  private void refuseReadOnly(FactChange change) {
    ClockFacts.refuseChange(change);
    for (List<Atom> atoms : List.of(change.retracted(), change.told())) {
      for (Atom atom : atoms) {
        if (outputs.contains(atom.predicate())) {
          throw new DiagnosticException(
              Diagnostic.error(
                  "output",
                  atom.span(),
                  atom.predicate() + " is an output, so only apps can change it",
                  "change a fact that the app reads, or deploy an app that publishes it"));
        }
      }
    }
  }

  /**
   * Returns an independent copy, loaded again from this host's files and then {@linkplain #toggle
   * toggled}. Any thread may call this.
   */
  public HostContext copyWithToggled(Collection<Fact> toggled) {
    HostContext copy = HostLoader.load(files, database.maxDerived()).toggle(toggled);
    copy.clock.connect(InstantSource.fixed(clock.site().virtualStart()), clock.site());
    return copy;
  }

  /**
   * Toggles some facts: retracts those that are stated, and tells the others. Nothing is checked,
   * so the result should be a state that another host has had. Returns this.
   */
  public HostContext toggle(Collection<Fact> toggled) {
    toggled.stream().filter(fact -> !database.retract(fact)).forEach(database::tell);
    constraints.refresh();
    return this;
  }

  public List<HostFile> files() {
    return files;
  }

  /**
   * Returns the cone of influence of some predicates. It has those that they depend on, and those
   * that a constraint or a {@code oneof} couples with any of these.
   */
  public Set<Predicate> coneOfInfluence(Set<Predicate> read) {
    if (influence == null) {
      influence = new ConeOfInfluence(clauses, database.rules());
    }
    return influence.of(read);
  }

  /** Returns a host fact that does not fit an app's declaration, or null. */
  @Nullable Fact findIllTyped(PredicateDeclaration declaration) {
    return typeChecks
        .computeIfAbsent(
            new TypedPredicate(declaration.predicate(), declaration.columns()),
            key -> new ColumnTypeCheck(database, declaration))
        .findIllTyped();
  }

  /**
   * Finds where the files state some facts. It parses them again, so that no place is kept for each
   * fact.
   */
  public Map<Fact, Span> placesOf(Set<Fact> facts) {
    Map<Fact, Span> places = new HashMap<>();
    for (HostFile file : files) {
      file.parse(
          new DiagnosticCollector(),
          atom -> {
            if (facts.contains(atom.toFact())) {
              places.putIfAbsent(atom.toFact(), atom.span());
            }
          });
    }
    return places;
  }
}
