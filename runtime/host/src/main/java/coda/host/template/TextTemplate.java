package coda.host.template;

import coda.vm.json.JsonValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Text with variables, such as {@code {Room}_motion}. One may be a path into a record: {@code
 * {at.room}}.
 *
 * @param literals the text before each variable, and that after the last
 */
public record TextTemplate(List<String> literals, List<String> variables) {
  private static final Pattern VARIABLE =
      Pattern.compile("\\{(?<name>[\\p{L}_][\\p{L}\\w]*+(?:\\.[\\p{L}_][\\p{L}\\w]*+)*+)\\}");
  private static final Pattern VARIABLE_OR_SECRET =
      Pattern.compile("\\$\\{(?<secret>\\w+)\\}|" + VARIABLE);

  public static TextTemplate of(String text) {
    List<String> variables = VARIABLE.matcher(text).results().map(found -> found.group(1)).toList();
    return new TextTemplate(List.of(VARIABLE.split(text, -1)), variables);
  }

  /**
   * Reads a template in which <code>${NAME}</code> is a variable of the environment. Its value
   * becomes literal text.
   */
  public static TextTemplate of(JsonValue written, Map<String, String> environment) {
    List<String> literals = new ArrayList<>();
    List<String> variables = new ArrayList<>();
    StringBuilder literal = new StringBuilder();
    Matcher found = VARIABLE_OR_SECRET.matcher(written.string());
    while (found.find()) {
      found.appendReplacement(literal, "");
      String secret = found.group("secret");
      if (secret == null) {
        literals.add(literal.toString());
        literal.setLength(0);
        variables.add(found.group("name"));
      } else if (environment.getOrDefault(secret, "").isEmpty()) {
        throw written.refuse(
            "the environment has no " + secret,
            "set it before the host starts; a field of the event is written with no `$`");
      } else {
        literal.append(environment.get(secret));
      }
    }
    literals.add(found.appendTail(literal).toString());
    return new TextTemplate(literals, variables);
  }

  /** Tells whether this is one variable and nothing else. */
  public boolean isVariable() {
    return literals.equals(List.of("", ""));
  }

  /** Puts some text in the place of each variable, given its name. */
  public String fill(Function<String, String> values) {
    StringBuilder text = new StringBuilder(literals.get(0));
    for (int i = 0; i < variables.size(); i++) {
      text.append(values.apply(variables.get(i))).append(literals.get(i + 1));
    }
    return text.toString();
  }

  /**
   * Returns the value of each variable, if some text matches. No value is empty, and the earlier
   * variable takes as much as it can: {@code {Room}_{Kind}} reads {@code living_room_motion} as a
   * user would. Matching from the right gives that with no backtracking.
   */
  public Optional<Map<String, String>> match(String text) {
    if (variables.isEmpty()) {
      return text.equals(literals.get(0)) ? Optional.of(Map.of()) : Optional.empty();
    }
    String last = literals.get(variables.size());
    if (!text.startsWith(literals.get(0)) || !text.endsWith(last)) {
      return Optional.empty();
    }
    Map<String, String> values = new HashMap<>();
    int end = text.length() - last.length();
    for (int i = variables.size() - 1; i >= 0; i--) {
      String before = literals.get(i);
      int at = i == 0 ? 0 : text.lastIndexOf(before, end - 1 - before.length());
      if (at < 0 || at + before.length() >= end) {
        return Optional.empty();
      }
      values.putIfAbsent(variables.get(i), text.substring(at + before.length(), end));
      end = at;
    }
    return Optional.of(values);
  }
}
