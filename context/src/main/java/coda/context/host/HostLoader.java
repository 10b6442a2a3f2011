package coda.context.host;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.check.ArityCheck;
import coda.context.check.AssumptionCheck;
import coda.context.check.DependencyGraph;
import coda.context.check.EnvelopeBodyCheck;
import coda.context.check.OutputCheck;
import coda.context.check.SafetyCheck;
import coda.context.engine.Database;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.HostParameter;
import coda.context.syntax.OwnDeclaration;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Rule;
import coda.context.syntax.Watch;
import coda.support.text.DiagnosticCollector;
import coda.support.text.ResourceGuard;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Loads the files that describe a host, or any knowledge base. It parses each file, checks safety
 * and stratification over all of them, and builds the database.
 */
public final class HostLoader {
  private final DiagnosticCollector diagnostics = new DiagnosticCollector();
  private final List<HostFile> files = new ArrayList<>();
  private final Map<Predicate, Atom> definitions = new LinkedHashMap<>();
  private final List<Clauses> parts = new ArrayList<>();
  private final Database facts;

  private HostLoader(long maxDerived) {
    this.facts = new Database(List.of(), maxDerived);
  }

  /**
   * Reads, checks and loads several files as one host.
   *
   * @throws DiagnosticException with every error that was found
   */
  public static HostContext load(List<HostFile> files, long maxDerived) {
    Span first = Span.startOf(new Source(files.isEmpty() ? "" : files.get(0).name(), ""));
    return ResourceGuard.guard(
        first,
        () -> {
          HostLoader loader = new HostLoader(maxDerived);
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
    HostParameter.rank(clauses.rules());
    for (PredicateDeclaration declaration : clauses.declarations()) {
      if (ClockPredicate.includes(declaration.predicate())) {
        continue;
      }
      diagnostics.error(
          "misplaced-clause",
          declaration.span(),
          "`system` belongs in an app's context, where it names what the app reads from its host",
          "remove this declaration, and state the host's facts");
    }
    for (PredicateDeclaration given : clauses.given()) {
      diagnostics.error(
          "misplaced-clause",
          given.span(),
          "`given` belongs in an app's context, where it names what each call supplies",
          "move this declaration to the app");
    }
    for (OwnDeclaration own : clauses.own()) {
      diagnostics.error(
          "misplaced-clause",
          own.declaration().span(),
          "`own` and `private` belong in an app's context, where they declare the app's predicates",
          "remove this declaration; a host's predicates need none");
    }
    refuseDefinitionsOfTheClock(clauses);
    SafetyCheck.check(clauses, diagnostics);
    List<Watch> watches = Watch.of(clauses.goals());
    List<Rule> program = clauses.with(watches).rules();
    DependencyGraph rules = new DependencyGraph(program);
    rules.checkStratified(diagnostics);
    AssumptionCheck.check(clauses, rules, diagnostics);
    EnvelopeBodyCheck.check(clauses, rules, diagnostics);
    OutputCheck.check(clauses, definitions, diagnostics);
    diagnostics.stopOnErrors();
    clauses.definitions().forEach(definitions::putIfAbsent);
    // A misspelt body would leave the envelope too small, and proofs too easy.
    clauses
        .envelope()
        .forEach(
            rule ->
                Query.of(rule.body())
                    .unknownPredicates(definitions.keySet())
                    .forEach(diagnostics::add));
    // IRIS programs commonly use one name at several arities.
    if (files.stream().noneMatch(HostFile::isIris)) {
      Map<Predicate, Span> places = new LinkedHashMap<>();
      definitions.forEach((predicate, first) -> places.put(predicate, first.span()));
      ArityCheck.check(places, diagnostics);
    }
    clauses.envelope().forEach(rule -> rule.pattern().members().forEach(facts.floats()::add));
    return new HostContext(
        files, clauses, watches, facts.withRules(program), definitions, diagnostics.sorted());
  }

  private void refuseDefinitionsOfTheClock(Clauses clauses) {
    Stream.concat(definitions.values().stream(), clauses.definitions().values().stream())
        .filter(atom -> ClockPredicate.includes(atom.predicate()))
        .forEach(
            atom ->
                diagnostics.add(
                    ClockFacts.readOnly(
                        atom.predicate(),
                        atom.span(),
                        "give your own predicate another name, or a file that does not import Clock")));
  }
}
