package coda.context.host;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.explain.Prover;
import coda.context.syntax.Atom;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Rule;
import coda.support.Prose;
import coda.support.Spelling;
import coda.support.text.DiagnosticCollector;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Joins an app's context to a host. The app sees the predicates that it declares {@code system},
 * stated or derived, and no others; one that the host never mentions is empty.
 */
public final class Linker {
  private Linker() {}

  /**
   * Reports host facts that do not fit the app's declarations. It also warns of a likely
   * misspelling, a wrong arity or a missing {@code system}.
   */
  public static void check(AppContext app, HostContext host, DiagnosticCollector diagnostics) {
    Set<Predicate> system = app.system();
    for (PredicateDeclaration declaration : app.clauses().declarations()) {
      reportIllTyped(declaration, host, diagnostics);
      if (!declaration.predicate().isParameter()) {
        warnOfNearMiss(declaration, system, host, diagnostics);
      }
    }
    for (PredicateDeclaration output : app.clauses().outputs()) {
      if (!host.outputs().contains(output.predicate())) {
        warnOfUnknownOutput(output, host, diagnostics);
      }
    }
    Set<Predicate> outputs = app.outputs();
    for (PredicateDeclaration own : app.own().values()) {
      if (host.definitions().containsKey(own.predicate()) && !outputs.contains(own.predicate())) {
        diagnostics.warning(
            "private-predicate",
            own.span(),
            "the host has " + own.predicate() + " too, but the app sees only its own",
            host.outputs().contains(own.predicate())
                ? "declare `output "
                    + own
                    + ".` to publish it, or `system "
                    + own
                    + ".` to read what apps publish"
                : "`system` may be missing: declare `system " + own + ".` to read the host's");
      }
    }
  }

  /** This is no error, since an app may never publish an output on a host that lacks the device. */
  private static void warnOfUnknownOutput(
      PredicateDeclaration output, HostContext host, DiagnosticCollector diagnostics) {
    Predicate predicate = output.predicate();
    String shape = predicate.applied(Collections.nCopies(predicate.arity(), "_"));
    boolean isTaken = host.definitions().containsKey(predicate);
    diagnostics.warning(
        "host-output",
        output.span(),
        isTaken
            ? "the host has " + predicate + ", but not as an output"
            : "the host has no output " + predicate,
        predicate.suggest(
            host.outputs(),
            isTaken
                ? "give the output another name"
                : "add `output " + shape + ".` to the host's file"));
  }

  /**
   * Repeats the part of {@link #check} that depends on the host's present facts.
   *
   * @throws DiagnosticException if one does not fit the app's declarations
   */
  public static void checkTypes(AppContext app, HostContext host) {
    for (PredicateDeclaration declaration : app.clauses().declarations()) {
      if (host.findIllTyped(declaration) != null
          || host.envelope().findIllTyped(declaration).isPresent()) {
        DiagnosticCollector diagnostics = new DiagnosticCollector();
        reportIllTyped(declaration, host, diagnostics);
        diagnostics.stopOnErrors();
      }
    }
  }

  /**
   * Returns the app's database: a layer over the host's, with the given facts of its own. The
   * caller must close it.
   */
  public static Database link(AppContext app, HostContext host, Collection<Fact> facts) {
    return withFacts(
        facts, host.database().layer(app.clauses().rules(), imports(app, host), app.floats()));
  }

  /** Returns the app's database, with a limit of its own on derived facts. */
  public static Database link(
      AppContext app, HostContext host, Collection<Fact> facts, long maxDerived) {
    return withFacts(
        facts,
        host.database().layer(app.clauses().rules(), imports(app, host), app.floats(), maxDerived));
  }

  private static Map<Predicate, Database> imports(AppContext app, HostContext host) {
    return app.system().stream()
        .collect(Collectors.toMap(predicate -> predicate, predicate -> host.database()));
  }

  private static Database withFacts(Collection<Fact> facts, Database database) {
    facts.forEach(database::tell);
    return database;
  }

  /**
   * A device may simply lack a predicate. It is more likely a slip if the host has one that the app
   * does not declare, with the same name or nearly.
   */
  private static void warnOfNearMiss(
      PredicateDeclaration declaration,
      Set<Predicate> declared,
      HostContext host,
      DiagnosticCollector diagnostics) {
    Predicate wanted = declaration.predicate();
    if (host.definitions().containsKey(wanted)) {
      return;
    }
    List<Predicate> undeclared =
        host.definitions().keySet().stream().filter(other -> !declared.contains(other)).toList();
    List<String> names = undeclared.stream().map(Predicate::name).toList();
    boolean sameName = names.contains(wanted.name());
    String meant = sameName ? wanted.name() : Spelling.nearest(wanted.name(), names).orElse(null);
    for (Predicate other : undeclared) {
      if (other.name().equals(meant)) {
        diagnostics.warning(
            sameName ? "host-arity" : "host-spelling",
            declaration.span(),
            "the host has " + other + " but no " + wanted + ", so this predicate is empty",
            sameName
                ? "declare " + Prose.count(other.arity(), "column") + " to read the host's"
                : "did you mean `" + meant + "`?");
      }
    }
  }

  /**
   * Reports a host fact or a member of the envelope, if there is one, that does not fit an app's
   * declaration.
   */
  private static void reportIllTyped(
      PredicateDeclaration declaration, HostContext host, DiagnosticCollector diagnostics) {
    if (declaration.predicate().isParameter()) {
      new ParameterTypeCheck(declaration, host).report(diagnostics);
      return;
    }
    Fact fact = host.findIllTyped(declaration);
    if (fact != null) {
      Span span = declaration.span();
      Rule rule = Prover.prove(host.database(), Goal.of(Atom.of(fact, span))).get(0).rule();
      Diagnostic mismatch =
          Diagnostic.error(
              "host-type",
              rule != null
                  ? rule.head().span()
                  : host.placesOf(Set.of(fact)).getOrDefault(fact, span),
              "the host's " + fact + " does not fit the app's `system " + declaration + "`",
              "correct the fact, or the declaration");
      diagnostics.add(
          mismatch.span().equals(span) ? mismatch : mismatch.withNote(span, "declared here"));
      return;
    }
    host.envelope()
        .findIllTyped(declaration)
        .ifPresent(
            member ->
                diagnostics.add(
                    Diagnostic.error(
                            "host-type",
                            member.span(),
                            "the host's "
                                + member
                                + " does not fit the app's `system "
                                + declaration
                                + "`",
                            "correct the values, or the declaration")
                        .withNote(declaration.span(), "declared here")));
  }
}
