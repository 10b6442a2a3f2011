package coda.host.zigbee;

import coda.host.house.DeviceProperty;
import coda.vm.json.JsonValue;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Optional;

/**
 * Where a property of a device is in its messages.
 *
 * @param path the keys that lead to it; only a feature of a composite has more than one
 * @param gettable whether the device can be asked for it
 */
record StateField(
    DeviceProperty property, List<String> path, Conversion conversion, boolean gettable) {
  /** Returns this field of a message, if it is there. Its content may be null. */
  Optional<JsonValue> in(JsonValue state) {
    Optional<JsonValue> found = Optional.of(state);
    for (String key : path) {
      found = found.map(parent -> parent.fields().get(key));
    }
    return found;
  }

  /** Returns the payload that gives this field a value. */
  JsonObject holding(Object raw) {
    JsonObject payload = new JsonObject().put(path.get(path.size() - 1), raw);
    for (int i = path.size() - 2; i >= 0; i--) {
      payload = new JsonObject().put(path.get(i), payload);
    }
    return payload;
  }
}
