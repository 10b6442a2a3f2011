package coda.host.homeassistant;

import static coda.host.homeassistant.ServiceCall.on;

import coda.context.syntax.Constant;
import coda.host.house.DeviceProperty;
import coda.host.house.PropertyValues;
import coda.host.house.PropertyValues.AnyNumber;
import coda.host.house.PropertyValues.AnyText;
import coda.host.house.PropertyValues.Between;
import coda.host.house.PropertyValues.Words;
import coda.host.house.Trait;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * An entity in the words of the module {@code House}. To support another domain, add a case to
 * {@link #translate}.
 *
 * <p>Which properties there are depends only on the attributes that an unavailable entity keeps. So
 * the envelope stays as it is while a device comes and goes.
 */
final class EntityView {
  /** The name of a state for which the vocabulary has no trait. */
  private static final String VALUE = "value";

  // Bits of supported_features.
  private static final int CLIMATE_TARGET_TEMPERATURE = 1;
  private static final int CLIMATE_TURN_OFF = 128;
  private static final int CLIMATE_TURN_ON = 256;
  private static final int COVER_OPEN_OR_CLOSE = 1 | 2;
  private static final int COVER_SET_POSITION = 4;
  private static final int FAN_SET_SPEED = 1;
  private static final int FAN_PRESET_MODE = 8;

  private static final Map<String, Double> WATTS_PER_UNIT =
      Map.of("mW", 0.001, "W", 1.0, "kW", 1e3, "MW", 1e6);

  final List<String> kinds = new ArrayList<>();
  final List<Binding> bindings = new ArrayList<>();
  final List<String> buttons = new ArrayList<>();

  private final Entity entity;

  /** Takes the scale of the whole installation, in which thermostats speak. */
  EntityView(Entity entity, TemperatureScale scale) {
    this.entity = entity;
    translate(scale);
  }

  boolean isUnderstood() {
    return !kinds.isEmpty();
  }

  /** Tells whether the state is the time of the last press. */
  boolean isButton() {
    return kinds.contains("button");
  }

  List<DeviceProperty> properties() {
    return bindings.stream().map(Binding::property).toList();
  }

  Optional<Function<Constant, ServiceCall>> setterOf(String property) {
    return bindings.stream()
        .filter(binding -> binding.name().equals(property))
        .findFirst()
        .map(Binding::setter);
  }

  boolean describesSameAs(EntityView other) {
    return kinds.equals(other.kinds)
        && buttons.equals(other.buttons)
        && properties().equals(other.properties());
  }

  private void translate(TemperatureScale scale) {
    switch (entity.domain()) {
      case "light" -> light();
      case "switch", "siren", "humidifier" -> add(entity.domain(), switched());
      case "valve" -> add("valve", valve());
      case "fan" -> fan();
      case "cover" -> cover();
      case "lock" -> add("lock", lock());
      case "climate" -> climate(scale);
      case "sensor" -> sensor();
      case "binary_sensor" -> binarySensor();
      case "person" ->
          add(
              "person",
              Binding.word(
                  Trait.PRESENCE, state().map(zone -> zone.equals("home") ? "home" : "away")));
      case "sun" -> add("sun", choice(List.of("above_horizon", "below_horizon")));
      case "input_boolean" -> add("helper", switched());
      case "input_number", "number" -> add("helper", settableNumber("min", "max"));
      case "counter" -> add("helper", settableNumber("minimum", "maximum"));
      case "input_select", "select" ->
          add(
              "helper",
              choice(entity.texts("options"))
                  .setByWord(option -> on(entity, "select_option", "option", option)));
      case "input_text", "text" ->
          add(
              "helper",
              choice(List.of()).setByWord(text -> on(entity, "set_value", "value", text)));
      case "input_datetime" -> add("helper", choice(List.of()).setByWord(this::setDateOrTime));
      case "timer" -> add("helper", choice(List.of("idle", "active", "paused")));
      case "schedule" -> add("helper", choice(List.of("off", "on")));
      case "event" -> button(entity.texts("event_types"));
      case "input_button" -> button(List.of("press"));
      default -> {
        // It has no kind, and so is skipped.
      }
    }
  }

  private void add(String kind, Binding binding) {
    kinds.add(kind);
    bindings.add(binding);
  }

  private void button(List<String> presses) {
    kinds.add("button");
    buttons.addAll(presses);
  }

  private Binding switched() {
    return switched(state());
  }

  private Binding switched(Optional<String> reading) {
    return Binding.word(Trait.SWITCHED, reading).setByWord(word -> on(entity, "turn_" + word));
  }

  private void light() {
    add("light", switched());
    if (entity.texts("supported_color_modes").stream()
        .anyMatch(mode -> !mode.equals("onoff") && !mode.equals("unknown"))) {
      Optional<Double> percent = entity.number("brightness").map(level -> Math.rint(level / 2.55));
      bindings.add(
          Binding.number(Trait.BRIGHTNESS, zeroWhileOff(percent))
              .setByNumber(
                  1, wanted -> on(entity, "turn_on", "brightness_pct", Math.round(wanted))));
    }
  }

  private Binding valve() {
    return Binding.word(Trait.SWITCHED, stateAs(Map.of("open", "on", "closed", "off")))
        .setByWord(word -> on(entity, word.equals("on") ? "open_valve" : "close_valve"));
  }

  private void fan() {
    add("fan", switched());
    if (entity.supports(FAN_SET_SPEED)) {
      double step = Math.max(1, entity.number("percentage_step").orElse(1.0));
      // Of three speeds, the second is 66. Home Assistant would take 67 for the third.
      bindings.add(
          Binding.number(Trait.FAN_SPEED, zeroWhileOff(entity.number("percentage")))
              .setByNumber(
                  step + 1,
                  wanted ->
                      on(
                          entity,
                          "set_percentage",
                          "percentage",
                          (long) (Math.rint(wanted / step) * step + 0.01))));
    }
    if (entity.supports(FAN_PRESET_MODE)) {
      bindings.add(
          Binding.word(
                  Trait.MODE.property,
                  oneOf(entity.texts("preset_modes")),
                  entity.text("preset_mode"))
              .setByWord(mode -> on(entity, "set_preset_mode", "preset_mode", mode)));
    }
  }

  private void cover() {
    Binding position =
        Binding.number(
            Trait.POSITION,
            entity
                .number("current_position")
                .or(() -> stateAs(Map.of("open", 100.0, "closed", 0.0))));
    if (entity.supports(COVER_SET_POSITION)) {
      position =
          position.setByNumber(
              1, wanted -> on(entity, "set_cover_position", "position", Math.round(wanted)));
    } else if (entity.supports(COVER_OPEN_OR_CLOSE)) {
      position =
          position.setByNumber(0, wanted -> on(entity, wanted > 0 ? "open_cover" : "close_cover"));
    }
    add("cover", position);
    String opening =
        switch (entity.deviceClass()) {
          case "window" -> "window";
          case "door", "garage", "gate" -> "door";
          default -> null;
        };
    if (opening != null) {
      add(
          opening,
          Binding.word(
              Trait.CONTACT, state().map(word -> word.equals("closed") ? "shut" : "open")));
    }
  }

  /** A lock that is jammed or still moving is neither locked nor unlocked. */
  private Binding lock() {
    return Binding.word(
            Trait.LOCK,
            stateAs(Map.of("locked", "locked", "unlocked", "unlocked", "open", "unlocked")))
        .setByWord(word -> on(entity, word.equals("locked") ? "lock" : "unlock"));
  }

  private void climate(TemperatureScale scale) {
    List<String> modes = entity.texts("hvac_modes");
    add(
        "thermostat",
        Binding.word(Trait.MODE.property, oneOf(modes), state())
            .setByWord(mode -> on(entity, "set_hvac_mode", "hvac_mode", mode)));
    if (modes.contains("off") && modes.size() > 1) {
      bindings.add(
          Binding.word(Trait.SWITCHED, state().map(mode -> mode.equals("off") ? "off" : "on"))
              .setByWord(word -> switchThermostat(word, modes)));
    }
    bindings.add(
        Binding.number(
            Trait.TEMPERATURE, entity.number("current_temperature").map(scale::toCelsius)));
    if (entity.supports(CLIMATE_TARGET_TEMPERATURE)) {
      double step =
          entity.number("target_temp_step").orElse(scale == TemperatureScale.FAHRENHEIT ? 1 : 0.1);
      PropertyValues range =
          between(
                  entity.number("min_temp").map(scale::toCelsius),
                  entity.number("max_temp").map(scale::toCelsius))
              .orElse(Trait.SETPOINT.values);
      bindings.add(
          Binding.number(
                  Trait.SETPOINT.property,
                  range,
                  entity.number("temperature").map(scale::toCelsius))
              .setByNumber(
                  step / scale.ratio,
                  wanted ->
                      on(entity, "set_temperature", "temperature", scale.fromCelsius(wanted))));
    }
  }

  /** Home Assistant refuses to turn a thermostat on or off unless it declares that feature. */
  private ServiceCall switchThermostat(String word, List<String> modes) {
    boolean isOn = word.equals("on");
    if (entity.supports(isOn ? CLIMATE_TURN_ON : CLIMATE_TURN_OFF)) {
      return on(entity, "turn_" + word);
    }
    String running =
        Stream.concat(Stream.of("heat_cool", "heat", "cool"), modes.stream())
            .filter(mode -> modes.contains(mode) && !mode.equals("off"))
            .findFirst()
            .orElseThrow();
    return on(entity, "set_hvac_mode", "hvac_mode", isOn ? running : "off");
  }

  private void sensor() {
    String unit = entity.text("unit_of_measurement").orElse("");
    Optional<Binding> trait =
        switch (entity.deviceClass()) {
          case "temperature" ->
              TemperatureScale.of(unit)
                  .map(scale -> Binding.number(Trait.TEMPERATURE, amount().map(scale::toCelsius)));
          case "power" ->
              Optional.ofNullable(WATTS_PER_UNIT.get(unit))
                  .map(
                      factor -> Binding.number(Trait.WATTS, amount().map(power -> power * factor)));
          case "humidity" -> Optional.of(Binding.number(Trait.HUMIDITY, amount()));
          case "illuminance" -> Optional.of(Binding.number(Trait.ILLUMINANCE, amount()));
          case "battery" -> Optional.of(Binding.number(Trait.CHARGE, amount()));
          default -> Optional.empty();
        };
    if (trait.isPresent()) {
      add("sensor", trait.get());
    } else if (!unit.isEmpty() || entity.text("state_class").isPresent()) {
      addGeneralSensor(Binding.number(VALUE, new AnyNumber(), amount()));
    } else {
      addGeneralSensor(choice(entity.texts("options")));
    }
  }

  private void binarySensor() {
    Binding contact = Binding.word(Trait.CONTACT, stateAs(Map.of("on", "open", "off", "shut")));
    switch (entity.deviceClass()) {
      case "window" -> add("window", contact);
      case "door", "garage_door" -> add("door", contact);
      case "opening" -> add("sensor", contact);
      case "motion", "occupancy", "presence" ->
          add(
              "sensor",
              Binding.word(Trait.OCCUPANCY, stateAs(Map.of("on", "motion", "off", "still"))));
      case "moisture" ->
          add("sensor", Binding.word(Trait.MOISTURE, stateAs(Map.of("on", "wet", "off", "dry"))));
      default -> addGeneralSensor(choice(List.of("off", "on")));
    }
  }

  /** Only its kind, such as {@code smoke_sensor}, says what such a sensor measures. */
  private void addGeneralSensor(Binding value) {
    add("sensor", value);
    if (!entity.deviceClass().isEmpty()) {
      kinds.add(entity.deviceClass() + "_sensor");
    }
  }

  private Binding settableNumber(String least, String most) {
    PropertyValues range =
        between(entity.number(least), entity.number(most)).orElse(new AnyNumber());
    return Binding.number(VALUE, range, amount())
        .setByNumber(0, wanted -> on(entity, "set_value", "value", wanted));
  }

  /** The text has the form of the state: a date, a time, or both with a space between. */
  private ServiceCall setDateOrTime(String text) {
    return on(
        entity,
        "set_datetime",
        text.contains(" ") ? "datetime" : text.contains(":") ? "time" : "date",
        text);
  }

  private Binding choice(List<String> options) {
    return Binding.word(VALUE, oneOf(options), state());
  }

  private static PropertyValues oneOf(List<String> options) {
    return options.isEmpty() ? new AnyText() : new Words(options);
  }

  private static Optional<PropertyValues> between(Optional<Double> low, Optional<Double> high) {
    return low.isPresent()
            && high.isPresent()
            && low.get() <= high.get()
            && Double.isFinite(high.get() - low.get())
        ? Optional.of(new Between(low.get(), high.get()))
        : Optional.empty();
  }

  private Optional<String> state() {
    return entity.hasState() ? Optional.of(entity.state()) : Optional.empty();
  }

  private <T> Optional<T> stateAs(Map<String, T> meanings) {
    return Optional.ofNullable(meanings.get(entity.state()));
  }

  private Optional<Double> zeroWhileOff(Optional<Double> level) {
    return entity.state().equals("off") ? Optional.of(0.0) : level;
  }

  private Optional<Double> amount() {
    try {
      return state().map(Double::valueOf);
    } catch (NumberFormatException notANumber) {
      return Optional.empty();
    }
  }
}
