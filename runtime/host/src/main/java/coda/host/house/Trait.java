package coda.host.house;

import static coda.host.house.PropertyValues.words;

import coda.host.house.PropertyValues.AnyText;
import coda.host.house.PropertyValues.Between;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The properties that the module {@code House} has a name for. A link converts to and from the
 * units and words given here.
 */
@SuppressWarnings("ImmutableEnumChecker") // No value that is given here can change.
public enum Trait {
  /** In degrees Celsius. */
  TEMPERATURE(new Between(-60, 150), null, "thermometer"),
  /** In percent. */
  HUMIDITY(new Between(0, 100), null, "hygrometer"),
  /** In lux. */
  ILLUMINANCE(new Between(0, 200_000), null, "light_sensor"),
  /** The electric power that is drawn. It is negative while power is fed back. */
  WATTS(new Between(-100_000, 100_000), null, null),
  /** In percent of the battery. */
  CHARGE(new Between(0, 100), null, null),
  CONTACT(words("shut", "open"), null, "contact_sensor"),
  OCCUPANCY(words("still", "motion"), null, "motion_sensor"),
  MOISTURE(words("dry", "wet"), null, "leak_sensor"),
  PRESENCE(words("home", "away"), null, "person"),
  SWITCHED(words("off", "on"), "power", null),
  /** In percent. */
  BRIGHTNESS(new Between(0, 100), "set_brightness", null),
  /** How far a cover is open, in percent. */
  POSITION(new Between(0, 100), "set_position", null),
  LOCK(words("locked", "unlocked"), "set_lock", null),
  /** The temperature that a thermostat aims for, in degrees Celsius. */
  SETPOINT(new Between(0, 100), "set_setpoint", null),
  /** In percent. */
  FAN_SPEED(new Between(0, 100), "set_fan_speed", null),
  /** The mode of a thermostat or a fan, in the device's own words. */
  MODE(new AnyText(), "set_mode", null);

  /** The name of the property, and of the predicate that has its reading. */
  public final String property = name().toLowerCase(Locale.ROOT);

  /** The values of a device that does not state its own. */
  public final PropertyValues values;

  /** The output that sets it, if it can be set. */
  final @Nullable String output;

  /** The kind of any device that reports it. */
  final @Nullable String kind;

  Trait(PropertyValues values, @Nullable String output, @Nullable String kind) {
    this.values = values;
    this.output = output;
    this.kind = kind;
  }

  public static Optional<Trait> named(String property) {
    return Arrays.stream(values()).filter(trait -> trait.property.equals(property)).findFirst();
  }

  /** Returns this as a property that a device only reports. */
  public DeviceProperty reported() {
    return new DeviceProperty(property, values, true, false);
  }

  /** Returns this as a property that a device reports, and that can be set. */
  public DeviceProperty settable() {
    return new DeviceProperty(property, values, true, true);
  }
}
