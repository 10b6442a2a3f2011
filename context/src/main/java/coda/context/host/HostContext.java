package coda.context.host;

import coda.context.syntax.ColumnType;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.explain.Prover;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Rule;
import coda.context.syntax.Variability;
import coda.support.GraphAlgorithms;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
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

/** A host's facts as they are now, under its rules. */
public final class HostContext {
  private final List<HostFile> files;
  private final Clauses clauses;
  private final Database database;
  private final Map<Predicate, Atom> definitions;
  private final List<Diagnostic> warnings;
  private final Envelope envelope;
  private final HostConstraints constraints;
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
      Database database,
      Map<Predicate, Atom> definitions,
      List<Diagnostic> warnings) {
    this.files = files;
    this.clauses = clauses;
    this.database = database;
    this.definitions = definitions;
    this.warnings = warnings;
    this.envelope = new Envelope(clauses, database, this::placesOf);
    this.constraints = new HostConstraints(database, clauses.constraints());
    constraints.guard().run();
  }

  public Database database() {
    return database;
  }

  /** Returns the {@code ?-} goals of the host's files. */
  public List<Goal> queries() {
    return clauses.queries();
  }

  /** Returns the first fact or rule of each predicate in the host's files. */
  public Map<Predicate, Atom> definitions() {
    return definitions;
  }

  public List<Diagnostic> warnings() {
    return warnings;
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
      clauses.constraints().forEach(goal -> roots.addAll(goal.predicates()));
      mentioned = database.rules().beneath(roots);
    }
    return mentioned;
  }

  /**
   * The facts that have come or gone.
   *
   * @param keepsEnvelope whether the envelope and the assumed constraints are still the same, so
   *     that what was verified for them still holds
   */
  public record Change(Set<Fact> facts, boolean keepsEnvelope) {
    public Set<Predicate> predicates() {
      return predicatesOf(facts);
    }
  }

  private static Set<Predicate> predicatesOf(Set<Fact> facts) {
    return facts.stream().map(Fact::predicate).collect(Collectors.toSet());
  }

  /**
   * Makes a change that someone has asked for.
   *
   * @param check sees the changed predicates after the change, and may throw to refuse it
   * @throws DiagnosticException if it breaks a constraint; nothing has changed then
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

  /** Does as {@link #change} for what a device reports, which may break constraints. */
  public Change observe(FactChange change, Consumer<Set<Predicate>> check) {
    AtomicBoolean assumptionsChanged = new AtomicBoolean();
    Set<Fact> facts =
        change
            .apply(
                database,
                envelope::replacedBy,
                changed -> {
                  check.accept(predicatesOf(changed));
                  assumptionsChanged.set(constraints.refresh());
                })
            .changed();
    return new Change(facts, !assumptionsChanged.get() && envelope.isUnchangedBy(facts));
  }

  /** Throws what {@link #observe} would throw, and changes nothing. */
  public void rehearse(FactChange change, Consumer<Set<Predicate>> check) {
    change
        .apply(database, envelope::replacedBy, changed -> check.accept(predicatesOf(changed)))
        .rollback();
  }

  /**
   * Returns a host that shares nothing with this one: its files, with some facts turned the other
   * way. Any thread may call this.
   */
  public HostContext twin(Collection<Fact> flipped) {
    return HostLoader.load(files, database.maxDerived()).flipping(flipped);
  }

  /**
   * Turns some facts the other way, with no check: they are a state that another host has had.
   * Returns this.
   */
  public HostContext flipping(Collection<Fact> flipped) {
    flipped.stream().filter(fact -> !database.retract(fact)).forEach(database::tell);
    constraints.refresh();
    return this;
  }

  public List<HostFile> files() {
    return files;
  }

  /**
   * Returns the predicates whose envelope may bear on what some others can be: those beneath them,
   * and those that a constraint or a {@code oneof} ties to any of these.
   */
public Set<Predicate> bearingOn(Set<Predicate> read) {
if (influence == null) { influence = new ConeOfInfluence(clauses, database.rules()); }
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
