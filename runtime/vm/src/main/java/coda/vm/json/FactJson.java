package coda.vm.json;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.host.FactChange;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.TypedData;
import coda.support.text.Cursor;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Reads facts and the parameters of goals from JSON, without the parser: {@code ["plan", "pro"]} is
 * {@code plan(pro)}. Each method throws {@link DiagnosticException} at what is malformed.
 */
public final class FactJson {
  private static final String HELP = "write a predicate and its values, as in [\"battery\", 15]";

  private FactJson() {}

  /** Reads an array of a predicate's name and its values. */
  public static Fact fact(JsonValue json) {
    if (!(json.content() instanceof JsonValue.Items array) || array.items().isEmpty()) {
      throw json.refuse("expected a fact", HELP);
    }
    JsonValue name = array.items().get(0);
    List<Constant> values = array.items().stream().skip(1).map(FactJson::constant).toList();
    if (!(name.content() instanceof String text)) {
      throw name.refuse("expected the name of a predicate", HELP);
    }
    try {
      return new Fact(TypedData.predicate(text, values.size()), values);
    } catch (IllegalArgumentException e) {
      throw name.refuse(String.valueOf(e.getMessage()), TypedData.NAME_HELP);
    }
  }

  /** Reads the fields {@code retract} and {@code tell}, whose items are typed facts or texts. */
  public static FactChange change(JsonValue object) {
    return new FactChange(atoms(object.items("retract"), true), atoms(object.items("tell"), false));
  }

  private static List<Atom> atoms(List<JsonValue> items, boolean allowsWildcards) {
    return items.stream()
        .flatMap(
            item ->
                item.content() instanceof String text
                    ? FactChange.atoms(List.of(text), allowsWildcards).stream()
                    : Stream.of(Atom.of(fact(item), item.span())))
        .toList();
  }

  /** Reads the field {@code parameters}, if there is one. */
  public static Map<String, Object> parameters(JsonValue object) {
    Map<String, Object> values = new LinkedHashMap<>();
    object.members("parameters").forEach((name, json) -> values.put(name, value(json)));
    return values;
  }

  private static Constant constant(JsonValue json) {
    return Constant.of(value(json));
  }

  /**
   * A number is read from its digits, so that an int which is too large is refused, not rounded.
   */
  private static Object value(JsonValue json) {
    Object content = json.content();
    if (content instanceof Number) {
      return content instanceof Long ? content : Cursor.valueOf(json.span().text(), json.span());
    } else if (!(content instanceof String text)) {
      throw json.refuse(
          "expected a string or a number", "for what is false or unknown, leave the fact out");
    } else if (!TypedData.isWellFormed(text)) {
      throw json.refuse(
          "the string has half of a surrogate pair", "cut strings between code points");
    }
    return requireNonNull(content);
  }
}
