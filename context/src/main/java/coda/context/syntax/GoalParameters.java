package coda.context.syntax;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.Prose;
import coda.support.Spelling;
import coda.support.text.Cursor;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The values of each {@code $name} in one goal that a user asks. Each becomes a constant, unparsed.
 */
final class GoalParameters {
  private final Map<String, ?> values;
  private final Set<String> used = new HashSet<>();

  GoalParameters(Map<String, ?> values) {
    this.values = values;
  }

  /** Returns the constant for the parameter that starts at a {@code $}. */
  Term.Value at(Span dollar) {
    Cursor cursor = new Cursor(dollar.source(), dollar.end());
    String name = cursor.word();
    Span place = cursor.spanFrom(dollar.start());
    if (name.isEmpty()) {
      throw Cursor.syntaxError(place, "expected a name after `$`", "write a parameter as `$user`");
    } else if (!values.containsKey(name)) {
      throw error(
          place,
          "no value is given for `" + Prose.shortened(place.text(), 60) + "`",
          Spelling.suggest(
              name, List.copyOf(values.keySet()), "give it among the parameters, without the `$`"));
    }
    used.add(name);
    Object value = values.get(name);
    try {
      return new Term.Value(
          TypedData.constant(value), value instanceof Double || value instanceof Float, place);
    } catch (IllegalArgumentException e) {
      throw error(place, "in `" + place.text() + "`, " + e.getMessage(), "correct the value");
    }
  }

  /** Refuses a value that the goal has no use for, as when its {@code $name} stands in quotes. */
  void requireAllUsed(Goal goal) {
    for (String name : new TreeSet<>(values.keySet())) {
      if (!used.contains(name)) {
        throw error(
            goal.span(),
            "the goal has no parameter `$" + Prose.shortened(name, 60) + "`",
            "write it in the goal, outside any quotes, or leave its value out");
      }
    }
  }

  private static DiagnosticException error(Span place, String message, String help) {
    return new DiagnosticException(Diagnostic.error("parameter", place, message, help));
  }
}
