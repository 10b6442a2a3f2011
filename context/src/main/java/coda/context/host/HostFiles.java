package coda.context.host;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.check.Arities;
import coda.context.check.RuleGraph;
import coda.context.check.Safety;
import coda.context.engine.Database;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.Declaration;
import coda.context.syntax.Predicate;
import coda.context.text.Diagnostics;
import coda.context.text.Resources;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns the files that describe a device, or any knowledge base, into its context. */
public final class HostFiles {
  private final Diagnostics diagnostics = new Diagnostics();
  private final List<HostFile> files = new ArrayList<>();
  private final Map<Predicate, Atom> definitions = new LinkedHashMap<>();
  private final List<Clauses> parts = new ArrayList<>();
  private final Database facts;

  private HostFiles(long maxDerived) {
    this.facts = new Database(List.of(), maxDerived);
  }

  /**
   * Reads, checks and loads several files as one host.
   *
   * @throws DiagnosticException with every error that was found
   */
  public static HostContext load(List<HostFile> files, long maxDerived) {
    Span first = Span.startOf(new Source(files.isEmpty() ? "" : files.get(0).name(), ""));
    return Resources.guard(
        first,
        () -> {
          HostFiles loader = new HostFiles(maxDerived);
          files.forEach(loader::add);
          return loader.finish();
        });
  }

  private void add(HostFile unread) {
    try {
      HostFile file = unread.read();
      files.add(file);
      // IRIS computes on decimals of any size, and has no floats.
      boolean hasFloats = !file.isIris();
      parts.add(
          file.parse(
              diagnostics,
              fact -> {
                definitions.putIfAbsent(fact.predicate(), fact);
                facts.tell(fact.toFact());
                if (hasFloats) {
                  facts.floats().add(fact);
                }
              }));
    } catch (DiagnosticException e) {
      diagnostics.addAll(e);
    }
  }

  private HostContext finish() {
    Clauses clauses = Clauses.join(parts);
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
    clauses.definitions().forEach(definitions::putIfAbsent);
    // IRIS programs commonly use one name at several arities.
    if (files.stream().noneMatch(HostFile::isIris)) {
      Map<Predicate, Span> places = new LinkedHashMap<>();
      definitions.forEach((predicate, first) -> places.put(predicate, first.span()));
      Arities.check(places, diagnostics);
    }
    clauses.envelope().forEach(declared -> declared.members().forEach(facts.floats()::add));
    return new HostContext(
        files, clauses, facts.withRules(clauses.rules()), definitions, diagnostics.sorted());
  }
}
