package coda.vm;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.snapshot.FactList;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.TypedData;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Some facts, as data. A value is a string, a number, or an enum, which stands for its name in
 * lower case. Nothing is parsed, so a string is one value whatever it holds.
 *
 * <pre>{@code
 * Facts facts = Facts.of("plan", Plan.PRO).and("user", id).and("beta");
 * }</pre>
 *
 * <p>It is immutable, and {@link #and} takes constant time. So requests can share what they have in
 * common.
 */
public final class Facts {
  private static final Facts NONE = new Facts(FactList.EMPTY);

  final FactList list;

  private Facts(FactList list) {
    this.list = list;
  }

  /** Returns no facts. */
  public static Facts none() {
    return NONE;
  }

  /** Returns one fact, as {@link #and} makes it. */
  public static Facts of(String predicate, Object... values) {
    return NONE.and(predicate, values);
  }

  /**
   * Returns these facts and one more.
   *
   * @throws DiagnosticException if the predicate is not a plain name, or a value is null, of
   *     another class, not finite, or a string with half of a surrogate pair
   */
  public Facts and(String predicate, Object... values) {
    if (values == null) {
      // Java passes a lone null as the array itself.
      return and(predicate, new Object[1]);
    }
    if (values.length == 1) {
      // Here the array does not escape, so the JIT compiler need not allocate it.
      return new Facts(withOne(predicate, values[0]));
    }
    checkName(predicate, values.length);
    Constant[] row = new Constant[values.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = constant(predicate, values[i], i);
    }
    return new Facts(list.and(predicate, row));
  }

  private FactList withOne(String predicate, Object value) {
    checkName(predicate, 1);
    return list.and(predicate, new Constant[] {constant(predicate, value, 0)});
  }

  private static void checkName(String name, int arity) {
    try {
      TypedData.checkName(name, arity);
    } catch (IllegalArgumentException e) {
      throw refusal(name, String.valueOf(e.getMessage()), TypedData.NAME_HELP);
    }
  }

  private static Constant constant(String predicate, Object value, int index) {
    try {
      return TypedData.constant(value);
    } catch (IllegalArgumentException e) {
      throw refusal(
          predicate,
          "in value " + (index + 1) + " of " + predicate + ", " + e.getMessage(),
          "give a string or a number; for what is false or unknown, leave the fact out");
    }
  }

  private static DiagnosticException refusal(String predicate, String message, String help) {
    Span place = new Span(new Source("<fact>", predicate), 0, predicate.length());
    return new DiagnosticException(Diagnostic.error("bad-value", place, message, help));
  }

  /** Returns the facts in the order in which they were added. */
  List<Fact> toList() {
    return list.toList();
  }

  /** Tells whether another has the same facts, in any order. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Facts that && Set.copyOf(toList()).equals(Set.copyOf(that.toList()));
  }

  @Override
  public int hashCode() {
    return Set.copyOf(toList()).hashCode();
  }

  /** Writes the facts as a host file does, with commas between them. */
  @Override
  public String toString() {
    return toList().stream().map(Fact::toString).collect(Collectors.joining(", "));
  }
}
