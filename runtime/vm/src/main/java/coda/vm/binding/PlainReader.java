package coda.vm.binding;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.Constant;
import coda.support.Prose;
import coda.vm.json.JsonValue;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads data whose Coda type is not at hand, such as the rows of answers or the JSON of an event.
 * The Java class alone directs it. Each public method throws {@link DiagnosticException} at what
 * does not fit.
 */
public final class PlainReader {
  private PlainReader() {}

  /** Reads the JSON of an event. */
  public static <T> T event(String name, JsonValue json, Class<T> type) {
    try {
      return type.cast(requireNonNull(read(json, JavaType.of(type))));
    } catch (Mismatch mismatch) {
      throw mismatch.at("bad-value", name, json.span());
    }
  }

  /** Reads each row as a record or, if there is one variable, as its value. */
  @SuppressWarnings("unchecked") // Class.cast would refuse the box of a primitive class.
  public static <T> List<T> rows(List<String> variables, List<List<Object>> rows, Class<T> type) {
    try {
      return (List<T>) row(variables, JavaType.of(type)).convertAll(rows);
    } catch (Mismatch mismatch) {
      String text = String.join(", ", variables);
      throw mismatch.at(
          "bad-value", "answers", new Span(new Source("<answers>", text), 0, text.length()));
    }
  }

  private static Converter row(List<String> variables, JavaType type) {
    if (!type.raw().isRecord()) {
      if (variables.size() != 1) {
        throw new Mismatch(
            "the goal has " + Prose.count(variables.size(), "variable") + ", but Java has " + type,
            "use a record");
      }
      Converter only = scalar(type);
      return row -> only.convert(((List<?>) requireNonNull(row)).get(0));
    }
    JavaRecord record = JavaRecord.of(type);
    int[] columns = columns(record.names, variables);
    Converter[] parts = new Converter[columns.length];
    Arrays.setAll(
        parts, i -> Mismatch.within(record.step(i), () -> scalar(record.typeOf(i, type))));
    return row -> {
      @Nullable Object[] values = new Object[parts.length];
      Arrays.setAll(
          values,
          i -> parts[i].convertAt(record.step(i), ((List<?>) requireNonNull(row)).get(columns[i])));
      return record.make(values);
    };
  }

  /** Components go by position if they are as many as the variables, and no name says otherwise. */
  private static int[] columns(List<String> names, List<String> variables) {
    int[] named = names.stream().mapToInt(name -> LooseNames.indexOf(name, variables)).toArray();
    boolean inOrder =
        named.length == variables.size()
            && IntStream.range(0, named.length).allMatch(i -> named[i] < 0 || named[i] == i);
    return inOrder
        ? IntStream.range(0, named.length).toArray()
        : names.stream()
            .mapToInt(name -> LooseNames.require(name, variables, "the goal has no variable"))
            .toArray();
  }

  /** Returns the converter to a class from a number, a string or a bool. */
  static Converter scalar(JavaType type) {
    if (type.is(Long.class)) {
      return value -> value instanceof Long ? value : whole(value, "a long");
    } else if (type.is(Integer.class)) {
      return PlainReader::toInt;
    } else if (type.is(Double.class) || type.is(Float.class)) {
      return value -> real(value, type.is(Float.class));
    } else if (type.is(BigDecimal.class)) {
      return value -> Constant.of(instance(Number.class, value)).toDecimal();
    } else if (type.raw().isEnum()) {
      Map<Object, Object> byWord = new HashMap<>();
      type.cases()
          .forEach(
              each ->
                  byWord.put(
                      each.name().toLowerCase(Locale.ROOT), requireNonNull(each.constant())));
      return value ->
          byWord.containsKey(value)
              ? byWord.get(value)
              : type.caseNamed((String) instance(String.class, value)).constant();
    } else if (type.is(String.class) || type.is(Boolean.class) || type.is(Object.class)) {
      return value -> instance(type.raw(), value);
    }
    throw new Mismatch(
        "no value can be read as " + type, "use String, an enum, long, int or double");
  }

  private static Object instance(Class<?> type, @Nullable Object value) {
    if (value == null || !type.isInstance(value)) {
      throw Mismatch.expected("a " + type.getSimpleName(), value);
    }
    return value;
  }

