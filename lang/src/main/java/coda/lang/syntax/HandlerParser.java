package coda.lang.syntax;

import coda.context.Span;
import coda.context.syntax.Goal;
import coda.context.text.Cursor;
import coda.context.text.Durations;
import java.time.Duration;
import java.util.List;

/**
 * Parses a handler.
 *
 * <pre>
 * handler  = ("on" goal | "every" duration) "->" expression
 * duration = number ("ms" | "s" | "m" | "h")
 * </pre>
 */
record HandlerParser(Tokens tokens, ExprParser expressions) {

  Item.Handler handler() {
    int start = tokens.start();
    boolean timer = tokens.at("every");
    tokens.advance();
    Duration period = timer ? duration() : null;
    Goals.Guard guard =
        timer
            ? new Goals.Guard(Goal.always(tokens.spanFrom(start)), List.of())
            : expressions.goals.guard();
    Span head = tokens.spanFrom(start);
    tokens.expect("->", timer ? "write `every 5s -> …`" : "write `on goal -> …`");
    return new Item.Handler(guard.over(expressions.block()), period, head);
  }

  private Duration duration() {
    Cursor cursor = new Cursor(tokens.source, tokens.start());
    Duration period = Durations.read(cursor);
    if (period.isZero()) {
      throw Cursor.syntaxError(
          cursor.spanFrom(tokens.start()), "a period cannot be zero", "write `1ms` or more");
    }
    tokens.resumeAt(cursor.position());
    return period;
  }
}
