package coda.context.syntax;

import coda.context.Span;
import coda.support.text.Cursor;
import java.util.ArrayList;
import java.util.List;

/**
 * Parses a {@code volatile} or {@code oneof} declaration, up to its full stop.
 *
 * <pre>
 * clause = ("volatile" | "oneof") member {"," member} [":-" goal]
 * member = name ["(" [slot {"," slot}] ")"]
 * slot   = constant | variable | "_" | number ".." number
 * </pre>
 */
final class VariabilityParser {
  private final DatalogLexer lexer;
  private final GoalParser goals;
  private final PredicateScope scope;
  private final List<Variability.Member> members = new ArrayList<>();
  private final List<VariabilityRule.Parameter> parameters = new ArrayList<>();

  VariabilityParser(DatalogLexer lexer, GoalParser goals, PredicateScope scope) {
    this.scope = scope;
    this.lexer = lexer;
    this.goals = goals;
  }

  VariabilityRule declaration() {
    int start = lexer.start();
    Variability.Count count = lexer.atWord("oneof") ? Variability.Count.ONE : Variability.Count.ANY;
    lexer.advance();
    do {
      members.add(member());
    } while (lexer.take(","));
    Variability pattern = new Variability(count, List.copyOf(members), goals.spanFrom(start));
    Goal body = lexer.take(":-") ? goals.goal() : Goal.always(pattern.span());
    if (body.literals().isEmpty() && !parameters.isEmpty()) {
      Term.Variable variable = parameters.get(0).variable();
      throw Cursor.syntaxError(
          variable.span(),
          "`volatile` and `oneof` take no variables without a body",
          "write `_` for any value, or add a body such as `:- room("
              + variable
              + ")` to declare one for each answer");
    }
    return new VariabilityRule(pattern, List.copyOf(parameters), body);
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
        slots.add(slot(slots.size()));
      } while (lexer.take(","));
      goals.expect(")", "a column is a constant, a variable, `_` or a range such as `0..100`");
    }
    Span span = goals.spanFrom(start);
    return new Variability.Member(
        scope.resolve(new Predicate(name, slots.size()), span), List.copyOf(slots), span);
  }

  private Variability.Slot slot(int column) {
    Term first = goals.term();
    if (lexer.take("..")) {
      return range(first, goals.term());
    }
    if (first instanceof Term.Value value) {
      return new Variability.Fixed(value.constant());
    }
    if (first instanceof Term.Variable variable) {
      parameters.add(new VariabilityRule.Parameter(variable, members.size(), column));
    }
    return Variability.Open.ANY;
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
