package coda.vm.json;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.formats.JsonErrors;
import coda.support.Prose;
import coda.support.Spelling;
import coda.support.text.Cursor;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value, with its place. A method that wants some shape throws {@link DiagnosticException}
 * at any other.
 *
 * @param content a {@code String}, {@code Long}, {@code Double}, {@code Boolean}, {@link Items} or
 *     {@link Members}, or null
 */
public record JsonValue(@Nullable Object content, Span span) {
  private static final int MAX_DEPTH = 500;
  private static final String HELP = "write one JSON object, such as {\"room\": \"hall\"}";

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .build();

  /** The fields of an object, in the order written. */
  record Members(Map<String, JsonValue> fields) {}

  /** The items of an array. */
  public record Items(List<JsonValue> items) {}

  /**
   * Reads the object with which a text starts, or throws {@link DiagnosticException}. What follows
   * it is the caller's to judge.
   */
  public static JsonValue objectAt(Span text) {
    try (JsonParser json = FACTORY.createParser(text.text())) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw Cursor.syntaxError(text, "expected a JSON object", HELP);
      }
      return read(json, text);
    } catch (JsonProcessingException e) {
      throw JsonErrors.of(e, text.source(), text.start(), HELP);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads the value of any kind with which a text starts. An error has the given help. */
  public static JsonValue at(Span text, String help) {
    try (JsonParser json = FACTORY.createParser(text.text())) {
      if (json.nextToken() == null) {
        throw Cursor.syntaxError(text, "expected a JSON value", help);
      }
      return read(json, text);
    } catch (JsonProcessingException e) {
      throw JsonErrors.of(e, text.source(), text.start(), help);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a source that is one array and nothing else. An error has the given help. */
  public static JsonValue array(Source source, String help) {
    Span all = new Span(source, 0, source.text().length());
    try (JsonParser json = FACTORY.createParser(source.text())) {
      if (json.nextToken() != JsonToken.START_ARRAY) {
        throw Cursor.syntaxError(Span.startOf(source), "expected a JSON array", help);
      }
      JsonValue array = read(json, all);
      Span rest = new Span(source, array.span.end(), all.end());
      if (!rest.text().isBlank()) {
        throw Cursor.syntaxError(rest, "expected nothing after the array", help);
      }
      return array;
    } catch (JsonProcessingException e) {
      throw JsonErrors.of(e, source, 0, help);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a source that is one object and nothing else. */
  public static JsonValue object(Source source) {
    JsonValue plain = PlainJsonScanner.object(source);
    return plain == null ? objectByJackson(source) : plain;
  }

  static JsonValue objectByJackson(Source source) {
    int end = source.text().length();
    JsonValue object = objectAt(new Span(source, 0, end));
    Span rest = new Span(source, object.span.end(), end);
    if (!rest.text().isBlank()) {
      throw Cursor.syntaxError(rest, "expected nothing after the object", HELP);
    }
    return object;
  }

  /**
   * Reads a source that is one JSON value of any kind. Any other text, unless it starts as an
   * object does, is a string.
   */
  public static JsonValue orText(Source source) {
    Span all = new Span(source, 0, source.text().length());
    if (source.text().stripLeading().startsWith("{")) {
      return object(source);
    }
    try (JsonParser json = FACTORY.createParser(source.text())) {
      JsonValue value = json.nextToken() == null ? null : read(json, all);
      if (value != null && json.nextToken() == null) {
        return value;
      }
    } catch (IOException notJson) {
      // It is taken as it is.
    }
    return new JsonValue(source.text().strip(), all);
  }

  private static JsonValue read(JsonParser json, Span text) throws IOException {
    int start = text.start() + (int) json.currentTokenLocation().getCharOffset();
    Object content =
        switch (json.currentToken()) {
          case START_OBJECT -> members(json, text);
          case START_ARRAY -> items(json, text);
          case VALUE_STRING -> json.getText();
          case VALUE_NUMBER_INT ->
              json.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                  ? (Object) json.getDoubleValue()
                  : (Object) json.getLongValue();
          case VALUE_NUMBER_FLOAT -> json.getDoubleValue();
          case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
          default -> null;
        };
    return new JsonValue(
        content,
        new Span(
            text.source(), start, text.start() + (int) json.currentLocation().getCharOffset()));
  }

  private static Members members(JsonParser json, Span text) throws IOException {
    Map<String, JsonValue> fields = new LinkedHashMap<>();
    while (json.nextValue() != JsonToken.END_OBJECT) {
      String name = json.currentName();
      JsonValue value = read(json, text);
      if (fields.put(name, value) != null) {
        throw Cursor.syntaxError(
            value.span,
            "the field " + Prose.shortened(name, 60) + " is given twice",
            "keep one of the two");
      }
    }
    return new Members(fields);
  }

  private static Items items(JsonParser json, Span text) throws IOException {
    List<JsonValue> items = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      items.add(read(json, text));
    }
    return new Items(items);
  }

  public boolean isObject() {
    return content instanceof Members;
  }

  /** Returns the fields, of which only an object has any. */
  public Map<String, JsonValue> fields() {
    return content instanceof Members members ? members.fields : Map.of();
  }

  public DiagnosticException refuse(String message, String help) {
    return new DiagnosticException(Diagnostic.error("json", span, message, help));
  }

  /** Returns a field, unless it is missing or null. */
  public Optional<JsonValue> field(String name) {
    return Optional.ofNullable(fields().get(name)).filter(value -> value.content != null);
  }

  /** Returns this object, which may have no other fields than some. */
  public JsonValue allowing(String... names) {
    List<String> known = List.of(names);
    members()
        .forEach(
            (name, value) -> {
              if (!known.contains(name)) {
                throw value.refuse(
                    "there is no field " + Prose.shortened(name, 60) + " here",
                    Spelling.suggest(name, known, "the fields are " + Prose.list(known, "and")));
              }
            });
    return this;
  }

  public JsonValue required(String name) {
    return field(name).orElseThrow(() -> refuse("this lacks the field " + name, "add it"));
  }

  public String string() {
    if (content instanceof String text) {
      return text;
    }
    throw refuse("expected a string", "put it in quotes");
  }

  public long whole() {
    if (content instanceof Long number) {
      return number;
    }
    throw refuse("expected a whole number", "write one, with no quotes");
  }

  /** Returns a field that is true or false, and false if it is missing. */
  public boolean flag(String name) {
    JsonValue value = field(name).orElse(null);
    if (value != null && !(value.content instanceof Boolean)) {
      throw value.refuse("expected true or false", "write one of them, with no quotes");
    }
    return value != null && Boolean.TRUE.equals(value.content);
  }

  public Optional<String> string(String name) {
    return field(name).map(JsonValue::string);
  }

  public Map<String, JsonValue> members() {
    if (content instanceof Members) {
      return fields();
    }
    throw refuse("expected an object", "write its fields in braces");
  }

  /** Returns the fields of a field, which has none if it is missing. */
  public Map<String, JsonValue> members(String name) {
    return field(name).map(JsonValue::members).orElse(Map.of());
  }

  public List<JsonValue> items() {
    if (content instanceof Items array) {
      return array.items;
    }
    throw refuse("expected an array", "put its items in square brackets");
  }

  /** Returns the items of a field, which has none if it is missing. */
  public List<JsonValue> items(String name) {
    return field(name).map(JsonValue::items).orElse(List.of());
  }

  public List<String> strings(String name) {
    return items(name).stream().map(JsonValue::string).toList();
  }

  /** Tells whether this equals another value, but for fields that only this has. 2 equals 2.0. */
  public boolean includes(JsonValue part) {
    if (content instanceof Members && part.content instanceof Members wanted) {
      return wanted.fields.entrySet().stream()
          .allMatch(
              field ->
                  fields().containsKey(field.getKey())
                      && fields().get(field.getKey()).includes(field.getValue()));
    } else if (content instanceof Items these && part.content instanceof Items those) {
      return these.items.size() == those.items.size()
          && IntStream.range(0, these.items.size())
              .allMatch(i -> these.items.get(i).includes(those.items.get(i)));
    } else if (content instanceof Number a
        && part.content instanceof Number b
        && (a instanceof Double || b instanceof Double)) {
      return a.doubleValue() == b.doubleValue();
    }
    return Objects.equals(content, part.content);
  }
}
