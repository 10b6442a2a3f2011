package coda.lang.syntax;

import coda.context.Span;
import coda.context.calendar.Schedule;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Goal;
import coda.support.Prose;
import coda.support.Spelling;
import coda.support.text.Cursor;
import coda.support.text.Durations;
import coda.support.text.TimesOfDay;
import java.time.DayOfWeek;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Parses a handler.
 *
 * <pre>
 * handler  = ("on" goal | "on" Event [[window "as"] pattern] | "every" schedule) "->" expression
 * schedule = duration | ("day" | weekday {"," weekday}) "at" time
 * time     = hours ":" minutes | ("sunrise" | "sunset") [("+" | "-") duration]
 * window     = "last" number | "within" duration
 * duration = number ("ms" | "s" | "m" | "h" | "d")
 * </pre>
 */
record HandlerParser(TokenStream tokens, ExprParser expressions) {
  TopLevelItem.Handler handler() {
    int start = tokens.start();
    boolean timer = tokens.at("every");
    tokens.advance();
    HandlerTrigger trigger =
        timer
            ? new HandlerTrigger.Timer(schedule())
            : atEvent() ? eventTrigger() : new HandlerTrigger.Answer();
    EmbeddedGoalParser.Guard guard =
        trigger instanceof HandlerTrigger.Answer
            ? expressions.goals.guard()
            : new EmbeddedGoalParser.Guard(Goal.always(tokens.spanFrom(start)), List.of());
    Span head = tokens.spanFrom(start);
    String form =
        timer
            ? "every 5s"
            : trigger instanceof HandlerTrigger.Answer ? "on goal" : "on Event record";
    tokens.expect("->", "write `" + form + " -> …`");
    return new TopLevelItem.Handler(
        guard.withBody(expressions.block()), trigger, head, tokens.spanFrom(start));
  }

  /**
   * Tells an event's name from a goal that starts with a capital, such as {@code X > 3} or a
   * built-in's call.
   */
  private boolean atEvent() {
    return tokens.kind() == CodaToken.Kind.CONSTRUCTOR
        && tokens.cursor.peek() != '('
        && tokens.lookahead(
            () -> {
              tokens.advance();
              return tokens.at("->")
                  || (new PatternParser(tokens).atSimple() && !tokens.atSoftKeyword("div"));
            });
  }

  private HandlerTrigger eventTrigger() {
    Name event = tokens.name();
    if (tokens.at("->")) {
      return new HandlerTrigger.OnEvent(event, null, new Pattern.Wildcard(event.span()));
    }
    HandlerTrigger.Window window = window();
    if (window != null) {
      if (!tokens.atSoftKeyword("as")) {
        throw tokens.unexpected(
            "`as`", "name the list of events: `on " + event + " last 10 as events -> …`");
      }
      tokens.advance();
    }
    return new HandlerTrigger.OnEvent(event, window, new PatternParser(tokens).simple());
  }

  private HandlerTrigger.@Nullable Window window() {
    boolean isTimeWindow = tokens.atSoftKeyword("within");
    BooleanSupplier isFollowedBySize =
        () -> {
          tokens.advance();
          return !tokens.at("->");
        };
    if (!(isTimeWindow || tokens.atSoftKeyword("last")) || !tokens.lookahead(isFollowedBySize)) {
      return null;
    }
    tokens.advance();
    if (isTimeWindow) {
      return new HandlerTrigger.Window(HandlerTrigger.MAX_WINDOW, duration("a window"));
    }
    int count = tokens.text().matches("\\d{1,9}") ? Integer.parseInt(tokens.text()) : 0;
    if (count < 1 || count > HandlerTrigger.MAX_WINDOW) {
      throw tokens.unexpected(
          "a count from 1 to the limit of " + Prose.count(HandlerTrigger.MAX_WINDOW, "event"),
          "write, say, `last 10`; keep totals over more events as facts");
    }
    tokens.advance();
    return new HandlerTrigger.Window(count, null);
  }

  private Schedule schedule() {
    if (tokens.kind() != CodaToken.Kind.NAME) {
      return new Schedule.Periodic(duration("a period"));
    }
    Set<DayOfWeek> days = days();
    if (!tokens.atSoftKeyword("at")) {
      throw tokens.unexpected("`at`", "write, say, `every day at 07:30`");
    }
    tokens.advance();
    if (!tokens.atSoftKeyword("sunrise") && !tokens.atSoftKeyword("sunset")) {
      return new Schedule.Daily(days, Schedule.Anchor.MIDNIGHT, timeOfDay());
    }
    Schedule.Anchor anchor =
        tokens.atSoftKeyword("sunrise") ? Schedule.Anchor.SUNRISE : Schedule.Anchor.SUNSET;
    tokens.advance();
    return new Schedule.Daily(
        days,
        anchor,
        tokens.accept("+") ? offset() : tokens.accept("-") ? offset().negated() : Duration.ZERO);
  }

  private Set<DayOfWeek> days() {
    if (tokens.atSoftKeyword("day")) {
      tokens.advance();
      return Set.of(DayOfWeek.values());
    }
    List<String> names = Stream.of(DayOfWeek.values()).map(ClockPredicate::nameOf).toList();
    Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
    do {
      if (names.stream().noneMatch(tokens::atSoftKeyword)) {
        throw tokens.unexpected(
            days.isEmpty() ? "a duration or a day" : "a day of the week",
            Spelling.suggest(
                tokens.text(),
                names,
                "write `every 5s`, `every day at 07:30` or `every monday, friday at sunset`"));
      }
      days.add(DayOfWeek.of(names.indexOf(tokens.text()) + 1));
      tokens.advance();
    } while (tokens.accept(","));
    return Set.copyOf(days);
  }

  private Duration timeOfDay() {
    Cursor cursor = new Cursor(tokens.source, tokens.start());
    int minutes =
        TimesOfDay.read(cursor)
            .orElseThrow(
                () ->
                    tokens.unexpected(
                        "a time of day", "write `07:30`, `sunrise` or `sunset - 15m`"));
    if (minutes == TimesOfDay.MINUTES_PER_DAY) {
      throw Cursor.syntaxError(
          cursor.spanFrom(tokens.start()), "24:00 belongs to the next day", "write `00:00`");
    }
    tokens.resumeAt(cursor.position());
    return Duration.ofMinutes(minutes);
  }

  private Duration offset() {
    Cursor cursor = new Cursor(tokens.source, tokens.start());
    Duration offset = Durations.read(cursor);
    if (offset.compareTo(Schedule.Daily.MAX_OFFSET) > 0) {
      throw Cursor.syntaxError(
          cursor.spanFrom(tokens.start()),
          "this is further from the sun than the limit of "
              + Durations.write(Schedule.Daily.MAX_OFFSET),
          "write a shorter time");
    }
    tokens.resumeAt(cursor.position());
    return offset;
  }

  private Duration duration(String what) {
    Cursor cursor = new Cursor(tokens.source, tokens.start());
    Duration length = Durations.read(cursor);
    if (length.isZero()) {
      throw Cursor.syntaxError(
          cursor.spanFrom(tokens.start()), what + " cannot be zero", "write `1ms` or more");
    }
    tokens.resumeAt(cursor.position());
    return length;
  }
}
