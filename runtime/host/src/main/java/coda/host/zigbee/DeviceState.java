package coda.host.zigbee;

import coda.context.syntax.Constant;
import coda.host.drive.Control;
import coda.host.house.Trait;
import coda.vm.json.JsonValue;
import io.vertx.core.json.JsonObject;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Translates the state messages of one device for the house, and the house's commands for it. */
final class DeviceState {
  private static final Optional<Constant> OFF = Optional.of(Constant.of("off"));
  private static final Constant ZERO = Constant.of(0L);

  final ZigbeeDevice device;

  /** The value that each property was last told to take. */
  private final Map<Control, Constant> commanded = new HashMap<>();

  /** The last readings of each part that no command can change. */
  private final Map<String, Map<String, Optional<Constant>>> sensed = new LinkedHashMap<>();

  DeviceState(ZigbeeDevice device) {
    this.device = device;
  }

  /** Returns what a message says of one part. A field that is null is unknown. */
  Map<String, Optional<Constant>> readings(DevicePart part, JsonValue state) {
    Map<String, Optional<Constant>> readings = new LinkedHashMap<>();
    part.fields()
        .forEach(
            (name, field) ->
                field
                    .in(state)
                    .filter(value -> field.property().reported())
                    .map(value -> Expose.scalar(value).map(raw -> read(part, field, raw)))
                    .ifPresent(reading -> readings.put(name, reading)));
    // A lamp that is dimmed to nothing goes off, and goes on reporting the brightness that it had.
    if (OFF.equals(readings.get(Trait.SWITCHED.property))
        && ZERO.equals(commanded.get(new Control(part.name(), Trait.BRIGHTNESS.property)))) {
      readings.put(Trait.BRIGHTNESS.property, Optional.of(ZERO));
    }
    part.fields()
        .forEach(
            (name, field) -> {
              if (!field.property().settable() && readings.containsKey(name)) {
                sensed
                    .computeIfAbsent(part.name(), key -> new LinkedHashMap<>())
                    .put(name, readings.get(name));
              }
            });
    return readings;
  }

  /** Returns what each part has last sensed, by the part's name. */
  Map<String, Map<String, Optional<Constant>>> lastSensed() {
    return sensed;
  }

  void forgetSensed() {
    sensed.clear();
  }

  /**
   * Conversion rounds. A device that reports just what it was sent has the value that was meant.
   */
  private Constant read(DevicePart part, StateField field, Object raw) {
    Constant meant = commanded.get(new Control(part.name(), field.property().name()));
    return meant != null && field.conversion().write(meant).equals(raw)
        ? meant
        : field.conversion().read(raw);
  }

  /** Older set-ups follow each press with an empty action, which is none. */
  static List<String> presses(DevicePart part, JsonValue state) {
    return part.actions().stream()
        .map(new Expose(state)::text)
        .filter(button -> !button.isEmpty())
        .toList();
  }

  /** Returns the payload for {@code /set}, unless the property cannot be set. */
  Optional<JsonObject> command(Control control, Constant value) {
    Optional<StateField> target =
        device.parts().stream()
            .filter(part -> part.name().equals(control.device()))
            .flatMap(part -> Stream.ofNullable(part.fields().get(control.property())))
            .filter(field -> field.property().settable())
            .findFirst();
    target.ifPresent(field -> commanded.put(control, value));
    return target.map(field -> field.holding(field.conversion().write(value)));
  }

  /**
   * Returns the payload for {@code /get}, unless the device cannot be asked. Each field costs a
   * radio message, and the answer repeats all cached fields. So this asks for the traits or, with
   * none, for one other field.
   */
  Optional<JsonObject> question() {
    List<StateField> gettable =
        device.parts().stream()
            .flatMap(part -> part.fields().values().stream())
            .filter(field -> field.gettable() && field.property().reported())
            .toList();
    JsonObject question = new JsonObject();
    gettable.stream()
        .filter(field -> field.property().trait().isPresent())
        .forEach(field -> question.put(field.path().get(0), ""));
    return question.isEmpty()
        ? gettable.stream().findFirst().map(field -> question.put(field.path().get(0), ""))
        : Optional.of(question);
  }
}
