package coda.context.syntax;

import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.Variability.Member;
import coda.context.syntax.Variability.Slot;
import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The predicates that {@code import Clock} brings. Each has a qualified name, such as {@code
 * Clock.time}, so that it never meets a {@code time} of the host's or of an app's own.
 */
public enum ClockPredicate {
  TIME("time", 1),
  WEEKDAY("weekday", 1),
  DATE("date", 3),
  SUN("sun", 1);

  public static final String MODULE = "Clock";

  private static final Span BUILT_IN = Span.startOf(new Source("<clock>", ""));

  private final String written;
  private final int arity;

  ClockPredicate(String written, int arity) {
    this.written = written;
    this.arity = arity;
  }

  /** Returns it by its qualified name. */
  public Predicate predicate() {
    return new Predicate(MODULE + "." + written, arity);
  }

  /** Finds the one with a qualified name. */
  public static Optional<ClockPredicate> of(Predicate predicate) {
    return predicate.name().startsWith(MODULE) ? writtenAs(predicate) : Optional.empty();
  }

  /** Finds the one that a name, qualified or not, means where the module is imported. */
  public static Optional<ClockPredicate> writtenAs(Predicate name) {
    return Arrays.stream(values())
        .filter(
            each -> each.predicate().equals(name) || each.predicate().unqualified().equals(name))
        .findFirst();
  }

  public static boolean includes(Predicate predicate) {
    return of(predicate).isPresent();
  }

  public PredicateDeclaration declaredAt(Span place) {
    ColumnType type = this == WEEKDAY ? ColumnType.STRING : ColumnType.INT;
    return new PredicateDeclaration(predicate(), Collections.nCopies(arity, type), place);
  }

  /** Returns the {@code oneof} that all its facts lie in. */
  public Variability envelope() {
    List<Member> members =
        switch (this) {
          case TIME -> List.of(member(range(0, 24 * 60 - 1)));
          case WEEKDAY ->
              Stream.of(DayOfWeek.values())
                  .map(day -> member(new Variability.Fixed(new Constant.Text(nameOf(day)))))
                  .toList();
          case DATE -> List.of(member(range(1, 9999), range(1, 12), range(1, 31)));
          case SUN -> List.of(member(range(-90, 90)));
        };
    return new Variability(Variability.Count.ONE, members, BUILT_IN);
  }

  /** Returns a day as facts and schedules write it. */
  public static String nameOf(DayOfWeek day) {
    return day.name().toLowerCase(Locale.ROOT);
  }

  private Member member(Slot... slots) {
    return new Member(predicate(), List.of(slots), BUILT_IN);
  }

  private static Slot range(long low, long high) {
    return new Variability.Range(new Constant.Int(low), new Constant.Int(high), true);
  }
}
