package coda.host.template;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.syntax.Constant;
import coda.vm.json.JsonValue;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The values that fill a template. Datalog's variables start with a capital and the fields of
 * events do not, so both {@code {Room}} and {@code {room}} name the field {@code room}.
 */
public record FieldValues(Map<String, JsonValue> fields) {
  /** Returns the fields of an event, or throws {@link UnfitValueException}. */
  public static FieldValues parse(String object) {
    try {
      return new FieldValues(JsonValue.object(new Source("", object)).fields());
    } catch (DiagnosticException e) {
      throw new UnfitValueException("it is too large or too deep for a template");
    }
  }

  /** Returns a field for each variable. */
  public static FieldValues of(Map<String, Constant> variables) {
    Map<String, JsonValue> fields = new TreeMap<>();
    variables.forEach(
        (name, value) -> {
          String json = value instanceof Constant.Text ? quote(value.unquoted()) : value.unquoted();
          fields.put(labelOf(name), JsonValue.orText(new Source("", json)));
        });
    return new FieldValues(fields);
  }

  public static String labelOf(String variable) {
    return variable.substring(0, 1).toLowerCase(Locale.ROOT) + variable.substring(1);
  }

  /**
   * Returns the field for a variable, or throws {@link UnfitValueException}. The fields of a record
   * that is {@code None} are {@code None} too.
   */
  public JsonValue get(String variable) {
    String[] path = labelOf(variable).split("\\.", -1);
    JsonValue value = fields.get(path[0]);
    for (int i = 1; i < path.length && value != null && value.content() != null; i++) {
      value = value.fields().get(path[i]);
    }
    if (value == null) {
      throw new UnfitValueException("it has no field " + labelOf(variable));
    }
    return value;
  }

  /**
   * Returns these fields with another value at a path such as {@code at.room}, or with none there.
   */
  public FieldValues with(String path, Optional<JsonValue> value) {
    Map<String, JsonValue> changed = new LinkedHashMap<>(fields);
    int dot = path.indexOf('.');
    if (dot < 0) {
      value.ifPresentOrElse(found -> changed.put(path, found), () -> changed.remove(path));
      return new FieldValues(changed);
    }
    String label = path.substring(0, dot);
    JsonValue record = fields.get(label);
    if (value.isPresent() || (record != null && record.isObject())) {
      FieldValues inner =
          new FieldValues(record == null ? Map.of() : record.fields())
              .with(path.substring(dot + 1), value);
      changed.put(label, JsonValue.object(new Source("", inner.toJson(false))));
    }
    return new FieldValues(changed);
  }

  /** Returns a string as it is, {@code None} as no text, and any other value as JSON. */
  public String text(String variable) {
    JsonValue value = get(variable);
    if (value.content() == null) {
      return "";
    }
    return value.content() instanceof String text ? text : value.span().text();
  }

  /** Returns these fields but for those of some variables. */
  public FieldValues without(Collection<String> variables) {
    Map<String, JsonValue> rest = new LinkedHashMap<>(fields);
    variables.forEach(variable -> rest.remove(labelOf(variable)));
    return new FieldValues(rest);
  }

  /** Returns the fields as one JSON object. */
  public String toJson(boolean omitsNone) {
    StringJoiner object = new StringJoiner(",", "{", "}");
    fields.forEach(
        (label, value) -> {
          if (!omitsNone || value.content() != null) {
            object.add(quote(label) + ":" + jsonOf(value, omitsNone));
          }
        });
    return object.toString();
  }

  /** Writes a value, perhaps without the fields that are {@code None} in the records within it. */
  static String jsonOf(JsonValue value, boolean omitsNone) {
    if (omitsNone && value.content() instanceof JsonValue.Items array) {
      return array.items().stream()
          .map(item -> jsonOf(item, true))
          .collect(Collectors.joining(",", "[", "]"));
    }
    if (omitsNone && value.isObject()) {
      return new FieldValues(value.fields()).toJson(!holdsNone(value));
    }
    return jsonOf(value);
  }

  /** A constructor that holds {@code None}, as in <code>{"Level": null}</code>, is no record. */
  private static boolean holdsNone(JsonValue object) {
    return object.fields().size() == 1
        && object.fields().keySet().stream()
            .allMatch(
                name -> Character.isUpperCase(name.codePointAt(0)) && object.field(name).isEmpty());
  }

  /** A payload that is a bare word is a string with no quotes in its source. */
  private static String jsonOf(JsonValue value) {
    return value.content() instanceof String text ? quote(text) : value.span().text().strip();
  }

  static String quote(String text) {
    return '"' + escaped(text) + '"';
  }

  /** Returns text as it is written between the quotes of a JSON string. */
  public static String escaped(String text) {
    return new String(JsonStringEncoder.getInstance().quoteAsString(text));
  }
}
