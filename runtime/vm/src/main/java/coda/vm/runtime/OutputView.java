package coda.vm.runtime;

import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.engine.Transaction;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What the host has from one app, beside the app's present outputs. Publishing must cost what has
 * changed, so two materialised views compare them, and the engine maintains those by delta:
 *
 * <pre>
 * new heater(R) :- heater(R), not published heater(R).
 * old heater(R) :- published heater(R), not heater(R).
 * </pre>
 */
final class OutputView implements AutoCloseable {
  private final Database views;
  private final Map<Predicate, PreparedGoal> added = new LinkedHashMap<>();
  private final Map<Predicate, PreparedGoal> removed = new LinkedHashMap<>();
  private final Set<Fact> published = new HashSet<>();

  /** What an earlier version published, of predicates that are no outputs of this one. */
  private final Set<Fact> inherited = new HashSet<>();

  OutputView(Database app, List<PredicateDeclaration> outputs) {
    List<Rule> rules = new ArrayList<>();
    Map<Predicate, Database> imports = new HashMap<>();
    for (PredicateDeclaration output : outputs) {
      Atom own = Atom.any(output.predicate(), output.span());
      imports.put(output.predicate(), app);
      rules.add(difference(view("new", output), own, view("published", output)));
      rules.add(difference(view("old", output), view("published", output), own));
    }
    this.views = app.layer(rules, imports);
    for (PredicateDeclaration output : outputs) {
      added.put(output.predicate(), allOf(view("new", output)));
      removed.put(output.predicate(), allOf(view("old", output)));
    }
  }

  private static Predicate named(String view, Predicate output) {
    return new Predicate(view + " " + output.name(), output.arity());
  }

  private static Atom view(String view, PredicateDeclaration output) {
    return Atom.any(named(view, output.predicate()), output.span());
  }

  private static Rule difference(Atom head, Atom holds, Atom fails) {
    List<Literal> body = List.of(new Literal.Match(holds, false), new Literal.Match(fails, true));
    return new Rule(head, new Goal(body, head.span()));
  }

  private PreparedGoal allOf(Atom atom) {
    return views.prepare(Goal.of(atom), BoundVariables.boundVariables(Goal.of(atom)));
  }

  Set<Fact> published() {
    return published;
  }

  /**
   * Notes that the host has an output from the app, or has it no more. Tells whether that is news.
   */
  boolean set(Fact output, boolean isPublished) {
    if (!(isPublished ? published.add(output) : published.remove(output))) {
      return false;
    }
    if (added.containsKey(output.predicate())) {
      new Transaction(views)
          .set(new Fact(named("published", output.predicate()), output.values()), isPublished);
    } else if (isPublished) {
      inherited.add(output);
    } else {
      inherited.remove(output);
    }
    return true;
  }

  /**
   * Returns the outputs that the app has and the host lacks (true), or the reverse.
   *
   * @throws DiagnosticException if a rule of an output fails
   */
  Map<Fact, Boolean> changes() {
    Map<Fact, Boolean> changes = new LinkedHashMap<>();
    inherited.forEach(output -> changes.put(output, false));
    removed.forEach(
        (output, rows) ->
            rows.answers(List.of()).forEach(row -> changes.put(new Fact(output, row), false)));
    added.forEach(
        (output, rows) ->
            rows.answers(List.of()).forEach(row -> changes.put(new Fact(output, row), true)));
    return changes;
  }

  @Override
  public void close() {
    views.close();
  }
}
