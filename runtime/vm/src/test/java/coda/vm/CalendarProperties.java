package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Verdict;
import coda.context.Source;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** Schedules and the clock's facts, while the clock runs and is set forward and back. */
class CalendarProperties {
  private static final Instant BEFORE_SUMMER_TIME = Instant.parse("2027-03-26T11:00:00Z");

  /**
   * Summer time moves the first by an hour, the second at midnight and the third by half an hour.
   */
  private static final List<String> ZONES =
      List.of("Europe/Rome", "America/Havana", "Australia/Lord_Howe", "Asia/Kathmandu");

  private static final List<String> TRIGGERS =
      List.of(
          "every day at 02:30",
          "every day at 07:30",
          "every sunday, monday at 23:45",
          "every day at sunset - 15m",
          "every 7h",
          "on time(07:30)",
          "on weekday(sunday)",
          "on night",
          "on night for 2h");

  /** The goals of a row come near to covering all that can be. */
  private static final List<List<String>> GOALS =
      List.of(
          List.of(
              "time(T), T < 08:00",
              "time(T), T >= 08:00",
              "time(T), T > 08:00",
              "not night",
              "night"),
          List.of(
              "weekday(sunday)",
              "not weekday(sunday)",
              "weekday(D), D != monday",
              "weekday(monday)"),
          List.of(
              "date(_, 3, _)",
              "date(_, M, _), M != 3",
              "date(_, _, D), D < 31",
              "date(Y, _, _), Y >= 2027"),
          List.of("sun(H), H < 0", "sun(H), H >= 0", "sun(H), H > 0", "lit", "not lit"));

  private final StringBuilder output = new StringBuilder();

  private Host.Builder host(String zone) {
    return Host.builder()
        .zone(ZoneId.of(zone))
        .location(41.9, 12.5)
        .clock(BEFORE_SUMMER_TIME)
        .output(output)
        .onWarning((app, warning) -> {});
  }

  private static Program compile(String text) {
    return Coda.compile(new Source("app.coda", text)).orElseThrow();
  }

  @Property(seed = "16", tries = 40)
  void everyFailureOfARealRunIsForeseen(@ForAll long seed) {
    Random random = new Random(seed);
    String text =
        "import Clock\ncontext { system night.  own lit. }\n" + handler(random) + handler(random);
    Set<String> failed = new HashSet<>();
    Host host =
        host(pick(random, ZONES))
            .source(new Source("host.dl", "import Clock.  night :- time(T), T < 06:00."))
            .onError((app, error) -> failed.add(error.diagnostic().span().toString()))
            .build();
    Program program = compile(text);
    Verdict verdict = host.verify(program);
    host.loadUnverified(program).start();
    for (int step = 0; step < 8; step++) {
      move(host, random);
    }
    assertThat(verdict.outcome()).as(text).isNotEqualTo(Verdict.Outcome.UNDECIDED);
    assertThat(verdict.failures().stream().map(failure -> failure.span().toString()))
        .as(text)
        .containsAll(failed);
    Statistics.label("accepted")
        .collect(verdict.isViable())
        .coverage(c -> c.check(true).percentage(p -> p > 15));
    Statistics.label("a run fails")
        .collect(!failed.isEmpty())
        .coverage(c -> c.check(true).percentage(p -> p > 10));
  }

  private static String handler(Random random) {
    List<String> goals = pick(random, GOALS);
    StringBuilder text = new StringBuilder(pick(random, TRIGGERS) + " -> adapt {");
    for (int i = 2 + random.nextInt(3); i > 0; i--) {
      text.append(
          " | "
              + pick(random, goals)
              + " -> "
              + pick(random, List.of("()", "tell lit", "retract lit")));
    }
    return text + " }\n";
  }

  private static void move(Host host, Random random) {
    Duration time = Duration.ofSeconds(random.nextInt(20 * 3600));
    if (random.nextInt(3) == 0) {
      host.setClock(random.nextBoolean() ? host.now().plus(time) : host.now().minus(time));
    } else {
      host.advance(time);
    }
  }

  @Property(seed = "16", tries = 20)
  void theFactsFollowTheClockAndNoDayRunsTwice(@ForAll long seed) {
    Random random = new Random(seed);
    String zone = pick(random, ZONES);
    output.setLength(0);
    Host host =
        host(zone)
            .clock(
                BEFORE_SUMMER_TIME.plus(
                    Duration.ofDays(pick(random, List.of(-15, 0, 7, 217, 224)))))
            .build();
    String at = pick(random, List.of("00:00", "00:30", "01:45", "02:30"));
    host.load(
            compile(
                "import Clock\nevery day at "
                    + at
                    + " -> adapt { date(_, ?m, ?d) -> println \"${m} ${d}\" }"))
        .start();
    for (int step = 0; step < 30; step++) {
      move(host, random);
      ZonedDateTime now = host.now().atZone(ZoneId.of(zone));
      assertThat(host.query("time(T), weekday(W), date(_, _, D)").rows())
          .containsExactly(
              List.of(
                  60L * now.getHour() + now.getMinute(),
                  now.getDayOfWeek().name().toLowerCase(Locale.ROOT),
                  (long) now.getDayOfMonth()));
    }
    assertThat(output.toString().lines()).isNotEmpty().doesNotHaveDuplicates();
  }

  @Example
  void aHostWakesOnlyForWhatItsAppsRead() {
    Host host =
        host("Europe/Rome")
            .source(new Source("host.dl", "import Clock.  noon :- time(12:00)."))
            .build();
    host.load(compile("import Clock\nlet main () = ()")).start();
    assertThat(host.nextTimer()).isEmpty();
    host.advance(Duration.ofDays(1));
    assertThat(host.query("noon").holds()).isTrue();
    host.load(compile("import Clock\non weekday(sunday) -> ()")).start();
    assertThat(host.nextTimer()).contains(Duration.ofHours(12));
  }

  @Example
  void aRunThatASuspendedAppMissedIsMadeUp() {
    Host host = host("UTC").source(new Source("host.dl", "ready.")).build();
    host.load(
            compile(
                "context { system ready. }\nevery day at 11:30 -> adapt { ready -> println \"run\" }"))
        .start();
    host.retract("ready");
    host.advance(Duration.ofHours(1));
    host.tell("ready");
    host.advance(Duration.ZERO);
    assertThat(output).hasToString("run\n");
  }

  private static <T> T pick(Random random, List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
