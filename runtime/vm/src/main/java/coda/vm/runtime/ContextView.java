package coda.vm.runtime;

import coda.analysis.preview.DispatchPreview;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.host.Query;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.time.Question;
import coda.support.Escapes;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The facts of a host and of an app on it, seen together. Where both have a predicate, the app's
 * own hides the host's.
 */
public final class ContextView {
  private static final Span NOWHERE = Span.startOf(new Source("", ""));

  private final HostRuntime host;
  private final @Nullable AppInstance app;
  private final Map<Predicate, PredicateDeclaration> own;
  private final Map<List<Object>, PreparedGoal> tables = new HashMap<>();
  private @Nullable DispatchPreview preview;

  public ContextView(HostRuntime host, @Nullable AppInstance app) {
    this.host = host;
    this.app = app;
    this.own = app == null ? Map.of() : app.definition().context().own();
  }

  /** Returns the predicates that a goal can name. */
  public Set<Predicate> predicates() {
    Set<Predicate> all = hostPredicates();
    all.addAll(own.keySet());
    return all;
  }

  /**
   * Returns the {@link #predicates}, and those with no facts yet that the host or any app names.
   */
  public Set<Predicate> vocabulary() {
    Set<Predicate> all = predicates();
    all.addAll(host.context().mentioned());
    all.addAll(host.context().outputs());
    all.addAll(host.apps().predicatesRead());
    return all;
  }

  private Set<Predicate> hostPredicates() {
    Set<Predicate> all = new TreeSet<>(host.context().definitions().keySet());
    all.addAll(host.context().database().statedPredicates());
    all.addAll(app == null ? Set.of() : app.definition().context().system());
    all.removeIf(Predicate::isParameter);
    return all;
  }

  private Database ownerOf(Predicate predicate) {
    return (app != null && own.containsKey(predicate)) ? app.database() : host.context().database();
  }

  /**
   * Prepares to ask a goal. The caller must close the result.
   *
   * @throws DiagnosticException if neither the app nor the host watches an atom that it asks about
   *     over time
   */
  public Question question(Goal goal) {
    return new Question(
        goal,
        host.context().database(),
        this::ownerOf,
        app == null ? List.of(host.memory()) : List.of(app.memory(), host.memory()),
        host.clock().now());
  }

  /** Returns the facts of a predicate, stated and derived, in order. */
  public List<List<Constant>> rowsOf(Predicate predicate) {
    return rowsOf(ownerOf(predicate), predicate);
  }

  private List<List<Constant>> rowsOf(Database database, Predicate predicate) {
    return tables
        .computeIfAbsent(
            List.of(database, predicate),
            key -> Query.of(Goal.of(Atom.any(predicate, NOWHERE))).prepare(database))
        .answers(List.of());
  }

  /** For a goal of one atom that does not hold, names the facts of its predicate that do. */
  public String factsInstead(Goal goal) {
    if (goal.literals().size() != 1
        || !(goal.literals().get(0) instanceof Literal.Match match)
        || match.negated()
        || match.atom().predicate().isHidden()) {
      return "";
    }
    Predicate predicate = match.atom().predicate();
    List<String> facts =
        rowsOf(predicate).stream()
            .limit(1000)
            .map(row -> new Fact(predicate, row).toString())
            .toList();
    return facts.isEmpty()
        ? ""
        : "; there " + (facts.size() == 1 ? "is " : "are ") + Prose.abridged(facts, 4, "and");
  }

  /** Finds where the files of the host and the app state some facts. */
  public Map<Fact, Span> placesOf(Set<Fact> facts) {
    Map<Fact, Span> places = host.context().placesOf(facts);
    places.keySet().removeIf(fact -> own.containsKey(fact.predicate()));
    Optional.ofNullable(app)
        .ifPresent(
            shown ->
                shown
                    .definition()
                    .context()
                    .clauses()
                    .facts()
                    .forEach(atom -> places.putIfAbsent(atom.toFact(), atom.span())));
    return places;
  }

  /**
   * Returns the facts of the app or, with none, of the host, stated and derived, as lines of text.
   */
  public String ownFacts() {
    StringBuilder text = new StringBuilder();
    for (Predicate predicate : app == null ? hostPredicates() : new TreeSet<>(own.keySet())) {
      rowsOf(predicate).stream()
          .map(row -> new Fact(predicate, row))
          .forEach(fact -> text.append(fact).append('.').append(remarkOn(fact)).append('\n'));
    }
    return text.toString();
  }

  private String remarkOn(Fact fact) {
    List<String> publishers = app == null ? host.publications().namesOfPublishers(fact) : List.of();
    if (!publishers.isEmpty()) {
      return Escapes.visible("   % published by " + Prose.list(publishers, "and"));
    }
    return ownDatabase().isStated(fact) ? "" : "   % derived";
  }

  private Database ownDatabase() {
    return app == null ? host.context().database() : app.database();
  }

  /**
   * Returns what later lists those of its {@link #ownFacts} that are derived, and have come or gone
   * since now.
   */
  public Supplier<List<String>> watchDerived() {
    List<Supplier<List<String>>> watches = new ArrayList<>();
    for (Predicate predicate :
        ownDatabase().rules().strata().stream()
            .flatMap(List::stream)
            .filter(Predicate::isNameable)
            .sorted()
            .toList()) {
      List<List<Constant>> before = rowsOf(ownDatabase(), predicate);
      watches.add(() -> difference(predicate, before, rowsOf(ownDatabase(), predicate)));
    }
    return () -> watches.stream().flatMap(watch -> watch.get().stream()).toList();
  }

  private static List<String> difference(
      Predicate predicate, List<List<Constant>> before, List<List<Constant>> after) {
    List<String> changes = new ArrayList<>();
    PreparedGoal.difference(
        before,
        after,
        gone -> changes.add("- " + new Fact(predicate, gone)),
        come -> changes.add("+ " + new Fact(predicate, come)));
    return changes;
  }

  /** Returns each dispatch of the app, with the case that it would take now. */
  public Map<Span, String> cases() {
    if (app == null) {
      return Map.of();
    }
    preview =
        preview == null
            ? new DispatchPreview(app.definition().compiled().history(), app.database())
            : preview;
    return preview.now();
  }
}
