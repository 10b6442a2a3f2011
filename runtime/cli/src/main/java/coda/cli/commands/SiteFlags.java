package coda.cli.commands;

import coda.context.calendar.Coordinates;
import coda.context.calendar.Site;
import java.time.ZoneId;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that say where a host is. */
final class SiteFlags {
  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      converter = ZoneConverter.class,
      description =
          "The time zone, such as Europe/Rome (default: this machine's, or UTC on a virtual clock).")
  private @Nullable ZoneId zone;

  @Option(
      names = "--location",
      paramLabel = "LAT,LON",
      converter = CoordinatesConverter.class,
      description = "Where the host is, in degrees north and east, for the sun.")
  private @Nullable Coordinates location;

  /** Returns the site of a host on the system's clock. */
  Site real() {
    return new Site(zone == null ? ZoneId.systemDefault() : zone, location);
  }

  /** Returns the site of a host on a virtual clock, which is the same on every machine. */
  Site virtual() {
    return new Site(zone == null ? Site.DEFAULT.zone() : zone, location);
  }

  static final class ZoneConverter implements ITypeConverter<ZoneId> {
    @Override
    public ZoneId convert(String text) {
      return converted(text, "a time zone", () -> Site.parseZone(text));
    }
  }

  static final class CoordinatesConverter implements ITypeConverter<Coordinates> {
    @Override
    public Coordinates convert(String text) {
      return converted(text, "a location", () -> Coordinates.parse(text));
    }
  }

  private static <T> T converted(String text, String what, Supplier<T> parse) {
    try {
      return parse.get();
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException("'" + text + "' is not " + what + "; " + e.getMessage());
    }
  }
}
