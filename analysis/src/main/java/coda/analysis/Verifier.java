package coda.analysis;

import coda.analysis.contexts.Change;
import coda.analysis.flow.FlowGraph;
import coda.analysis.flow.Outline;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.host.HostContext;
import coda.context.syntax.Fact;
import coda.context.text.Resources;
import coda.lang.CompiledApp;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Judges an app on a host. This is internal: programs that embed Coda go through {@code coda.vm}. A
 * wrong "viable" is the worst outcome, so whatever stops the analysis makes it undecided.
 */
public final class Verifier {
  /** The most lists of constants that one update is followed with, each in contexts of its own. */
  private static final int MAX_VERSIONS = 8;

  /**
   * An app, the host that it is linked to, and the app's own facts as they are now.
   *
   * @param started whether its start has committed, and so will not run again
   */
  public record Subject(CompiledApp app, HostContext host, List<Fact> facts, boolean started) {}

  private final Subject subject;
  private final Span place;
  private final Outline outline;
  private final long deadline;

  public Verifier(Subject subject, Duration timeout) {
    this.subject = subject;
    this.place = Span.startOf(subject.app().source());
    this.deadline =
        System.nanoTime() + Math.min(TimeUnit.NANOSECONDS.convert(timeout), Long.MAX_VALUE / 2);
    this.outline = Resources.guard(place, () -> new Outline(subject.app().start()));
  }

  /**
   * Returns each place that can fail; or none, if the app is viable; or the limit that was reached.
   * Listing the values of updates multiplies contexts, so it first tries to do without.
   */
  public List<Failure> failures() {
    boolean lists =
        outline.updates().stream()
            .flatMap(u -> u.facts().stream())
            .anyMatch(fact -> Change.versions(fact) > 1);
    return lists && failures(1).isEmpty() ? List.of() : failures(MAX_VERSIONS);
  }

  private List<Failure> failures(int maxVersions) {
    List<Rejection> found = new ArrayList<>();
    try {
      return analyse(
          false,
          maxVersions,
          analysis -> {
            found.add(new Rejection(analysis.oracle));
            analysis.run(new FlowGraph(false), found.get(0));
            return found.get(0).failures();
          });
    } catch (DiagnosticException e) {
      if (!found.isEmpty() && !found.get(0).failures().isEmpty()) {
        return found.get(0).failures();
      }
      Diagnostic limit = e.diagnostics().get(0);
      return List.of(
          new Failure(
              Failure.Kind.LIMIT,
              limit.span(),
              limit.message(),
              List.of(),
              List.of(),
              limit.help()));
    }
  }

  /** Returns the evolution graph, or throws {@link DiagnosticException} at a limit. */
  public EvolutionGraph graph(int maxNodes) {
    return analyse(
        true,
        MAX_VERSIONS,
        analysis -> {
          GraphBuilder graph = new GraphBuilder(analysis.contexts, place, maxNodes);
          analysis.run(new FlowGraph(false), graph);
          return graph.graph();
        });
  }

  /** Returns the pre-set and post-set of each label as text, or throws as {@link #graph} does. */
  public String table(int maxNodes) {
    return analyse(
        true,
        MAX_VERSIONS,
        analysis -> {
          FlowGraph flow = new FlowGraph(true);
          LabelTable table =
              new LabelTable(flow, new GraphBuilder(analysis.contexts, place, maxNodes));
          analysis.run(flow, table);
          return table.render(subject.app().start());
        });
  }

  private <T> T analyse(boolean allFacts, int maxVersions, Function<Analysis, T> work) {
    return Resources.guard(
        place,
        () -> {
          try (Analysis analysis =
              new Analysis(subject, outline, allFacts, maxVersions, deadline)) {
            return work.apply(analysis);
          }
        });
  }
}
