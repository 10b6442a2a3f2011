package coda.host.zigbee;

import coda.host.house.DeviceProperty;
import coda.host.house.PropertyValues;
import coda.host.house.Trait;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Translates the exposes of one endpoint into properties. An expose that the house has a {@link
 * Trait} for takes that trait's name, unit and words. Any other keeps its own.
 */
final class Exposes {
  /** The exposes that only group features, and the kind of device that each makes. */
  private static final Map<String, String> KINDS =
      Map.of(
          "light", "light",
          "switch", "switch",
          "lock", "lock",
          "cover", "cover",
          "fan", "fan",
          "climate", "thermostat");

  /** The diagnostics that apps have a use for. The others would only make each message a change. */
  private static final Set<String> USEFUL_DIAGNOSTICS =
      Set.of("battery", "battery_low", "power", "tamper");

  private static final double HIGHEST_BRIGHTNESS = 254;

  /** What an expose means, apart from where it is. */
  private record Meaning(String name, PropertyValues values, Conversion conversion) {}

  final Set<String> kinds = new LinkedHashSet<>();
  final Map<String, StateField> fields = new LinkedHashMap<>();
  final List<String> actions = new ArrayList<>();
  final Set<String> buttons = new LinkedHashSet<>();
  private final Set<String> notUnderstood = new LinkedHashSet<>();
  private final Set<String> settings = new LinkedHashSet<>();

  /** Reads the groups first, so that the state of a lamp wins over a stray {@code state}. */
  Exposes(List<Expose> all) {
    for (Expose group : all) {
      if (isGroup(group)) {
        kinds.add(KINDS.get(group.type()));
        group.items("features").forEach(feature -> add(feature, group.type()));
      }
    }
    all.stream().filter(expose -> !isGroup(expose)).forEach(expose -> add(expose, ""));
  }

  private static boolean isGroup(Expose expose) {
    return KINDS.containsKey(expose.type()) && !expose.items("features").isEmpty();
  }

  /** Names all that has no property. */
  List<String> skipped() {
    List<String> skipped = new ArrayList<>(notUnderstood);
    if (!settings.isEmpty()) {
      skipped.add("settings and diagnostics (" + String.join(", ", settings) + ")");
    }
    return skipped;
  }

  private void add(Expose expose, String group) {
    if (expose.property().isEmpty()) {
      notUnderstood.add(expose.label());
    } else if (expose.name().equals("action")) {
      // It is listed as an enum, but it is an event.
      actions.add(expose.property());
      expose.values().stream().map(String::valueOf).filter(b -> !b.isEmpty()).forEach(buttons::add);
    } else if (expose.name().startsWith("action_")) {
      // This is a detail of one press, and no lasting state.
      notUnderstood.add(expose.label());
    } else if (isSetting(expose)) {
      settings.add(expose.property());
    } else if (expose.type().equals("composite")) {
      addComposite(expose);
    } else {
      Optional<Meaning> meaning =
          asTrait(expose, group)
              .filter(trait -> !fields.containsKey(trait.name))
              .or(() -> asItIs(expose, expose.name()));
      if (!put(meaning, expose, List.of(expose.property()), expose.isSettable())) {
        notUnderstood.add(expose.label());
      }
    }
  }

  private static boolean isSetting(Expose expose) {
    return switch (expose.text("category")) {
      case "config" -> true;
      case "diagnostic" -> !USEFUL_DIAGNOSTICS.contains(expose.name());
      // Zigbee2MQTT 1 has no categories.
      default -> expose.name().equals("linkquality");
    };
  }

  /**
   * A composite is set as a whole, which no output can do. Hue and saturation are the exception.
   */
  private void addComposite(Expose composite) {
    List<Expose> features = composite.items("features");
    boolean settable = composite.name().equals("color_hs");
    List<String> left = new ArrayList<>();
    for (Expose feature : features) {
      if (feature.property().isEmpty()
          || (composite.number("access").isPresent() && !composite.isPublished())
          || !put(
              asItIs(feature, composite.property() + "_" + feature.property()),
              feature,
              List.of(composite.property(), feature.property()),
              settable && feature.isSettable())) {
        left.add(composite.property() + "." + feature.label());
      }
    }
    notUnderstood.addAll(left.size() == features.size() ? List.of(composite.label()) : left);
  }

  /** Adds a field, and tells whether it could. */
  private boolean put(Optional<Meaning> found, Expose expose, List<String> path, boolean settable) {
    if (found.isEmpty() || !(expose.isPublished() || settable)) {
      return false;
    }
    Meaning meaning = found.get();
    DeviceProperty property =
        new DeviceProperty(meaning.name, meaning.values, expose.isPublished(), settable);
    StateField field = new StateField(property, path, meaning.conversion, expose.isGettable());
    return fields.putIfAbsent(meaning.name, field) == null;
  }

