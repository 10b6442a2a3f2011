package coda.host.homeassistant;

import coda.context.syntax.Constant;
import coda.host.house.DeviceProperty;
import coda.host.house.PropertyValues;
import coda.host.house.Trait;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Ties one property of a device to an entity: what it reads now, and the service that sets it.
 *
 * @param setter null if it cannot be set
 * @param step the distance between the numbers that the entity can take, or 0 if it takes all
 */
record Binding(
    String name,
    PropertyValues values,
    Optional<Constant> reading,
    @Nullable Function<Constant, ServiceCall> setter,
    double step) {

  static Binding word(String name, PropertyValues values, Optional<String> reading) {
    return new Binding(name, values, reading.map(Constant::of), null, 0);
  }

  static Binding word(Trait trait, Optional<String> reading) {
    return word(trait.property, trait.values, reading);
  }

  static Binding number(String name, PropertyValues values, Optional<Double> reading) {
    return new Binding(name, values, reading.filter(Double::isFinite).map(Constant::of), null, 0);
  }

  static Binding number(Trait trait, Optional<Double> reading) {
    return number(trait.property, trait.values, reading);
  }

  Binding setByWord(Function<String, ServiceCall> call) {
    return new Binding(name, values, reading, value -> call.apply(value.unquoted()), 0);
  }

  Binding setByNumber(double distance, DoubleFunction<ServiceCall> call) {
    return new Binding(name, values, reading, value -> call.apply(amount(value)), distance);
  }

  DeviceProperty property() {
    return new DeviceProperty(name, values, true, setter != null);
  }

  /**
   * Returns the reading, or the value that was last asked for if the entity can come no nearer. A
   * thermostat that shows whole degrees Fahrenheit has obeyed 21 °C when it says 70.
   */
  Optional<Constant> readingAfter(@Nullable Constant asked) {
    return reading.map(
        actual ->
            asked != null && step > 0 && Math.abs(amount(actual) - amount(asked)) <= step / 2
                ? Constant.of(amount(asked))
                : actual);
  }

  private static double amount(Constant value) {
    return value.toJava() instanceof Number number ? number.doubleValue() : Double.NaN;
  }
}
