package coda.context.check;

import coda.context.Diagnostic;
import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.support.text.DiagnosticCollector;
import java.util.HashMap;
import java.util.Map;

/** Checks that the facts of a host's outputs come from apps alone. */
public final class OutputCheck {
  private OutputCheck() {}

  /**
   * Reports each output that the host also states, derives or lets vary, at the first such place.
   *
   * @param stated the first fact of each predicate
   */
  public static void check(
      Clauses host, Map<Predicate, Atom> stated, DiagnosticCollector diagnostics) {
    Map<Predicate, Span> outputs = new HashMap<>();
    host.outputShapes().stream()
        .flatMap(clause -> clause.pattern().members().stream())
        .forEach(member -> outputs.putIfAbsent(member.predicate(), member.span()));
    for (Atom fact : stated.values()) {
      report(fact, "state it", outputs, diagnostics);
    }
    for (Rule rule : host.rules()) {
      report(rule.head(), "derive it", outputs, diagnostics);
    }
    host.sensed().stream()
        .flatMap(clause -> clause.pattern().members().stream())
        .forEach(
            member ->
                report(
                    Atom.any(member.predicate(), member.span()),
                    "have it in a `volatile` or a `oneof`",
                    outputs,
                    diagnostics));
  }

  private static void report(
      Atom atom, String deed, Map<Predicate, Span> unreported, DiagnosticCollector diagnostics) {
    Span declared = unreported.remove(atom.predicate());
    if (declared != null) {
      diagnostics.add(
          Diagnostic.error(
                  "output",
                  atom.span(),
                  atom.predicate() + " is an output, so the host cannot also " + deed,
                  "only apps publish an output; give this predicate another name")
              .withNote(declared, "declared as an output here"));
    }
  }
}