  private static long whole(@Nullable Object value, String expected) {
    if (value instanceof Number && Constant.of(value) instanceof Constant.Int whole) {
      return whole.value();
    }
    throw Mismatch.expected(expected, value);
  }

  private static Object toInt(@Nullable Object value) {
    long whole = value instanceof Long known ? known : whole(value, "an int");
    if (whole != (int) whole) {
      throw new Mismatch(whole + " does not fit in Java's int", "use long");
    }
    return (int) whole;
  }

  private static Object real(@Nullable Object value, boolean narrow) {
    Number number = (Number) instance(Number.class, value);
    Number real = narrow ? (Number) number.floatValue() : (Number) number.doubleValue();
    if (!Double.isFinite(real.doubleValue())) {
      throw Mismatch.expected(
          "a number in the range of Java's " + (narrow ? "float" : "double"), value);
    }
    return real;
  }

  private static @Nullable Object read(JsonValue json, JavaType type) {
    Object content = json.content();
    if (type.is(Optional.class)) {
      // Only an option of an option writes its Some.
      JsonValue item =
          type.argument(0).is(Optional.class) ? json.fields().getOrDefault("Some", json) : json;
      return content == null ? Optional.empty() : Optional.ofNullable(read(item, type.argument(0)));
    } else if (content instanceof JsonValue.Items array
        && (type.is(List.class) || type.is(Object.class))) {
      Converter item = each -> read((JsonValue) requireNonNull(each), type.argument(0));
      return item.convertAll(array.items());
    } else if (json.isObject() && (type.is(Map.class) || type.is(Object.class))) {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      json.fields()
          .forEach((label, field) -> map.put(label, readAt("." + label, field, type.argument(1))));
      return Collections.unmodifiableMap(map);
    } else if (type.is(Object.class)) {
      return content;
    } else if (type.raw().isRecord()) {
      return record(json, type);
    } else if (type.raw().isInterface() && type.raw().isSealed()) {
      return variant(json, type);
    } else if (type.is(List.class) || type.is(Map.class)) {
      throw Mismatch.expected("a " + type, read(json, JavaType.OBJECT));
    }
    return scalar(type).convert(read(json, JavaType.OBJECT));
  }

  private static @Nullable Object readAt(String step, JsonValue json, JavaType type) {
    try {
      return read(json, type);
    } catch (Mismatch mismatch) {
      throw mismatch.under(step);
    }
  }

  private static Object record(JsonValue json, JavaType type) {
    JavaRecord record = JavaRecord.of(type);
    if (json.content() instanceof JsonValue.Items tuple && tuple.items().size() == record.size()) {
      return make(type, tuple.items());
    } else if (!json.isObject()) {
      throw Mismatch.expected("a " + type, read(json, JavaType.OBJECT));
    }
    List<String> labels = List.copyOf(json.fields().keySet());
    List<JsonValue> fields = List.copyOf(json.fields().values());
    return make(
        type,
        record.names.stream()
            .map(name -> fields.get(LooseNames.require(name, labels, "Coda's record has no field")))
            .toList());
  }

  private static Object make(JavaType type, List<JsonValue> parts) {
    JavaRecord record = JavaRecord.of(type);
    @Nullable Object[] values = new Object[parts.size()];
    Arrays.setAll(values, i -> readAt(record.step(i), parts.get(i), record.typeOf(i, type)));
    return record.make(values);
  }

  /** A constructor is its name, or an object from its name to what it holds. */
  private static Object variant(JsonValue json, JavaType type) {
    if (json.content() instanceof String name) {
      JavaType.Case match = type.caseNamed(name);
      if (match.constant() != null) {
        return match.constant();
      } else if (JavaRecord.of(match.type()).size() == 0) {
        return make(match.type(), List.of());
      }
    } else if (json.fields().size() == 1) {
      Map.Entry<String, JsonValue> only = json.fields().entrySet().iterator().next();
      JavaType.Case match = type.caseNamed(only.getKey());
      if (match.constant() == null) {
        List<String> names = JavaRecord.of(match.type()).names;
        List<String> labels = List.copyOf(only.getValue().fields().keySet());
        boolean wraps = names.size() == 1 && LooseNames.indexOf(names.get(0), labels) < 0;
        return wraps
            ? make(match.type(), List.of(only.getValue()))
            : record(only.getValue(), match.type());
      }
    }
    throw Mismatch.expected("a case of " + type, read(json, JavaType.OBJECT));
  }
}
