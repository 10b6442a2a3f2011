package coda.host.template;

import coda.vm.json.JsonValue;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The payload of a message or the body of a request. A string is sent as plain text. Anything else
 * is JSON of any depth, in which a string that is just {@code "{name}"} stands for that field's
 * value, of whatever type.
 */
public final class BodyTemplate {
  /** A part of the body. It gives its text, or nothing if it is left out. */
  private interface Part {
    Optional<String> fill(FieldValues values);
  }

  private final Function<JsonValue, TextTemplate> reader;
  private final boolean omitsNone;
  private final Set<String> variables = new LinkedHashSet<>();
  private final @Nullable TextTemplate plainText;
  private final @Nullable Part root;

  /**
   * Reads one field of an object, and its field {@code omit_none}.
   *
   * @param reader reads each string of the body
   */
  public BodyTemplate(JsonValue owner, String field, Function<JsonValue, TextTemplate> reader) {
    this.reader = reader;
    this.omitsNone = MappingFields.flag(owner, "omit_none");
    JsonValue written = owner.field(field).orElse(null);
    this.plainText = written != null && written.content() instanceof String ? read(written) : null;
    this.root = written == null || plainText != null ? null : json(written);
  }

  private TextTemplate read(JsonValue written) {
    TextTemplate text = reader.apply(written);
    variables.addAll(text.variables());
    return text;
  }

  private Part json(JsonValue written) {
    if (written.content() instanceof String) {
      return string(read(written));
    } else if (written.content() instanceof JsonValue.Items array) {
      return joined(array.items().stream().map(this::json).toList(), "[", "]");
    } else if (written.fields().isEmpty()) {
      return values -> Optional.of(written.span().text());
    }
    List<Part> members = new ArrayList<>();
    written.fields().forEach((name, value) -> members.add(member(name, json(value))));
    return joined(members, "{", "}");
  }

  private Part string(TextTemplate text) {
    if (!text.isVariable()) {
      return values -> Optional.of(FieldValues.quote(text.fill(values::text)));
    }
    return values ->
        Optional.of(values.get(text.variables().get(0)))
            .filter(value -> !omitsNone || value.content() != null)
            .map(value -> FieldValues.jsonOf(value, omitsNone));
  }

  private static Part member(String name, Part value) {
    return values -> value.fill(values).map(json -> FieldValues.quote(name) + ":" + json);
  }

  /** A record or a list whose parts are all left out is left out too. */
  private static Part joined(List<Part> parts, String open, String close) {
    return values -> {
      List<String> filled = parts.stream().flatMap(part -> part.fill(values).stream()).toList();
      return filled.isEmpty() && !parts.isEmpty()
          ? Optional.empty()
          : Optional.of(open + String.join(",", filled) + close);
    };
  }

  public Set<String> variables() {
    return variables;
  }

  /** Tells whether an event is sent as it was emitted. */
  public boolean isVerbatim() {
    return root == null && plainText == null && !omitsNone;
  }

  public boolean isPlainText() {
    return plainText != null;
  }

  /**
   * Returns the body, or throws {@link UnfitValueException}. If none was written, it is an object
   * of the fields that the address has not used.
   *
   * @param escape is applied to each value in plain text
   */
  public String fill(
      FieldValues values, Collection<String> inAddress, UnaryOperator<String> escape) {
    if (plainText != null) {
      return plainText.fill(name -> escape.apply(values.text(name)));
    }
    return root == null
        ? values.without(inAddress).toJson(omitsNone)
        : root.fill(values).orElse("{}");
  }
}
