package coda.host.mqtt;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.syntax.Constant;
import coda.host.service.DeviceReport;
import coda.host.template.FieldValues;
import coda.host.template.MappingFields;
import coda.vm.json.JsonValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Which messages of a device are an event, and what its fields are.
 *
 * @param conditions what a payload must meet, all of it
 * @param paths where in the payload some fields of the event are
 */
record DeviceEvent(String name, List<Condition> conditions, Map<String, List<String>> paths) {
  /**
   * A test of one field of the payload.
   *
   * @param allowed its possible values; with none, any but the empty string will do
   */
  record Condition(List<String> path, List<JsonValue> allowed) {
    boolean holds(Payload payload) {
      return payload
          .at(path)
          .filter(
              value ->
                  allowed.isEmpty()
                      ? !"".equals(value.content())
                      : allowed.stream().anyMatch(value::includes))
          .isPresent();
    }
  }

  /** Reads the fields {@code event}, {@code when} and {@code fields} of a device. */
  static Optional<DeviceEvent> of(JsonValue device) {
    Optional<String> name = device.string("event");
    Optional<JsonValue> detail = device.field("when").or(() -> device.field("fields"));
    if (name.isEmpty() && detail.isPresent()) {
      throw detail.get().refuse("`when` and `fields` need an `event`", "add one");
    }
    Map<String, List<String>> paths = new LinkedHashMap<>();
    device
        .members("fields")
        .forEach((label, path) -> paths.put(label, Payload.path(path.string())));
    List<Condition> conditions =
        device.field("when").map(DeviceEvent::conditions).orElse(List.of());
    return name.map(event -> new DeviceEvent(event, conditions, paths));
  }

  private static List<Condition> conditions(JsonValue written) {
    if (written.content() instanceof String path) {
      return List.of(new Condition(Payload.path(path), List.of()));
    }
    List<Condition> conditions = new ArrayList<>();
    written
        .members()
        .forEach(
            (path, values) -> {
              List<JsonValue> allowed = MappingFields.oneOrMany(values);
              if (allowed.isEmpty()) {
                throw values.refuse("no message has one of no values", "list some");
              }
              conditions.add(new Condition(Payload.path(path), allowed));
            });
    return conditions;
  }

  /**
   * Returns the event that a message is, if it is one. A variable of the topic becomes a field,
   * unless the payload has one of that name.
   *
   * @throws DiagnosticException if the device sent an invalid value in a field that this reads
   */
  Optional<DeviceReport.Occurrence> read(Payload payload, Map<String, Constant> variables) {
    if (!conditions.stream().allMatch(condition -> condition.holds(payload))) {
      return Optional.empty();
    }
    Map<String, JsonValue> given = new LinkedHashMap<>(FieldValues.of(variables).fields());
    given.putAll(payload.json().fields());
    FieldValues values = new FieldValues(given);
    for (Map.Entry<String, List<String>> path : paths.entrySet()) {
      values = values.with(path.getKey(), payload.at(path.getValue()));
    }
    Map<String, JsonValue> fields = values.fields();
    // An error in a payload that is passed on as it came can show the device's own text.
    boolean isUnchanged = !fields.isEmpty() && fields.equals(payload.json().fields());
    JsonValue object =
        isUnchanged
            ? payload.json()
            : JsonValue.object(new Source(payload.json().span().file(), values.toJson(false)));
    return Optional.of(new DeviceReport.Occurrence(name, object));
  }
}
