package coda.context.check;

import coda.context.Diagnostic;
import coda.context.Span;
import coda.context.syntax.Predicate;
import coda.support.Prose;
import coda.support.text.DiagnosticCollector;
import java.util.HashMap;
import java.util.Map;

/**
 * Warns of one name at two arities. {@code door(open)} and {@code door(front, open)} are unrelated
 * predicates, which is seldom what was meant.
 */
public final class ArityCheck {
  private ArityCheck() {}

  /**
   * Warns of each predicate that shares its name with an earlier one.
   *
   * @param definitions where each predicate is first defined, in source order
   */
  public static void check(Map<Predicate, Span> definitions, DiagnosticCollector diagnostics) {
    Map<String, Map.Entry<Predicate, Span>> byName = new HashMap<>();
    for (Map.Entry<Predicate, Span> definition : definitions.entrySet()) {
      Predicate predicate = definition.getKey();
      Map.Entry<Predicate, Span> first = byName.putIfAbsent(predicate.name(), definition);
      if (first != null) {
        diagnostics.add(
            Diagnostic.warning(
                    "two-arities",
                    definition.getValue(),
                    predicate + " and " + first.getKey() + " are two unrelated predicates",
                    "give both the same number of columns, or rename one")
                .withNote(
                    first.getValue(),
                    "here it has " + Prose.count(first.getKey().arity(), "column")));
      }
    }
  }
}
