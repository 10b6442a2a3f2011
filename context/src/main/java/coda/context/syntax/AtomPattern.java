package coda.context.syntax;

import coda.context.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The atom of a literal over time, without its variables' names. In {@code window(R, shut, _) for
 * 5m} the first column may have any value, the second is fixed, and the third is dropped. It is
 * written {@code window(*, shut, _)}.
 *
 * @param columns those that are kept, in order
 * @param values for each kept column, its constant or null
 */
public record AtomPattern(
    Predicate predicate, List<Integer> columns, List<@Nullable Constant> values) {
  /** Returns the pattern of an atom as it is written. */
  public static AtomPattern of(Atom atom) {
    List<Integer> kept =
        IntStream.range(0, atom.arguments().size())
            .filter(i -> !(atom.arguments().get(i) instanceof Term.Wildcard))
            .boxed()
            .toList();
    List<@Nullable Constant> all = atom.constants();
    List<@Nullable Constant> values = new ArrayList<>();
    kept.forEach(column -> values.add(all.get(column)));
    return new AtomPattern(atom.predicate(), kept, values);
  }

  /** Returns the pattern that keeps the same columns, and fixes none. */
  public AtomPattern general() {
    return new AtomPattern(predicate, columns, Collections.nCopies(columns.size(), null));
  }

  /** Tells whether this matches all that some values do, where null stands for any. */
  public boolean covers(List<? extends @Nullable Constant> others) {
    for (int i = 0; i < values.size(); i++) {
      Constant fixed = values.get(i);
      if (fixed != null && !fixed.equals(others.get(i))) {
        return false;
      }
    }
    return true;
  }

  /** Returns a term for each kept column: its constant, or else a variable of its own. */
  public List<Term> terms(Span span) {
    List<Term> terms = new ArrayList<>();
    for (Constant value : values) {
      terms.add(
          value == null
              ? new Term.Variable("C" + terms.size(), false, span)
              : new Term.Value(value, span));
    }
    return terms;
  }

  /** Returns the atom with some terms in the kept columns, and {@code _} in the others. */
  public Atom atom(List<Term> kept, Span span) {
    return new Atom(predicate, spread(kept, new Term.Wildcard(span)), span);
  }

  /** Writes the atom with some arguments in the kept columns. */
  public String applied(List<?> kept) {
    return predicate.applied(this.<Object>spread(kept, "_"));
  }

  private <T> List<T> spread(List<? extends T> kept, T dropped) {
    List<T> all = new ArrayList<>(Collections.nCopies(predicate.arity(), dropped));
    for (int i = 0; i < columns.size(); i++) {
      all.set(columns.get(i), kept.get(i));
    }
    return all;
  }

  @Override
  public String toString() {
    return applied(values.stream().map(value -> Objects.toString(value, "*")).toList());
  }
}
