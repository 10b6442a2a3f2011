package coda.vm.events;

import coda.context.Diagnostic;
import coda.context.syntax.TypedData;
import coda.lang.code.PlainType;
import coda.lang.code.Symbol;
import coda.support.Prose;
import coda.support.Spelling;
import coda.vm.json.JsonValue;
import coda.vm.values.Cons;
import coda.vm.values.DataValue;
import coda.vm.values.RecordValue;
import coda.vm.values.Values;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decodes JSON as a value of a plain type. An object may have more fields than its record has. */
public final class ValueDecoder {
  private static final DataValue NONE = DataValue.option(Optional.empty());

  private final String subject;
  private final String owner;
  private final Supplier<String> remedy;

  /**
   * Says why a value is not an instance. It has no stack trace and builds its message on demand,
   * since one object may be tried as several events.
   */
  public static final class Misfit extends RuntimeException {
    private final Supplier<Diagnostic> reason;

    Misfit(Supplier<Diagnostic> reason) {
      super(null, null, false, false);
      this.reason = reason;
    }

    public Diagnostic diagnostic() {
      return reason.get();
    }
  }

  /**
   * Takes what errors call the value after "no" and on its own, and the help for one that does not
   * fit.
   */
  public ValueDecoder(String subject, String owner, Supplier<String> remedy) {
    this.subject = subject;
    this.owner = owner;
    this.remedy = remedy;
  }

  /** Returns the value that some JSON stands for, or throws {@link Misfit}. */
  public Object read(JsonValue json, PlainType type) {
    return read(json, type, "");
  }

  /** Takes the labels that lead to the record, each with a dot after it. */
  RecordValue record(JsonValue object, PlainType.Fields record, String prefix) {
    Object[] values = new Object[record.labels().size()];
    for (int i = 0; i < values.length; i++) {
      String label = record.labels().get(i);
      JsonValue field = object.fields().get(label);
      PlainType type = record.types().get(i);
      if (field == null && !(type instanceof PlainType.OptionOf)) {
        throw new Misfit(() -> missing(label, object, record.labels(), prefix));
      }
      values[i] =
          field == null ? NONE : read(field, type, prefix.isEmpty() ? label : prefix + label);
    }
    return new RecordValue(record.labels(), values);
  }

  private Diagnostic missing(String label, JsonValue object, List<String> declared, String prefix) {
    List<String> others =
        object.fields().keySet().stream().filter(name -> !declared.contains(name)).toList();
    return Diagnostic.error(
        "not-an-instance",
        object.span(),
        "this is no " + subject + ": it lacks the field " + prefix + label,
        Spelling.nearest(label, others)
            .map(near -> "is `" + near + "` meant for it?")
            .orElse(
                (prefix.isEmpty() ? owner : prefix.substring(0, prefix.length() - 1))
                    + " has the fields "
                    + Prose.abridged(declared, 12, "and")));
  }

  private Object read(JsonValue json, PlainType type, String label) {
    Object value = convert(json, type, label);
    if (value == null) {
      throw new Misfit(
          () ->
              Diagnostic.error(
                  "not-an-instance",
                  json.span(),
                  "this is no "
                      + subject
                      + (label.isEmpty() ? ":" : ": in its field " + label + ",")
                      + " expected "
                      + describe(type)
                      + ", found "
                      + Prose.shortened(json.span().text(), 60),
                  json.content() == null ? "only an option may be null" : remedy.get()));
    }
    return value;
  }

  private @Nullable Object convert(JsonValue json, PlainType type, String label) {
    List<JsonValue> items = json.content() instanceof JsonValue.Items array ? array.items() : null;
    if (type instanceof PlainType.Simple simple) {
      return simple(json, simple);
    } else if (type instanceof PlainType.OptionOf option) {
      return json.content() == null
          ? NONE
          : option.item() instanceof PlainType.OptionOf
              ? nested(json, option, label)
              : new DataValue(Symbol.Constructor.SOME, read(json, option.item(), label));
    } else if (type instanceof PlainType.Fields record && json.isObject()) {
      return record(json, record, label.isEmpty() ? "" : label + ".");
    } else if (type instanceof PlainType.ListOf list && items != null) {
      return Cons.of(
          items.stream().map(item -> read(item, list.item(), label)).toList(), Cons.EMPTY);
    } else if (type instanceof PlainType.Tuple tuple
        && items != null
        && items.size() == tuple.items().size()) {
      return IntStream.range(0, items.size())
          .mapToObj(i -> read(items.get(i), tuple.items().get(i), label))
          .toArray();
    }
    return type instanceof PlainType.Data data ? variant(json, data.variants().get(), label) : null;
  }

  /**
   * An option of an option is written as a constructor, since null would stand for both of its
   * Nones.
   */
  private @Nullable Object nested(JsonValue json, PlainType.OptionOf option, String label) {
    return variant(
        json, List.of(new PlainType.Variant(Symbol.Constructor.SOME, option.item())), label);
  }

  private @Nullable Object variant(JsonValue json, List<PlainType.Variant> variants, String label) {
    for (PlainType.Variant variant : variants) {
      String name = variant.constructor().name();
      JsonValue payload = json.fields().size() == 1 ? json.fields().get(name) : null;
      if (variant.payload() == null && name.equals(json.content())) {
        return new DataValue(variant.constructor(), Values.UNIT);
      } else if (variant.payload() != null && payload != null) {
        return new DataValue(variant.constructor(), read(payload, variant.payload(), label));
      }
    }
    return null;
  }

  private static @Nullable Object simple(JsonValue json, PlainType.Simple type) {
    Object content = json.content();
    return switch (type) {
      case INT ->
          content instanceof Double
              ? whole(json.span().text())
              : content instanceof Long ? content : null;
      case FLOAT ->
          content instanceof Number number && Double.isFinite(number.doubleValue())
              ? number.doubleValue()
              : null;
      case STRING ->
          content instanceof String text && TypedData.isWellFormed(text) ? content : null;
      case BOOL -> content instanceof Boolean ? content : null;
    };
  }

  /**
   * Many devices write every number with a point. The digits decide, since a float would round
   * them.
   */
  private static @Nullable Long whole(String digits) {
    try {
      return new BigDecimal(digits).longValueExact();
    } catch (ArithmeticException | NumberFormatException e) {
      return null;
    }
  }

  private static String describe(PlainType type) {
    if (type instanceof PlainType.Simple simple) {
      return switch (simple) {
        case INT -> "an int (a whole number of 64 bits)";
        case FLOAT -> "a float";
        case STRING -> "a string";
        case BOOL -> "true or false";
      };
    } else if (type instanceof PlainType.Tuple tuple) {
      return "an array of " + Prose.count(tuple.items().size(), "item");
    } else if (type instanceof PlainType.Fields) {
      return "an object";
    } else if (type instanceof PlainType.Data data) {
      return Prose.abridged(
          data.variants().get().stream()
              .map(
                  each ->
                      each.payload() == null
                          ? '"' + each.constructor().name() + '"'
                          : "{\"" + each.constructor().name() + "\": …}")
              .toList(),
          8,
          "or");
    }
    return type instanceof PlainType.ListOf ? "an array" : "null or {\"Some\": …}";
  }
}
