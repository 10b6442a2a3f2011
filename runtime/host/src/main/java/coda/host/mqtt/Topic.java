package coda.host.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import coda.context.DiagnosticException;
import coda.context.syntax.Constant;
import coda.support.Prose;
import coda.vm.json.JsonValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A topic filter with variables. {@code zigbee2mqtt/{Room}/window} matches {@code
 * zigbee2mqtt/hall/window}, and binds {@code Room} to {@code hall}.
 */
record Topic(List<String> levels) {
  private static final String VARIABLE = "\\{[A-Z]\\w*\\}";
  private static final int MAX_BYTES = 65_535;

  /** Mosquitto hangs up on a topic with more. */
  private static final int MAX_LEVELS = 200;

  /** Reads a topic, or throws {@link DiagnosticException} if a broker may hang up on it. */
  static Topic of(JsonValue written) {
    String text = written.string();
    List<String> levels = List.of(text.split("/", -1));
    if (text.isEmpty()
        || levels.stream().anyMatch(level -> !level.matches(VARIABLE + "|\\+|[^+#{}]*"))) {
      throw written.refuse(
          "this is not a topic",
          "write levels between `/`; a whole level may be `{Name}` or `+`, which stand for any");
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

  private static boolean isVariable(String level) {
    return level.startsWith("{");
  }

  private static String nameOf(String level) {
    return level.substring(1, level.length() - 1);
  }

  Set<String> variables() {
    return levels.stream().filter(Topic::isVariable).map(Topic::nameOf).collect(Collectors.toSet());
  }

  String filter() {
    return fill(Map.of());
  }

  /** Puts values in place of variables. One that has none becomes {@code +}. */
  String fill(Map<String, Constant> values) {
    return levels.stream()
        .map(
            level ->
                isVariable(level)
                    ? Optional.ofNullable(values.get(nameOf(level)))
                        .map(Constant::unquoted)
                        .orElse("+")
                    : level)
        .collect(Collectors.joining("/"));
  }

  /** Returns the value of each variable, if a topic matches. */
  Optional<Map<String, Constant>> match(String topic) {
    String[] found = topic.split("/", -1);
    Map<String, Constant> values = new HashMap<>();
    for (int i = 0; i < levels.size() && found.length == levels.size(); i++) {
      if (isVariable(levels.get(i))) {
        values.put(nameOf(levels.get(i)), Constant.of(found[i]));
      } else if (!levels.get(i).equals("+") && !levels.get(i).equals(found[i])) {
        return Optional.empty();
      }
    }
    return found.length == levels.size() ? Optional.of(values) : Optional.empty();
  }
}
