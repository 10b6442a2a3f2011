package coda.analysis;

import coda.analysis.contexts.Context;
import coda.analysis.contexts.Contexts;
import coda.analysis.contexts.Oracle;
import coda.analysis.contexts.Question;
import coda.analysis.contexts.Selector;
import coda.analysis.contexts.Truth;
import coda.analysis.flow.FlowGraph;
import coda.analysis.flow.Outline;
import coda.analysis.solve.Solver;
import coda.analysis.solve.Visit;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.host.AppContext;
import coda.context.host.Linker;
import coda.context.support.Prose;
import coda.context.syntax.Predicate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One run of the solver over an app on a host, with all that it needs. */
final class Analysis implements AutoCloseable {
  /** A counted limit, so that a verdict does not depend on the machine. */
  private static final int MAX_VISITS = 3_000_000;

  private static final int VISITS_PER_POLL = 1024;

  /** Hears what the solver finds, and of each invariant that may be broken. */
  interface Listener extends Solver.Listener {
    /** An invariant may be broken when linked, or else at an exit of the start. */
    default void broken(Question invariant, Context context, @Nullable Visit exit) {}
  }

  final Contexts contexts;
  final Oracle oracle;
  private final Verifier.Subject subject;
  private final Outline outline;
  private final List<Question> invariants;
  private final long deadline;
  private int polls;

  /**
   * Links the app and gets ready to solve.
   *
   * @param allFacts whether to follow the facts that no goal depends on
   * @param deadline in terms of {@link System#nanoTime}
   */
  Analysis(
      Verifier.Subject subject, Outline outline, boolean allFacts, int maxVersions, long deadline) {
    this.subject = subject;
    this.outline = outline;
    this.deadline = deadline;
    AppContext app = subject.app().context();
    Database linked = Linker.link(app, subject.host(), subject.facts());
    List<Predicate> asked = new ArrayList<>(allFacts ? app.own().keySet() : Set.of());
    outline.goals().forEach(goal -> asked.addAll(goal.predicates()));
    app.clauses().constraints().forEach(goal -> asked.addAll(goal.predicates()));
    this.contexts =
        new Contexts(
            subject.facts(), outline.updates(), linked.rules().beneath(asked), maxVersions);
    this.oracle = new Oracle(contexts, linked);
    this.invariants = app.clauses().constraints().stream().map(oracle::question).toList();
  }

  /**
   * Finds every context that the app can reach.
   *
   * @throws DiagnosticException at a limit, or if a rule overflows
   */
  void run(FlowGraph graph, Listener listener) {
    Solver solver =
        new Solver(graph, outline, contexts, new Selector(oracle), listener, this::watch);
    subject
        .host()
        .database()
        .polling(
            this::checkTime,
            () -> {
              checkInvariants(contexts.initial(), null, listener);
              if (!subject.started()) {
                solver.solve(
                    subject.app().start(), exit -> checkInvariants(exit.context(), exit, listener));
              }
            });
  }

  private void checkInvariants(Context context, @Nullable Visit exit, Listener listener) {
    for (Question invariant : invariants) {
      if (oracle.ask(invariant, context) != Truth.FALSE) {
        listener.broken(invariant, context, exit);
      }
    }
  }

  private void watch(int visits) {
    if (visits > MAX_VISITS) {
      throw limit("the limit of " + Prose.count(MAX_VISITS, "step"), "");
    }
    if (polls++ % VISITS_PER_POLL == 0) {
      checkTime();
    }
  }

  private void checkTime() {
    if (System.nanoTime() - deadline > 0) {
      throw limit("its time limit", "raise --timeout, or ");
    }
  }

  private DiagnosticException limit(String limit, String advice) {
    List<String> grown = contexts.varying().stream().limit(3).map(Predicate::toString).toList();
    return new DiagnosticException(
        Diagnostic.limit(
            "verifier-limit",
            Span.startOf(subject.app().source()),
            "the verifier reached "
                + limit
                + " after "
                + Prose.count(contexts.count(), "context")
                + (grown.isEmpty() ? "" : ", which differ most in " + Prose.list(grown, "and")),
            advice + "let fewer facts and dlets vary independently of one another"));
  }

  @Override
  public void close() {
    oracle.close();
  }
}
