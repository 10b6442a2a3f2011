package coda.context.host;

import coda.context.Diagnostic;
import coda.context.Span;
import coda.context.check.Safety;
import coda.context.engine.Database;
import coda.context.support.Prose;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Declaration;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.text.Diagnostics;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Joins an app's context to a host. The app sees the predicates that it declares {@code system},
 * stated or derived, and no others; one that the host never mentions is empty.
 */
public final class Linker {
  private Linker() {}

  /** Reports host facts that do not fit the app's declarations, and warns of likely slips. */
  public static void check(AppContext app, HostContext host, Diagnostics diagnostics) {
    for (Declaration declaration : app.clauses().declarations()) {
      checkTypes(declaration, host, diagnostics);
      warnOfOtherArity(declaration, app.system(), host, diagnostics);
    }
    for (Declaration own : app.own().values()) {
      if (host.definitions().containsKey(own.predicate())) {
        diagnostics.warning(
            "private-predicate",
            own.span(),
            "the host has " + own.predicate() + " too, but the app sees only its own",
            "`system` may be missing: declare `system " + own + ".` to read the host's");
      }
    }
  }

  /** Returns the app's database, holding the given facts of its own. */
  public static Database link(AppContext app, HostContext host, Collection<Fact> facts) {
    Map<Predicate, Database> imports = new HashMap<>();
    app.system().forEach(predicate -> imports.put(predicate, host.database()));
    Database database = host.database().layer(app.clauses().rules(), imports);
    facts.forEach(database::tell);
    return database;
  }

  /** Reports the first host fact, if any, that does not fit a declaration. */
  public static void checkTypes(
      Declaration declaration, HostContext host, Diagnostics diagnostics) {
    Span span = declaration.span();
    Predicate predicate = declaration.predicate();
    Goal goal = Goal.of(Atom.any(predicate, span));
    for (List<Constant> row :
        host.database().prepare(goal, Safety.boundVariables(goal)).answers(List.of())) {
      Fact fact = new Fact(predicate, row);
      if (!declaration.admits(fact)) {
        Diagnostic mismatch =
            Diagnostic.error(
                "host-type",
                host.placeOf(Atom.of(fact, span)).orElse(span),
                "the host's " + fact + " does not fit the app's `system " + declaration + "`",
                "correct the fact, or the declaration");
        diagnostics.add(
            mismatch.span().equals(span) ? mismatch : mismatch.withNote(span, "declared here"));
        return;
      }
    }
  }

  private static void warnOfOtherArity(
      Declaration declaration, Set<Predicate> declared, HostContext host, Diagnostics diagnostics) {
    Predicate wanted = declaration.predicate();
    if (host.definitions().containsKey(wanted)) {
      return;
    }
    for (Predicate other : host.definitions().keySet()) {
      if (other.name().equals(wanted.name()) && !declared.contains(other)) {
        diagnostics.warning(
            "host-arity",
            declaration.span(),
            "the host has " + other + " but no " + wanted + ", so this predicate is empty",
            "declare " + Prose.count(other.arity(), "column") + " to read the host's");
      }
    }
  }
}
