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
import java.util.StringJoiner;
import java.util.TreeMap;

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

  /** Returns the field for a variable, or throws {@link UnfitValueException}. */
  public JsonValue get(String variable) {
    JsonValue value = fields.get(labelOf(variable));
    if (value == null) {
      throw new UnfitValueException("it has no field " + labelOf(variable));
    }
    return value;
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
            object.add(quote(label) + ":" + jsonOf(value));
          }
        });
    return object.toString();
  }

  /** A payload that is a bare word is a string with no quotes in its source. */
  static String jsonOf(JsonValue value) {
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
