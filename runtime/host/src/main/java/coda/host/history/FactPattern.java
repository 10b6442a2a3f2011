package coda.host.history;

import coda.context.Source;
import coda.context.Span;
import coda.context.host.FactChange;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.GoalParser;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import coda.support.text.Cursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A fact in which some columns may have any value, such as {@code celsius(hall, _)}.
 *
 * @param values null where any will do
 */
public record FactPattern(Predicate predicate, List<@Nullable Constant> values) {
  private static final int MAX_PHRASES = 4;

  static FactPattern of(Atom atom) {
    return new FactPattern(atom.predicate(), atom.constants());
  }

  /** Reads a pattern as a user writes it, or throws {@link coda.context.DiagnosticException}. */
  public static FactPattern parse(String text) {
    List<Atom> atoms =
        FactChange.of(GoalParser.goal(new Source("<fact>", text)), false).retracted();
    if (atoms.size() != 1) {
      throw Cursor.syntaxError(
          atoms.isEmpty() ? Span.startOf(new Source("<fact>", text)) : atoms.get(1).span(),
          "expected one fact",
          "write a predicate with constants or `_`, as in `celsius(hall, _)`");
    }
    List<@Nullable Constant> values = atoms.get(0).constants();
    values.replaceAll(value -> value == null ? null : EntryBody.kept(value));
    return new FactPattern(atoms.get(0).predicate(), values);
  }

  Atom atom() {
    List<Term> arguments = new ArrayList<>();
    values.forEach(
        value ->
            arguments.add(
                value == null
                    ? new Term.Wildcard(RunningTimes.NOWHERE)
                    : new Term.Value(value, RunningTimes.NOWHERE)));
    return new Atom(predicate, arguments, RunningTimes.NOWHERE);
  }

  boolean matches(Fact fact) {
    if (!fact.predicate().equals(predicate)) {
      return false;
    }
    for (int i = 0; i < values.size(); i++) {
      Constant fixed = values.get(i);
      if (fixed != null && !fixed.equals(fact.values().get(i))) {
        return false;
      }
    }
    return true;
  }

  /** Returns some of what the body of an entry has if one of its facts matches. */
  List<String> phrases() {
    List<String> names = new ArrayList<>(List.of(predicate.name()));
    for (Constant value : values) {
      if (value instanceof Constant.Text text) {
        names.add(text.value());
      }
    }
    return names.stream().limit(MAX_PHRASES).map(EntryBody::phrase).toList();
  }

  @Override
  public String toString() {
    return predicate.applied(values.stream().map(value -> Objects.toString(value, "_")).toList());
  }
}
