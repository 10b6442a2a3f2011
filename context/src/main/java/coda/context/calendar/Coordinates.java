package coda.context.calendar;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shredzone.commons.suncalc.SunPosition;
import org.shredzone.commons.suncalc.SunTimes;

/** A place on Earth, in degrees north and east, and the sun as it is seen from there. */
public record Coordinates(double latitude, double longitude) {
  private static final String DEGREES = "\\s*([-+]?\\d{1,3}(?:\\.\\d+)?)\\s*";
  private static final Pattern WRITTEN = Pattern.compile(DEGREES + "," + DEGREES);
  private static final Duration DAY = Duration.ofDays(1);

  /** Throws {@link IllegalArgumentException} if there is no such place. */
  public Coordinates {
    if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
      throw new IllegalArgumentException(
          "a latitude is from -90 to 90, and a longitude from -180 to 180");
    }
  }

  /** Reads {@code LAT,LON}, or throws {@link IllegalArgumentException}. */
  public static Coordinates parse(String text) {
    Matcher parts = WRITTEN.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "write degrees north and east with a comma between them, such as 41.9,12.5");
    }
    return new Coordinates(Double.parseDouble(parts.group(1)), Double.parseDouble(parts.group(2)));
  }

  /** Returns how many degrees the sun's centre is above the horizon, without refraction. */
  double sunHeight(Instant instant) {
    return SunPosition.compute()
        .on(instant.atZone(ZoneOffset.UTC))
        .at(latitude, longitude)
        .execute()
        .getTrueAltitude();
  }

  /** Returns the sunrise that leads up to a day's noon, unless the sun stays up or down. */
  Optional<Instant> sunrise(LocalDate day, ZoneId zone) {
    return Optional.ofNullable(sunTimesFrom(solarNoon(day, zone).minusHours(18)).getRise())
        .map(ZonedDateTime::toInstant);
  }

  /** Returns the sunset that follows a day's noon. In a far northern summer it is past midnight. */
  Optional<Instant> sunset(LocalDate day, ZoneId zone) {
    return Optional.ofNullable(sunTimesFrom(solarNoon(day, zone).minusHours(6)).getSet())
        .map(ZonedDateTime::toInstant);
  }

  /** The windows of successive days meet, so that each sunrise and sunset belongs to one day. */
  private SunTimes sunTimesFrom(ZonedDateTime start) {
    return SunTimes.compute().on(start).at(latitude, longitude).limit(DAY).execute();
  }

  /** Returns the mean solar noon that is nearest to noon by the clock. */
  private ZonedDateTime solarNoon(LocalDate day, ZoneId zone) {
    ZonedDateTime noon =
        day.atTime(LocalTime.NOON).atZone(ZoneOffset.UTC).minusSeconds(Math.round(longitude * 240));
    long apart = day.atTime(LocalTime.NOON).atZone(zone).toEpochSecond() - noon.toEpochSecond();
    return noon.plusDays(Math.round((double) apart / DAY.toSeconds()));
  }

  @Override
  public String toString() {
    return BigDecimal.valueOf(latitude).toPlainString()
        + ","
        + BigDecimal.valueOf(longitude).toPlainString();
  }
}
