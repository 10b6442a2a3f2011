package coda.context.host;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.check.RuleGraph;
import coda.context.check.Safety;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Clauses;
import coda.context.syntax.Declaration;
import coda.context.text.Diagnostics;
import coda.context.text.Resources;
import coda.context.text.SourceFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Turns the files that describe a device, or any knowledge base, into its context. */
public final class HostFiles {
  private static final int MAX_MEGABYTES = 256;

  private HostFiles() {}

  public static Source read(Path file, String name) {
    Span place = Span.startOf(new Source(name, ""));
    if (name.endsWith(".coda")) {
      throw new DiagnosticException(
          Diagnostic.error(
              "file", place, name + " is an app, and Datalog is wanted here", "name a .dl file"));
    }
    return Resources.guard(place, () -> SourceFiles.read(file, name, MAX_MEGABYTES));
  }

  /**
   * Reads, checks and loads several files as one host.
   *
   * @throws DiagnosticException with every error that was found
   */
  public static HostContext load(List<Supplier<Source>> files, long maxDerived) {
    Diagnostics diagnostics = new Diagnostics();
    List<Source> sources = new ArrayList<>();
    for (Supplier<Source> file : files) {
      try {
        sources.add(file.get());
      } catch (DiagnosticException e) {
        diagnostics.addAll(e);
      }
    }
    Span first = Span.startOf(sources.isEmpty() ? new Source("", "") : sources.get(0));
    return Resources.guard(first, () -> new HostContext(parse(sources, diagnostics), maxDerived));
  }

  private static Clauses parse(List<Source> sources, Diagnostics diagnostics) {
    Clauses clauses =
        Clauses.join(sources.stream().map(file -> ClauseParser.file(file, diagnostics)).toList());
    for (Declaration declaration : clauses.declarations()) {
      diagnostics.error(
          "misplaced-clause",
          declaration.span(),
          "`system` belongs in an app's context, where it names what the app reads from its host",
          "remove this declaration, and state the host's facts");
    }
    Safety.check(clauses, diagnostics);
    new RuleGraph(clauses.rules()).checkStratified(diagnostics);
    diagnostics.stopOnErrors();
    return clauses;
  }
}
