package coda.host.homeassistant;

import java.util.Arrays;
import java.util.Optional;

/** A unit of temperature. Facts are in degrees Celsius, whatever Home Assistant shows. */
enum TemperatureScale {
  CELSIUS("°C", 0, 1),
  FAHRENHEIT("°F", 32, 1.8),
  KELVIN("K", 273.15, 1);

  private final String symbol;
  private final double freezing;

  /** How many of its degrees make one degree Celsius. */
  final double ratio;

  TemperatureScale(String symbol, double freezing, double ratio) {
    this.symbol = symbol;
    this.freezing = freezing;
    this.ratio = ratio;
  }

  static Optional<TemperatureScale> of(String symbol) {
    return Arrays.stream(values()).filter(scale -> scale.symbol.equals(symbol)).findFirst();
  }

  double toCelsius(double degrees) {
    return toHundredths((degrees - freezing) / ratio);
  }

  double fromCelsius(double degrees) {
    return toHundredths(degrees * ratio + freezing);
  }

  private static double toHundredths(double degrees) {
    return Math.rint(degrees * 100) / 100;
  }
}
