package coda.lang.syntax;

import coda.context.Span;
import coda.context.syntax.Goal;
import coda.context.text.Cursor;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * Parses a handler.
 *
 * <pre>
 * handler  = ("on" goal | "every" duration) "->" expression
 * duration = number ("ms" | "s" | "m" | "h")
 * </pre>
 */
record HandlerParser(Tokens tokens, ExprParser expressions) {
  private static final java.util.regex.Pattern DURATION =
      java.util.regex.Pattern.compile("(\\d{1,12}(?:\\.\\d{1,12})?)(ms|s|m|h)\\b");
  private static final Map<String, Long> MILLISECONDS =
      Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L);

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
    String text = tokens.source.text();
    java.util.regex.Matcher found = DURATION.matcher(text).region(tokens.start(), text.length());
    if (!found.lookingAt()) {
      throw Cursor.syntaxError(
          tokens.span(),
          "expected a duration",
          "write a number and then ms, s, m or h, with no space: `500ms`, `1.5h`");
    }
    BigDecimal millis =
        new BigDecimal(found.group(1))
            .multiply(BigDecimal.valueOf(MILLISECONDS.getOrDefault(found.group(2), 1L)));
    if (millis.signum() == 0 || millis.stripTrailingZeros().scale() > 0) {
      throw Cursor.syntaxError(
          new Span(tokens.source, found.start(), found.end()),
          "a period is a whole number of milliseconds, and at least one",
          "write `1ms` or more");
    }
    tokens.resumeAt(found.end());
    return Duration.ofMillis(millis.longValue());
  }
}