  private static Optional<Meaning> asTrait(Expose expose, String group) {
    return switch (expose.type() + " " + expose.name()) {
      case "binary state" ->
          group.equals("lock")
              ? binary(Trait.LOCK, expose, "unlocked", "locked")
              : binary(Trait.SWITCHED, expose, "off", "on");
      case "binary occupancy", "binary presence" ->
          binary(Trait.OCCUPANCY, expose, "still", "motion");
      case "binary water_leak" -> binary(Trait.MOISTURE, expose, "dry", "wet");
      // A contact is true when it is shut, whichever value its model calls "on".
      case "binary contact" ->
          expose
              .scalar("value_on")
              .filter(Boolean.class::isInstance)
              .map(on -> words(Trait.CONTACT, Map.of("shut", true, "open", false)));
      case "numeric temperature", "numeric local_temperature" ->
          degrees(expose).map(unit -> number(Trait.TEMPERATURE, expose, unit));
      case "numeric occupied_heating_setpoint", "numeric current_heating_setpoint" ->
          degrees(expose).map(unit -> number(Trait.SETPOINT, expose, unit));
      case "numeric humidity" -> inUnit(Trait.HUMIDITY, expose, "%");
      case "numeric battery" -> inUnit(Trait.CHARGE, expose, "%");
      case "numeric illuminance", "numeric illuminance_lux" ->
          inUnit(Trait.ILLUMINANCE, expose, "lx");
      case "numeric power" ->
          expose.text("unit").equals("kW")
              ? Optional.of(number(Trait.WATTS, expose, new Conversion.Linear(1000, 0)))
              : inUnit(Trait.WATTS, expose, "W");
      case "numeric position" ->
          group.equals("cover") ? inUnit(Trait.POSITION, expose, "%") : Optional.empty();
      case "numeric brightness" ->
          group.equals("light")
              ? percent(Trait.BRIGHTNESS, expose.number("value_max").orElse(HIGHEST_BRIGHTNESS))
              : Optional.empty();
      case "numeric speed" ->
          group.equals("fan")
              ? percent(Trait.FAN_SPEED, expose.number("value_max").orElse(0.0))
              : Optional.empty();
      case "enum system_mode", "enum mode" ->
          group.isEmpty() ? Optional.empty() : choice(Trait.MODE.property, expose);
      default -> Optional.empty();
    };
  }

  /** An expose that only shares its name with a trait must not be taken for it. */
  private static Optional<Meaning> asItIs(Expose expose, String given) {
    String name = Trait.named(given).isPresent() ? given + "_raw" : given;
    return switch (expose.type()) {
      case "binary" ->
          table(expose, "off", "on")
              .map(raw -> new Meaning(name, PropertyValues.words("off", "on"), raw));
      case "enum" -> choice(name, expose);
      case "numeric" ->
          Optional.of(
              new Meaning(
                  name,
                  range(expose, Conversion.NONE).orElseGet(PropertyValues.AnyNumber::new),
                  Conversion.NONE));
      case "text" -> Optional.of(new Meaning(name, new PropertyValues.AnyText(), Conversion.NONE));
      default -> Optional.empty();
    };
  }

  private static Optional<Meaning> binary(Trait trait, Expose expose, String off, String on) {
    return table(expose, off, on).map(raw -> new Meaning(trait.property, trait.values, raw));
  }

  private static Optional<Conversion> table(Expose expose, String off, String on) {
    Optional<Object> rawOff = expose.scalar("value_off");
    Optional<Object> rawOn = expose.scalar("value_on");
    return rawOff.isEmpty() || rawOn.isEmpty() || rawOff.equals(rawOn)
        ? Optional.empty()
        : Optional.of(new Conversion.Table(Map.of(off, rawOff.get(), on, rawOn.get())));
  }

  private static Meaning words(Trait trait, Map<String, Object> rawByWord) {
    return new Meaning(trait.property, trait.values, new Conversion.Table(rawByWord));
  }

  private static Optional<Meaning> choice(String name, Expose expose) {
    Map<String, Object> rawByWord = new LinkedHashMap<>();
    expose.values().forEach(raw -> rawByWord.put(String.valueOf(raw), raw));
    PropertyValues words = new PropertyValues.Words(List.copyOf(rawByWord.keySet()));
    return rawByWord.isEmpty()
        ? Optional.empty()
        : Optional.of(new Meaning(name, words, new Conversion.Table(rawByWord)));
  }

  private static Optional<Conversion> degrees(Expose expose) {
    return switch (expose.text("unit")) {
      case "°C", "ºC", "℃", "C" -> Optional.of(Conversion.NONE);
      case "°F", "ºF", "℉", "F" -> Optional.of(new Conversion.Linear(5.0 / 9, 32));
      default -> Optional.empty();
    };
  }

  private static Optional<Meaning> inUnit(Trait trait, Expose expose, String unit) {
    return expose.text("unit").equals(unit)
        ? Optional.of(number(trait, expose, Conversion.NONE))
        : Optional.empty();
  }

  private static Optional<Meaning> percent(Trait trait, double highest) {
    return highest >= 1
        ? Optional.of(new Meaning(trait.property, trait.values, new Conversion.Percent(highest)))
        : Optional.empty();
  }

  private static Meaning number(Trait trait, Expose expose, Conversion unit) {
    return new Meaning(trait.property, range(expose, unit).orElse(trait.values), unit);
  }

  /** Returns the stated range, widened to take in each preset, since one may lie outside it. */
  private static Optional<PropertyValues> range(Expose expose, Conversion unit) {
    Optional<Double> low = expose.number("value_min");
    Optional<Double> high = expose.number("value_max");
    if (low.isEmpty() || high.isEmpty() || low.get() > high.get()) {
      return Optional.empty();
    }
    DoubleSummaryStatistics all =
        Stream.concat(
                Stream.of(low.get(), high.get()),
                expose.items("presets").stream().flatMap(preset -> preset.number("value").stream()))
            .mapToDouble(Double::doubleValue)
            .summaryStatistics();
    return unit.read(all.getMin()).toJava() instanceof Number least
            && unit.read(all.getMax()).toJava() instanceof Number most
        ? Optional.of(new PropertyValues.Between(least.doubleValue(), most.doubleValue()))
        : Optional.empty();
  }
}
