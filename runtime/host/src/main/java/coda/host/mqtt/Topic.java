package coda.host.mqtt;

import static java.util.stream.Collectors.joining;

import coda.context.syntax.Constant;
import coda.vm.json.JsonValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A topic filter in which a level {@code {Name}} stands for any one, and names it. */
record Topic(List<String> levels) {
  private static final String VARIABLE = "\\{[A-Z]\\w*\\}";

  static Topic of(JsonValue written) {
    List<String> levels = List.of(written.string().split("/", -1));
    if (written.string().isEmpty()
        || levels.stream().anyMatch(level -> !level.matches(VARIABLE + "|\\+|[^+#{}\\x00]*"))) {
      throw written.refuse(
          "this is not a topic",
          "write levels between `/`; a whole level may be `{Name}` or `+`, which stand for any");
    }
    return new Topic(levels);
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
    return levels.stream().map(level -> isVariable(level) ? "+" : level).collect(joining("/"));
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
