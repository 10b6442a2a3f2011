package coda.host.homeassistant;

import coda.vm.json.JsonValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The state of one of Home Assistant's entities. An attribute of an unexpected type counts as
 * missing, since any integration may write anything there.
 *
 * @param id its domain and its name, such as {@code light.hall}
 */
record Entity(String id, String state, Map<String, JsonValue> attributes) {
  /** Reads the compressed form that {@code subscribe_entities} sends. */
  static Entity of(String id, JsonValue compressed) {
    return new Entity(id, compressed.string("s").orElse("unknown"), compressed.members("a"));
  }

  /** Applies a difference: {@code +} has the new state and attributes, and {@code -} those gone. */
  Entity with(JsonValue difference) {
    Map<String, JsonValue> changed = new HashMap<>(attributes);
    Optional<JsonValue> added = difference.field("+");
    added.ifPresent(part -> changed.putAll(part.members("a")));
    difference.field("-").ifPresent(part -> part.strings("a").forEach(changed::remove));
    return new Entity(id, added.flatMap(part -> part.string("s")).orElse(state), changed);
  }

  String domain() {
    return id.substring(0, Math.max(0, id.indexOf('.')));
  }

  String shownName() {
    return text("friendly_name").filter(name -> !name.isBlank()).orElse(id);
  }

  boolean isAvailable() {
    return !state.equals("unavailable");
  }

  boolean hasState() {
    return isAvailable() && !state.equals("unknown");
  }

  String deviceClass() {
    return text("device_class").orElse("");
  }

  /** Tells whether a bit of {@code supported_features} is set. Each domain has its own bits. */
  boolean supports(int feature) {
    return (number("supported_features").orElse(0.0).longValue() & feature) != 0;
  }

  Optional<String> text(String attribute) {
    return attribute(attribute, String.class);
  }

  boolean flag(String attribute) {
    return attribute(attribute, Boolean.class).orElse(false);
  }

  Optional<Double> number(String attribute) {
    return attribute(attribute, Number.class).map(Number::doubleValue);
  }

  List<String> texts(String attribute) {
    return attribute(attribute, JsonValue.Items.class).stream()
        .flatMap(array -> array.items().stream())
        .flatMap(item -> item.content() instanceof String text ? Stream.of(text) : Stream.empty())
        .distinct()
        .toList();
  }

  private <T> Optional<T> attribute(String name, Class<T> type) {
    return Optional.ofNullable(attributes.get(name))
        .map(JsonValue::content)
        .filter(type::isInstance)
        .map(type::cast);
  }
}
