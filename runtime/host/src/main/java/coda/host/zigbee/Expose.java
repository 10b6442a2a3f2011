package coda.host.zigbee;

import coda.support.Prose;
import coda.vm.json.JsonValue;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * One capability of a device, as Zigbee2MQTT describes it. Thousands of models write these, so a
 * field that is missing or has another type is only absent, and never an error.
 */
record Expose(JsonValue json) {
  private static final int PUBLISHED = 1;
  private static final int SETTABLE = 2;
  private static final int GETTABLE = 4;

  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");

  String type() {
    return text("type").strip().toLowerCase(Locale.ROOT);
  }

  /** Returns the key in the device's messages. It includes the endpoint, as in {@code state_l1}. */
  String property() {
    return text("property");
  }

  /** Returns what the capability is, such as {@code state}. */
  String name() {
    return text("name").isEmpty() ? property() : text("name");
  }

  boolean isPublished() {
    return allows(PUBLISHED);
  }

  boolean isSettable() {
    return allows(SETTABLE);
  }

  boolean isGettable() {
    return allows(GETTABLE);
  }

  private boolean allows(int bit) {
    return (number("access").orElse(0.0).intValue() & bit) != 0;
  }

  /** Returns a field that is a string, a number or a Boolean. */
  Optional<Object> scalar(String field) {
    return json.field(field).flatMap(Expose::scalar);
  }

  static Optional<Object> scalar(JsonValue value) {
    return Optional.ofNullable(value.content())
        .filter(
            content ->
                content instanceof String
                    || content instanceof Boolean
                    || (content instanceof Number number && Double.isFinite(number.doubleValue())));
  }

  /** Returns a field as text, which is empty if the field is absent. */
  String text(String field) {
    return scalar(field).map(String::valueOf).orElse("");
  }

  /** Returns a field that is a number. External converters may write it in quotes. */
  Optional<Double> number(String field) {
    String text = text(field).strip();
    return NUMBER.matcher(text).matches()
        ? Optional.of(Double.valueOf(text)).filter(Double::isFinite)
        : Optional.empty();
  }

  /** Returns the items of a field that is an array. */
  List<Expose> items(String field) {
    return json.field(field).map(JsonValue::content).orElse(null) instanceof JsonValue.Items array
        ? array.items().stream().map(Expose::new).toList()
        : List.of();
  }

  /** Returns the values of an enum. */
  List<Object> values() {
    return items("values").stream().flatMap(value -> scalar(value.json).stream()).toList();
  }

  /** Returns a few words by which a user can find this in the device's documentation. */
  String label() {
    String type = type().isEmpty() ? "no type" : type();
    return Prose.shortened(
        (property().isEmpty() ? name().isEmpty() ? "an expose" : name() : property())
            + " ("
            + type
            + ")",
        100);
  }
}
