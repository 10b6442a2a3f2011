package coda.host.service;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.host.Query;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import java.util.List;
import java.util.function.Consumer;

/** Passes on the facts of a host's predicate whenever they differ from the last time. */
final class FactFollower implements Runnable {
  private final PreparedGoal goal;
  private final Consumer<List<List<Constant>>> listener;
  private List<List<Constant>> last = List.of();

  FactFollower(Database database, Predicate predicate, Consumer<List<List<Constant>>> listener) {
    Span place = Span.startOf(new Source(predicate.name(), ""));
    this.goal = Query.of(Goal.of(Atom.any(predicate, place))).prepare(database);
    this.listener = listener;
  }

  @Override
  public void run() {
    try {
      List<List<Constant>> now = goal.answers(List.of());
      if (!now.equals(last)) {
        last = List.copyOf(now);
        listener.accept(last);
      }
    } catch (DiagnosticException overflow) {
      // A rule that cannot be evaluated must not stop the host, so the last facts stay in force.
    }
  }
}
