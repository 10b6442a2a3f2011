package coda.context.syntax;

import coda.context.Span;
import coda.support.text.Durations;
import java.time.Duration;
import java.util.List;

/**
 * What a hidden predicate says of an atom over time. The parser turns each literal over time into
 * ordinary matches on such predicates, whose columns are those of the atom less its {@code _}s:
 *
 * <pre>
 * A for d          FOR(A)                    FOR(A)     :- A, HELD(A).
 * A within d       WITHIN(A)                 WITHIN(A)  :- A.   WITHIN(A)  :- RECENT(A).
 * not A for d      not NOT_FOR(A), WATCHED   NOT_FOR(A) :- A.   NOT_FOR(A) :- RECENT(A).
 * </pre>
 *
 * <p>The rules come from a {@link Watch}. {@code HELD}, {@code RECENT} and {@code WATCHED} are
 * <em>memory</em>: stated facts that only the runtime changes, at a rest or when a time runs out.
 * So neither the engine nor the verifier's grounding needs to know of time.
 *
 * @param atom fixes no column, unless this {@linkplain #isOfPattern is about a pattern}
 */
public record Temporal(Role role, AtomPattern atom, Duration duration) {
  /** The hidden predicates of one atom and one duration. */
  public enum Role {
    FOR("for"),
    WITHIN("within"),
    /** The same facts as {@link #WITHIN}. It differs in how its negation is written. */
    NOT_FOR("at some time within"),
    /** The atom has held at every rest since one that was the duration or longer ago. */
    HELD("held for"),
    /** The atom held at the last rest, or stopped less than the duration ago. */
    RECENT("seen within"),
    /** The first rest at which the atom was watched was the duration or longer ago. */
    WATCHED("watched for"),
    /**
     * Some atom of the pattern is remembered from before the pattern was watched, by a version with
     * a narrower one. No literal reads this. It tells the verifier that such an atom's times may
     * run out before the pattern's.
     */
    WIDENED("widened, and watched for");

    private final String words;

    Role(String words) {
      this.words = words;
    }
  }

  /** Returns the match that stands for an atom in a role. */
  static Literal.Match match(Role role, Atom written, Duration duration, Span span) {
    AtomPattern pattern = AtomPattern.of(written);
    if (role == Role.WATCHED) {
      Predicate watched = new Temporal(role, pattern, duration).predicate();
      return new Literal.Match(new Atom(watched, List.of(), span), false);
    }
    List<Term> kept = pattern.columns().stream().map(written.arguments()::get).toList();
    Predicate hidden = new Temporal(role, pattern.general(), duration).predicate();
    return new Literal.Match(new Atom(hidden, kept, span), false);
  }

  /** Returns the hidden predicate. Its name has spaces, so no user can write it. */
  public Predicate predicate() {
    return new Predicate(atom + suffix(role), isOfPattern() ? 0 : atom.columns().size(), this);
  }

  /** Returns the memory predicate that this one rests on, or this one if it is memory. */
  public Predicate memory() {
    Role stated = isMemory() ? role : role == Role.FOR ? Role.HELD : Role.RECENT;
    return new Temporal(stated, atom, duration).predicate();
  }

  /** Tells whether the runtime states this predicate's facts. Rules derive the others. */
  public boolean isMemory() {
    return role == Role.HELD || role == Role.RECENT || isOfPattern();
  }

  /** Tells whether this is about a whole pattern, and so has no columns. */
  public boolean isOfPattern() {
    return role == Role.WATCHED || role == Role.WIDENED;
  }

  /**
   * Writes a fact of the memory in a user's terms: where it can, as the literal that rests on it.
   */
  public String describeMemory(List<?> arguments) {
    return role == Role.WATCHED
        ? Durations.writeWithDays(duration) + " since the first start"
        : atom.applied(arguments) + suffix(role == Role.HELD ? Role.FOR : Role.WITHIN);
  }

  /** Writes the literal as a user does. */
  String applied(List<?> arguments, boolean negated) {
    String written = isOfPattern() ? atom.toString() : atom.applied(arguments);
    if (role == Role.NOT_FOR) {
      return negated ? "not " + written + suffix(Role.FOR) : written + suffix(Role.WITHIN);
    }
    written += suffix(role);
    return !negated ? written : role == Role.FOR ? "not (" + written + ")" : "not " + written;
  }

  private String suffix(Role as) {
    return " " + as.words + " " + Durations.writeWithDays(duration);
  }
}
