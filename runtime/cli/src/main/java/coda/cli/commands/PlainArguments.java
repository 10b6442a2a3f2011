package coda.cli.commands;

import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads an ordinary, correct command line without picocli, whose start takes longer than a small
 * command's work. It knows switches, and options and parameters that are strings or enums. All else
 * is left to picocli: help, mistakes, converters and rarer spellings.
 */
public final class PlainArguments {
  private PlainArguments() {}

  /**
   * Runs a command and returns its exit code. If the arguments are not plain, it returns none, and
   * the command must be thrown away.
   *
   * @param name what messages call the command
   */
  public static OptionalInt run(String name, Object command, List<String> arguments) {
    return command instanceof Subcommand subcommand && bind(subcommand, arguments)
        ? OptionalInt.of(subcommand.callAs(name))
        : OptionalInt.empty();
  }

  /** Sets the fields of a command as picocli would, and tells whether it could. */
  static boolean bind(Object command, List<String> arguments) {
    List<ArgumentField> fields = ArgumentField.allOf(command);
    IdentityHashMap<ArgumentField, List<String>> options = new IdentityHashMap<>();
    List<String> positional = new ArrayList<>();
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String argument = rest.next();
      if (isValue(argument)) {
        positional.add(argument);
        continue;
      }
      ArgumentField option = named(argument, fields);
      if (option == null) {
        return false;
      }
      String value =
          option.field().getType() == boolean.class ? "true" : rest.hasNext() ? rest.next() : "";
      if (!isValue(value)) {
        return false;
      }
      options.computeIfAbsent(option, given -> new ArrayList<>()).add(value);
    }
    int parameters = 0;
    for (ArgumentField field : fields) {
      boolean isParameter = field.names().isEmpty();
      parameters += isParameter ? 1 : 0;
      if (!assign(field, isParameter ? positional : options.getOrDefault(field, List.of()))) {
        return false;
      }
    }
    return parameters == 1 || (parameters == 0 && positional.isEmpty());
  }

  private static boolean isValue(String argument) {
    return argument.equals("-") || !(argument.isEmpty() || argument.startsWith("-"));
  }

  private static @Nullable ArgumentField named(String name, List<ArgumentField> fields) {
    for (ArgumentField field : fields) {
      if (field.names().contains(name)) {
        return field;
      }
    }
    return null;
  }

  private static boolean assign(ArgumentField target, List<String> values) {
    boolean isParameter = target.names().isEmpty();
    Map<String, Object> settings = target.settings();
    if (values.isEmpty()) {
      return isParameter
          ? settings.equals(Map.of("arity", "0..1")) || settings.equals(Map.of("arity", "0..*"))
          : Set.of("converter").containsAll(settings.keySet());
    }
    boolean isPlain =
        settings.isEmpty()
            || (isParameter
                && settings.keySet().equals(Set.of("arity"))
                && Set.of("0..1", "0..*", "1..*").contains(settings.get("arity")));
    Object value = isPlain ? convert(target, values) : null;
    if (value != null) {
      target.set(value);
    }
    return value != null;
  }

  private static @Nullable Object convert(ArgumentField target, List<String> values) {
    Class<?> type = target.field().getType();
    if (type == List.class) {
      return target.field().getGenericType() instanceof ParameterizedType list
              && list.getActualTypeArguments()[0] == String.class
          ? values
          : null;
    } else if (values.size() > 1) {
      return null;
    } else if (type.isEnum()) {
      for (Object constant : type.getEnumConstants()) {
        if (((Enum<?>) constant).name().equalsIgnoreCase(values.get(0))) {
          return constant;
        }
      }
    }
    return type == String.class ? values.get(0) : type == boolean.class ? Boolean.TRUE : null;
  }
}
