package coda.context.syntax;

import coda.context.Span;
import coda.support.text.Cursor;
import java.util.ArrayList;
import java.util.List;

/**
 * Parses a {@code volatile} or {@code oneof} declaration, up to its full stop.
 *
 * <pre>
 * member = name ["(" [slot {"," slot}] ")"]
 * slot   = constant | "_" | number ".." number
 * </pre>
 */
record VariabilityParser(DatalogLexer lexer, GoalParser goals) {
  Variability declaration() {
    int start = lexer.start();
    Variability.Count count = lexer.atWord("oneof") ? Variability.Count.ONE : Variability.Count.ANY;
    lexer.advance();
    List<Variability.Member> members = new ArrayList<>();
    do {
      members.add(member());
    } while (lexer.take(","));
    return new Variability(count, List.copyOf(members), goals.spanFrom(start));
  }

  private Variability.Member member() {
    int start = lexer.start();
    if (lexer.kind() != DatalogLexer.Kind.NAME) {
      throw goals.unexpected("a predicate", "list facts, as in `oneof door(open), door(shut).`");
    }
    String name = lexer.text();
    lexer.advance();
    List<Variability.Slot> slots = new ArrayList<>();
    if (lexer.take("(") && !lexer.take(")")) {
      do {
        slots.add(slot());
      } while (lexer.take(","));
      goals.expect(")", "a column is a constant, `_` or a range such as `0..100`");
    }
    return new Variability.Member(
        new Predicate(name, slots.size()), List.copyOf(slots), goals.spanFrom(start));
  }

  private Variability.Slot slot() {
    Term first = goals.term();
    if (lexer.take("..")) {
      return range(first, goals.term());
    }
    if (first instanceof Term.Value value) {
      return new Variability.Fixed(value.constant());
    }
    if (first instanceof Term.Wildcard) {
      return Variability.Open.ANY;
    }
    throw Cursor.syntaxError(
        first.span(),
        "`volatile` and `oneof` take no variables",
        "write `_` for any value, or a range such as `0..100`");
  }

  private static Variability.Slot range(Term from, Term to) {
    Span span = from.span().to(to.span());
    if (!(from instanceof Term.Value low && to instanceof Term.Value high)
        || low.constant() instanceof Constant.Text
        || high.constant() instanceof Constant.Text) {
      throw Cursor.syntaxError(
          span,
          "the ends of a range are numbers",
          "write, say, `0..100`; list other values one by one");
    }
    if (low.constant().compareTo(high.constant()) > 0) {
      throw Cursor.syntaxError(span, "this range is empty", "write the lower end first");
    }
    return new Variability.Range(
        low.constant(), high.constant(), !low.writtenAsFloat() && !high.writtenAsFloat());
  }
}
