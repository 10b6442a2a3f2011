package coda.context.host;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.Transaction;
import coda.context.syntax.Atom;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.GoalParser;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import coda.support.text.Cursor;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * An atomic change to the stated facts. The retractions come first, both as arguments and when it
 * is applied. So retracting {@code battery(_)} and telling {@code battery(15)} leaves just {@code
 * battery(15)}.
 *
 * @param retracted atoms of constants and {@code _}; each retracts all the stated facts that match
 *     it
 * @param told ground atoms
 */
public record FactChange(List<Atom> retracted, List<Atom> told) {
  /**
   * Parses facts as users write them. One text may hold several, with commas between.
   *
   * @throws DiagnosticException if a text is malformed or is no fact
   */
  public static FactChange parse(List<String> retracted, List<String> told) {
    return new FactChange(atoms(retracted, true), atoms(told, false));
  }

  /**
   * Returns the change that tells the facts mapped to true, and retracts the others.
   *
   * @param place where errors are reported
   */
  public static FactChange of(Map<Fact, Boolean> states, Span place) {
    FactChange change = new FactChange(new ArrayList<>(), new ArrayList<>());
    states.forEach(
        (fact, stated) -> (stated ? change.told : change.retracted).add(Atom.of(fact, place)));
    return change;
  }

  /**
   * Reads a goal as a change. If {@code tells} is true, {@code a, not b} tells {@code a} and
   * retracts {@code b}. Otherwise each atom is retracted, and none may be negated.
   *
   * @throws DiagnosticException if a literal is no fact
   */
  public static FactChange of(Goal facts, boolean tells) {
    FactChange change = new FactChange(new ArrayList<>(), new ArrayList<>());
    for (Literal literal : facts.literals()) {
      boolean retracts = literal.negated() == tells;
      (retracts ? change.retracted : change.told)
          .add(atom(literal.negated() && tells ? literal.opposite() : literal, retracts));
    }
    return change;
  }

  /** Joins several changes into one. All their retractions then come before anything is told. */
  public static FactChange join(List<FactChange> parts) {
    return new FactChange(
        parts.stream().flatMap(part -> part.retracted.stream()).toList(),
        parts.stream().flatMap(part -> part.told.stream()).toList());
  }

  /** Returns the change of some facts that are data. An error shows the fact that it is about. */
  public static FactChange of(List<Fact> retracted, List<Fact> told) {
    return new FactChange(
        retracted.stream().map(FactChange::shown).toList(),
        told.stream().map(FactChange::shown).toList());
  }

  private static Atom shown(Fact fact) {
    String text = fact.toString();
    return Atom.of(fact, new Span(new Source("<fact>", text), 0, text.length()));
  }

  /** Parses the facts of one side of a change. Only retractions allow wildcards. */
  public static List<Atom> atoms(List<String> texts, boolean allowsWildcards) {
    return texts.stream()
        .flatMap(text -> GoalParser.goal(new Source("<fact>", text)).literals().stream())
        .map(literal -> atom(literal, allowsWildcards))
        .toList();
  }

  private static Atom atom(Literal literal, boolean allowsWildcards) {
    boolean plain =
        literal.leaves().stream()
            .allMatch(
                t -> t instanceof Term.Value || (allowsWildcards && t instanceof Term.Wildcard));
    if (!(literal instanceof Literal.Match match)
        || match.negated()
        || match.atom().predicate().isHidden()
        || !plain) {
      throw Cursor.syntaxError(
          literal.span(),
          "`" + literal + "` is not a fact",
          "write a predicate with constants, as in `battery(15)`");
    }
    return match.atom();
  }

  /**
   * Retracts, then tells, then checks the result. If telling or checking throws, the whole change
   * is rolled back.
   *
   * @param replaced gives the stated facts that a told one replaces
   * @param check sees the transaction, and may add to it, or throw to refuse the change
   * @return the transaction, which can still be rolled back
   * @throws DiagnosticException if one told fact would replace another
   */
  public Transaction apply(
      Database database, Function<Fact, List<Fact>> replaced, Consumer<Transaction> check) {
    Transaction transaction = new Transaction(database);
    retracted.forEach(atom -> transaction.retract(atom.predicate(), atom.constants()));
    try {
      Set<Fact> toldSoFar = new HashSet<>();
      for (Atom atom : told) {
        for (Fact old : replaced.apply(atom.toFact())) {
          if (toldSoFar.contains(old)) {
            throw new DiagnosticException(
                Diagnostic.error(
                    "oneof",
                    atom.span(),
                    "this change tells both "
                        + old
                        + " and "
                        + atom
                        + ", of which only one may hold",
                    "tell one of them"));
          }
          transaction.retract(old);
        }
        transaction.tell(atom.toFact());
        toldSoFar.add(atom.toFact());
      }
      check.accept(transaction);
      return transaction;
    } catch (RuntimeException e) {
      transaction.rollback();
      throw e;
    }
  }
}
