package coda.host.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.Prose;
import coda.support.text.SourceFiles;
import coda.vm.json.JsonValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The payload of a device's message, as JSON.
 *
 * <p>Firmware often sends JSON that is not quite valid, such as {@code {"leak": true, "celsius":
 * NaN}} or a string in Latin-1. Each such value is replaced by {@code null}, so that the other
 * fields can be used. It is an error only if the mapping reads that field.
 *
 * @param defects what the device sent for each replaced value, by the offset of its {@code null}
 */
record Payload(JsonValue json, Map<Integer, Span> defects) {
  static final int MAX_MEGABYTES = 1;

  /** What an invalid byte is decoded as. */
  private static final char REPLACEMENT = '\uFFFD';

  /**
   * A string, with its colon if it names a field; or a word that C or Python prints for a float.
   */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<string>\"(?:[^\"\\\\]++|\\\\.)*+\"?)(?<colon>\\s*+:)?|[+-]?\\b(?i:nan|inf(?:inity)?)\\b");

  /**
   * Reads a payload. Text that is not JSON, and does not start as an object, is one string.
   *
   * @throws DiagnosticException if it is too large, is not text, or is a malformed object
   */
  static Payload of(Received message) {
    checkSize(message);
    JsonValue json;
    try {
      json = JsonValue.orText(SourceFiles.decode(message.topic(), message.payload().getBytes()));
    } catch (DiagnosticException e) {
      return repair(message).orElseThrow(() -> e);
    }
    Payload plain = new Payload(json, Map.of());
    boolean mayBeArray = json.content() instanceof String text && text.startsWith("[");
    return mayBeArray ? repair(message).orElse(plain) : plain;
  }

  private static void checkSize(Received message) {
    if (message.size() > MAX_MEGABYTES << 20) {
      throw new DiagnosticException(
          Diagnostic.limit(
              "too-large",
              Span.startOf(new Source(message.topic(), "")),
              "this message of "
                  + Prose.count(message.size(), "byte")
                  + " is larger than the limit of "
                  + MAX_MEGABYTES
                  + " MB",
              "send less, or leave this topic out of the mapping"));
    }
  }

  /** Returns the payload without its invalid values, if that makes it an object or an array. */
  private static Optional<Payload> repair(Received message) {
    Source original = new Source(message.topic(), message.payload().toString(UTF_8));
    StringBuilder repaired = new StringBuilder();
    Map<Integer, Span> defects = new HashMap<>();
    Matcher token = TOKEN.matcher(original.text());
    while (token.find()) {
      String string = token.group("string");
      if (string == null || (token.group("colon") == null && string.indexOf(REPLACEMENT) >= 0)) {
        token.appendReplacement(repaired, "null");
        defects.put(
            repaired.length() - "null".length(), new Span(original, token.start(), token.end()));
      }
    }
    try {
      JsonValue json =
          JsonValue.orText(new Source(message.topic(), token.appendTail(repaired).toString()));
      boolean hasParts = !json.fields().isEmpty() || json.content() instanceof JsonValue.Items;
      return hasParts ? Optional.of(new Payload(json, defects)) : Optional.empty();
    } catch (DiagnosticException stillMalformed) {
      return Optional.empty();
    }
  }

  /** Returns the steps of a path such as {@code color.x}. The empty one is the whole payload. */
  static List<String> path(String written) {
    return written.isEmpty() ? List.of() : List.of(written.split("\\.", -1));
  }

  /**
   * Returns the value at a path of field names and array indexes, unless it is missing or null.
   *
   * @throws DiagnosticException if the device sent an invalid value there
   */
  Optional<JsonValue> at(List<String> path) {
    Optional<JsonValue> value = Optional.of(json);
    for (String step : path) {
      value = value.flatMap(parent -> child(parent, step));
    }
    Span defect = value.map(found -> defects.get(found.span().start())).orElse(null);
    if (defect != null) {
      throw new DiagnosticException(
          defect.text().indexOf(REPLACEMENT) >= 0
              ? Diagnostic.error(
                  "encoding",
                  defect,
                  "this is not valid UTF-8",
                  "the device may use a legacy encoding such as Latin-1; have it send UTF-8")
              : Diagnostic.error(
                  "json",
                  defect,
                  "a fact cannot hold this value",
                  "have the device send null, or leave the field out, when it has no reading"));
    }
    return value.filter(found -> found.content() != null);
  }

  private static Optional<JsonValue> child(JsonValue parent, String step) {
    return parent.content() instanceof JsonValue.Items array && step.matches("\\d{1,6}")
        ? array.items().stream().skip(Long.parseLong(step)).findFirst()
        : Optional.ofNullable(parent.fields().get(step));
  }
}
