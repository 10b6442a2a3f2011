package coda.cli.commands;

import java.time.Duration;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the limits that flags set, all of which are above zero. */
final class PositiveConverters {
  private PositiveConverters() {}

  /** A whole number. */
  static final class Count implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      if (!text.matches("0*[1-9]\\d{0,17}")) {
        throw new TypeConversionException("'" + text + "' is not a whole number above 0");
      }
      return Long.valueOf(text);
    }
  }

  /** A number of seconds. */
  static final class Seconds implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      if (!text.matches("\\d{1,9}(\\.\\d+)?") || Double.parseDouble(text) == 0) {
        throw new TypeConversionException("'" + text + "' is not a number of seconds above 0");
      }
      return Duration.ofNanos((long) (Double.parseDouble(text) * 1e9));
    }
  }
}
