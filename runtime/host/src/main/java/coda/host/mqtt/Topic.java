package coda.host.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.syntax.Constant;
import coda.host.template.FieldValues;
import coda.host.template.TextTemplate;
import coda.host.template.UnfitValueException;
import coda.support.Prose;
import coda.vm.json.JsonValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A topic with variables. {@code zigbee2mqtt/{Room}_window} matches {@code
 * zigbee2mqtt/hall_window}, and binds {@code Room} to {@code hall}.
 */
record Topic(List<TextTemplate> levels) {
  private static final TextTemplate ANY = TextTemplate.of("+");
  private static final int MAX_BYTES = 65_535;

  /** Mosquitto hangs up on a topic with more. */
  private static final int MAX_LEVELS = 200;

  /** Below a device's topic, these levels carry its commands and its availability. */
  private static final Set<String> NOT_REPORTS = Set.of("set", "get", "availability");

  /** Reads a topic to listen on, or throws {@link DiagnosticException}. */
  static Topic of(JsonValue written) {
    Topic topic = read(written);
    if (!topic.variables().stream().allMatch(name -> Character.isUpperCase(name.charAt(0)))) {
      throw written.refuse("a variable here starts with a capital", "write it as in `{Room}`");
    }
    if (topic.variables().stream().anyMatch(name -> name.contains("."))) {
      throw written.refuse("a variable here is one word", "write it as in `{Room}`");
    }
    if (topic.levels.stream().anyMatch(Topic::hasAdjacentVariables)) {
      throw written.refuse(
          "nothing says where one of these variables ends", "put some text between the two");
    }
    return topic;
  }

  /** Reads a topic to publish to, or throws {@link DiagnosticException}. */
  static Topic toPublish(JsonValue written) {
    Topic topic = read(written);
    if (topic.levels.contains(ANY)) {
      throw written.refuse(
          "a message is published to one topic", "write this level out, or as a `{variable}`");
    }
    return topic;
  }

  /** Refuses what a broker may hang up on. */
  private static Topic read(JsonValue written) {
    String text = written.string();
    List<TextTemplate> levels = Stream.of(text.split("/", -1)).map(TextTemplate::of).toList();
    if (text.isEmpty()
        || levels.stream()
            .anyMatch(level -> !level.equals(ANY) && !level.fill(name -> "").matches("[^+#{}]*"))) {
      throw written.refuse(
          "this is not a topic",
          "write levels between `/`; `{Name}` stands for any text in a level, and `+` for a whole one");
    }
    OptionalInt forbidden = text.codePoints().filter(Topic::isForbidden).findFirst();
    if (forbidden.isPresent()) {
      throw written.refuse(
          "a topic may not hold the character U+%04X".formatted(forbidden.getAsInt()),
          "take it out; brokers hang up on it");
    }
    if (text.getBytes(UTF_8).length > MAX_BYTES || levels.size() > MAX_LEVELS) {
      throw written.refuse(
          "this topic is past the limit of "
              + Prose.count(MAX_BYTES, "byte")
              + " or "
              + Prose.count(MAX_LEVELS, "level"),
          "shorten it");
    }
    return new Topic(levels);
  }

  /** Control characters, halves of surrogate pairs and Unicode's non-characters. */
  private static boolean isForbidden(int c) {
    return Character.isISOControl(c)
        || Character.getType(c) == Character.SURROGATE
        || (c >= 0xFDD0 && c <= 0xFDEF)
        || (c & 0xFFFE) == 0xFFFE;
  }

  private static boolean hasAdjacentVariables(TextTemplate level) {
    int count = level.variables().size();
    return count > 1 && level.literals().subList(1, count).contains("");
  }

  private static boolean isWildcard(TextTemplate level) {
    return level.isVariable() || level.equals(ANY);
  }

  Set<String> variables() {
    return levels.stream().flatMap(level -> level.variables().stream()).collect(Collectors.toSet());
  }

  String filter() {
    return fill(Map.of());
  }

  /** Puts values in place of variables. A level that lacks one becomes {@code +}. */
  String fill(Map<String, Constant> values) {
    return levels.stream()
        .map(
            level ->
                values.keySet().containsAll(level.variables())
                    ? level.fill(name -> requireNonNull(values.get(name)).unquoted())
                    : "+")
        .collect(Collectors.joining("/"));
  }

  /**
   * Returns the topic to publish to. A value stays within its level, so that an app cannot reach a
   * topic that the mapping does not name.
   *
   * @throws UnfitValueException if a value would not
   */
  String fill(FieldValues values) {
    String topic =
        levels.stream()
            .map(level -> level.fill(name -> withinLevel(name, values.text(name))))
            .collect(Collectors.joining("/"));
    if (topic.startsWith("$") && !levels.get(0).literals().get(0).startsWith("$")) {
      throw UnfitValueException.of("topic", topic, "one of the broker's own");
    }
    if (topic.getBytes(UTF_8).length > MAX_BYTES) {
      throw new UnfitValueException(
          "its topic is past the limit of " + Prose.count(MAX_BYTES, "byte"));
    }
    return topic;
  }

  private static String withinLevel(String variable, String value) {
    if (value.isEmpty()
        || value.codePoints().anyMatch(c -> c == '/' || c == '+' || c == '#' || isForbidden(c))) {
      throw UnfitValueException.of(variable, value, "a level of a topic");
    }
    return value;
  }

  /** Returns the value of each variable, if a topic matches. */
  Optional<Map<String, Constant>> match(String topic) {
    String[] found = topic.split("/", -1);
    if (found.length != levels.size()) {
      return Optional.empty();
    }
    Map<String, Constant> values = new HashMap<>();
    for (int i = 0; i < found.length; i++) {
      TextTemplate level = levels.get(i);
      if (level.isVariable()) {
        values.put(level.variables().get(0), Constant.of(found[i]));
      } else if (!level.equals(ANY)) {
        Optional<Map<String, String>> parts = level.match(found[i]);
        if (parts.isEmpty()) {
          return Optional.empty();
        }
        parts.get().forEach((name, text) -> values.put(name, Constant.of(text)));
      }
    }
    return Optional.of(values);
  }

  /** Tells whether a topic matches, and no wildcard stands for a level such as {@code set}. */
  boolean matchesReport(String topic) {
    String[] found = topic.split("/", -1);
    return match(topic).isPresent()
        && IntStream.range(1, found.length)
            .noneMatch(i -> isWildcard(levels.get(i)) && NOT_REPORTS.contains(found[i]));
  }
}
