package coda.vm.binding;

import static java.util.Objects.requireNonNull;

import coda.context.syntax.TypedData;
import coda.lang.code.PlainType;
import coda.lang.code.Symbol;
import coda.vm.values.Cons;
import coda.vm.values.DataValue;
import coda.vm.values.RecordValue;
import coda.vm.values.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the converters from Java's objects to Coda's values. */
final class CodaBinder extends TypeBinder {
  private static final DataValue NONE = DataValue.option(Optional.empty());

  /**
   * Whether a Java record may lack the component for a field that is an option. A map always may.
   */
  private final boolean optionsMayBeMissing;

  CodaBinder(boolean optionsMayBeMissing) {
    this.optionsMayBeMissing = optionsMayBeMissing;
  }

  @Override
  Converter bind(JavaType javaType, PlainType codaType) {
    boolean any = javaType.is(Object.class);
    if (codaType instanceof PlainType.Simple simple && fits(javaType, simple)) {
      return simple(simple);
    } else if (codaType instanceof PlainType.ListOf list
        && (any || List.class.isAssignableFrom(javaType.raw()))) {
      return list(Mismatch.within("[]", () -> bind(javaType.argument(0), list.item())));
    } else if (codaType instanceof PlainType.OptionOf option
        && (any || javaType.is(Optional.class))) {
      return option(bind(javaType.argument(0), option.item()), any);
    } else if (any) {
      return byClass(codaType);
    } else if (isUnit(codaType) && javaType.is(Void.class)) {
      return value -> Values.UNIT;
    } else if (codaType instanceof PlainType.Data data) {
      return bindData(javaType, data);
    } else if (codaType instanceof PlainType.Tuple tuple
        && javaType.raw().isRecord()
        && JavaRecord.of(javaType).size() == tuple.items().size()) {
      return components(
          javaType, IntStream.range(0, tuple.items().size()).toArray(), tuple.items());
    } else if (codaType instanceof PlainType.Tuple tuple
        && List.class.isAssignableFrom(javaType.raw())) {
      return tupleOfList(javaType.argument(0), tuple);
    } else if (codaType instanceof PlainType.Fields fields && javaType.raw().isRecord()) {
      return record(javaType, fields);
    } else if (codaType instanceof PlainType.Fields fields
        && Map.class.isAssignableFrom(javaType.raw())) {
      return recordOfMap(javaType.argument(1), fields);
    }
    throw misfit(javaType, codaType);
  }

  private static Converter simple(PlainType.Simple type) {
    return switch (type) {
      case INT -> CodaBinder::toInt;
      case FLOAT -> CodaBinder::toFloat;
      case STRING -> CodaBinder::toText;
      case BOOL -> value -> cast(Boolean.class, value, "a bool");
    };
  }

  private static Object toInt(@Nullable Object value) {
    if (value instanceof Long) {
      return value;
    } else if (value instanceof Number number && TypedData.isInt(number)) {
      return number.longValue();
    }
    throw Mismatch.expected("an int", value);
  }

  private static Object toFloat(@Nullable Object value) {
    double real = TypedData.toDouble(cast(Number.class, value, "a float"));
    if (!Double.isFinite(real)) {
      throw Mismatch.expected("a finite float", value);
    }
    return real;
  }

  private static Object toText(@Nullable Object value) {
    String text =
        value instanceof Enum<?> constant
            ? TypedData.word(constant)
            : cast(String.class, value, "a string");
    if (!TypedData.isWellFormed(text)) {
      throw new Mismatch(
          "the string has half of a surrogate pair", "cut strings between code points");
    }
    return text;
  }

  /** Generics are erased, so even a checked class may hold anything. */
  private static <T> T cast(Class<T> type, @Nullable Object value, String expected) {
    if (!type.isInstance(value)) {
      throw Mismatch.expected(expected, value);
    }
    return type.cast(value);
  }

  private static Converter list(Converter item) {
    return value -> Cons.of(item.convertAll(cast(List.class, value, "a list")), Cons.EMPTY);
  }

  /** Where the class is not known, as in a map, null is None and a bare value is Some. */
  private static Converter option(Converter item, boolean mayBeBare) {
    return value -> {
      Optional<?> optional =
          mayBeBare && !(value instanceof Optional)
              ? Optional.ofNullable(value)
              : cast(Optional.class, value, "an Optional");
      return optional.isEmpty()
          ? NONE
          : new DataValue(Symbol.Constructor.SOME, requireNonNull(item.convert(optional.get())));
    };
  }

  /**
   * Binds each class when its first object comes. As in JSON, a constructor may also be its name,
   * or a map from that to what it holds.
   */
  private Converter byClass(PlainType codaType) {
    Map<Class<?>, Converter> converters = new ConcurrentHashMap<>();
    return value -> {
      if (value == null && isUnit(codaType)) {
        return Values.UNIT;
      } else if (value == null || value.getClass() == Object.class) {
        throw Mismatch.expected(describe(codaType), value);
      } else if (value instanceof String name && codaType instanceof PlainType.Data data) {
        return constant(variantNamed(name, data));
      } else if (value instanceof Map<?, ?> map
          && map.size() == 1
          && codaType instanceof PlainType.Data data) {
        Map.Entry<?, ?> only = map.entrySet().iterator().next();
        PlainType.Variant variant = variantNamed(String.valueOf(only.getKey()), data);
        Converter payload = bind(JavaType.OBJECT, payloadOf(variant));
        return new DataValue(
            variant.constructor(),
            requireNonNull(payload.convertAt("." + only.getKey(), only.getValue())));
      }
      Class<?> type =
          value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass();
      return converters
          .computeIfAbsent(
              type, key -> new CodaBinder(optionsMayBeMissing).bind(JavaType.of(key), codaType))
          .convert(value);
    };
  }

