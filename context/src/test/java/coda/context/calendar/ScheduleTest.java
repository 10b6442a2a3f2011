package coda.context.calendar;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleTest {
  private static Schedule.Daily daily(Schedule.Anchor anchor) {
    return new Schedule.Daily(Set.of(DayOfWeek.values()), anchor, Duration.ZERO);
  }

  private static List<Schedule.Occurrence> runsIn2027(Schedule.Daily daily, Site site) {
    return Stream.iterate(
            daily.next(Instant.parse("2026-12-25T00:00:00Z"), site).orElseThrow(),
            run -> run.day().getYear() < 2028,
            run -> daily.next(run.instant(), site).orElseThrow())
        .filter(run -> run.day().getYear() == 2027)
        .toList();
  }

  /** The expected times are by NOAA's solar equations, to the minute. */
  @ParameterizedTest
  @CsvSource({
    "Europe/London, 51.5, -0.13, SUNRISE, 2027-12-21, 2027-12-21T08:04",
    "Europe/London, 51.5, -0.13, SUNSET, 2027-12-21, 2027-12-21T15:53",
    "America/New_York, 40.71, -74.01, SUNRISE, 2027-03-14, 2027-03-14T07:10",
    "America/New_York, 40.71, -74.01, SUNSET, 2027-03-14, 2027-03-14T19:02",
    "Australia/Sydney, -33.87, 151.21, SUNRISE, 2027-09-23, 2027-09-23T05:44",
    "Australia/Sydney, -33.87, 151.21, SUNSET, 2027-09-23, 2027-09-23T17:52",
    "Atlantic/Reykjavik, 64.15, -21.94, SUNRISE, 2027-06-21, 2027-06-21T02:55",
    "Atlantic/Reykjavik, 64.15, -21.94, SUNSET, 2027-06-21, 2027-06-22T00:04"
  })
  void theSunAgreesWithAnotherMethod(
      String zone,
      double north,
      double east,
      Schedule.Anchor anchor,
      LocalDate day,
      LocalDateTime expected) {
    Site site = new Site(ZoneId.of(zone), new Coordinates(north, east));
    Schedule.Occurrence run =
        runsIn2027(daily(anchor), site).stream()
            .filter(each -> each.day().equals(day))
            .findFirst()
            .orElseThrow();
    assertThat(Duration.between(site.firstShowing(expected), run.instant()).abs())
        .isLessThan(Duration.ofSeconds(90));
  }

  @ParameterizedTest
  @CsvSource({
    "Europe/Rome, 41.9, 12.5",
    "Atlantic/Reykjavik, 64.15, -21.94",
    "Pacific/Kiritimati, 1.87, -157.4",
    "UTC, -36.85, 174.76",
    "America/Havana, 23.1, -82.4"
  })
  void eachDayHasOneRun(String zone, double north, double east) {
    Site site = new Site(ZoneId.of(zone), new Coordinates(north, east));
    for (Schedule.Anchor anchor : Schedule.Anchor.values()) {
      assertThat(runsIn2027(daily(anchor), site).stream().map(Schedule.Occurrence::day))
          .hasSize(365)
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void polarDaysAndNightsHaveNoSunset() {
    Site tromso = new Site(ZoneId.of("Europe/Oslo"), new Coordinates(69.65, 18.96));
    assertThat(
            runsIn2027(daily(Schedule.Anchor.SUNSET), tromso).stream()
                .map(run -> run.day().getMonthValue()))
        .contains(1, 5, 7, 11)
        .doesNotContain(6, 12);
  }
}