  private Converter record(JavaType javaType, PlainType.Fields fields) {
    List<String> names = JavaRecord.of(javaType).names;
    int[] order =
        IntStream.range(0, fields.labels().size())
            .map(
                i -> indexOf(fields, i, names, optionsMayBeMissing, javaType + " has no component"))
            .toArray();
    Converter values = components(javaType, order, fields.types());
    return value ->
        new RecordValue(fields.labels(), (Object[]) requireNonNull(values.convert(value)));
  }

  /** Finds a field among some names, or gives -1 for an option that may be missing and is. */
  private static int indexOf(
      PlainType.Fields fields, int field, List<String> names, boolean lenient, String lack) {
    String label = fields.labels().get(field);
    return lenient && fields.types().get(field) instanceof PlainType.OptionOf
        ? LooseNames.indexOf(label, names)
        : LooseNames.require(label, names, lack);
  }

  /** Returns a converter from a record to an array of some of its components, with None for -1. */
  private Converter components(JavaType javaType, int[] order, List<PlainType> types) {
    JavaRecord record = JavaRecord.of(javaType);
    String expected = javaType.toString();
    String[] steps =
        Arrays.stream(order)
            .mapToObj(index -> index < 0 ? "" : record.step(index))
            .toArray(String[]::new);
    Converter[] parts = new Converter[order.length];
    Arrays.setAll(
        parts,
        i ->
            order[i] < 0
                ? value -> NONE
                : Mismatch.within(
                    steps[i], () -> bind(record.typeOf(order[i], javaType), types.get(i))));
    return value -> {
      Object whole = cast(javaType.raw(), value, expected);
      @Nullable Object[] values = new Object[parts.length];
      for (int i = 0; i < parts.length; i++) {
        values[i] = parts[i].convertAt(steps[i], order[i] < 0 ? null : record.get(whole, order[i]));
      }
      return parts.length == 0 ? Values.UNIT : values;
    };
  }

  private Converter tupleOfList(JavaType item, PlainType.Tuple tuple) {
    List<Converter> parts =
        tuple.items().stream().map(type -> Mismatch.within("[]", () -> bind(item, type))).toList();
    return value -> {
      if (!(value instanceof List<?> items) || items.size() != parts.size()) {
        throw Mismatch.expected(describe(tuple), value);
      }
      @Nullable Object[] values = new Object[parts.size()];
      Arrays.setAll(values, i -> parts.get(i).convertAt("[" + i + "]", items.get(i)));
      return parts.isEmpty() ? Values.UNIT : values;
    };
  }

  private Converter recordOfMap(JavaType item, PlainType.Fields fields) {
    List<String> labels = fields.labels();
    Converter[] parts = new Converter[labels.size()];
    Arrays.setAll(
        parts, i -> Mismatch.within("." + labels.get(i), () -> bind(item, fields.types().get(i))));
    return value -> {
      Map<?, ?> map = cast(Map.class, value, "a map");
      List<String> keys = map.keySet().stream().map(String::valueOf).toList();
      List<?> given = new ArrayList<>(map.values());
      @Nullable Object[] values = new Object[parts.length];
      for (int i = 0; i < parts.length; i++) {
        int index = indexOf(fields, i, keys, true, "the map has no key");
        values[i] = index < 0 ? NONE : parts[i].convertAt("." + labels.get(i), given.get(index));
      }
      return new RecordValue(labels, values);
    };
  }

  @Override
  Converter bindCases(JavaType javaType, PlainType.Data codaType) {
    // The key is the constant of an enum, or the class of a record.
    Map<Object, Converter> cases = new HashMap<>();
    for (JavaType.Case each : javaType.cases()) {
      PlainType.Variant variant = variantNamed(each.name(), codaType);
      if (each.constant() != null) {
        DataValue constant = constant(variant);
        cases.put(each.constant(), value -> constant);
      } else {
        Converter payload =
            Mismatch.within("." + each.name(), () -> payload(each.type(), payloadOf(variant)));
        cases.put(
            each.type().raw(),
            value -> new DataValue(variant.constructor(), requireNonNull(payload.convert(value))));
      }
    }
    return value -> {
      Converter converter =
          cases.get(value == null || value instanceof Enum ? value : value.getClass());
      if (converter == null) {
        throw Mismatch.expected(javaType.toString(), value);
      }
      return converter.convert(value);
    };
  }

  private Converter payload(JavaType javaType, PlainType payload) {
    if (!wraps(JavaRecord.of(javaType), payload)) {
      return bind(javaType, payload);
    }
    Converter only = components(javaType, new int[1], List.of(payload));
    return value -> ((Object[]) requireNonNull(only.convert(value)))[0];
  }

  private static PlainType.Variant variantNamed(String name, PlainType.Data type) {
    List<PlainType.Variant> variants = type.variants().get();
    List<String> names = variants.stream().map(each -> each.constructor().name()).toList();
    return variants.get(LooseNames.require(name, names, describe(type) + " has no constructor"));
  }

  private static DataValue constant(PlainType.Variant variant) {
    if (variant.payload() != null) {
      throw needsRecord(variant);
    }
    return new DataValue(variant.constructor(), Values.UNIT);
  }
}
