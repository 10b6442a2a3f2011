package coda.vm.binding;

import static java.util.Objects.requireNonNull;

import coda.lang.code.PlainType;
import coda.vm.values.Cons;
import coda.vm.values.DataValue;
import coda.vm.values.RecordValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the converters from Coda's values to Java's objects. */
final class JavaBinder extends TypeBinder {
  @Override
  Converter bind(JavaType javaType, PlainType codaType) {
    boolean any = javaType.is(Object.class);
    if (codaType instanceof PlainType.Simple simple && fits(javaType, simple)) {
      return PlainReader.scalar(javaType);
    } else if (codaType instanceof PlainType.ListOf list && (any || javaType.is(List.class))) {
      Converter item = Mismatch.within("[]", () -> bind(javaType.argument(0), list.item()));
      return value -> item.convertAll(((Cons) requireNonNull(value)).items());
    } else if (codaType instanceof PlainType.OptionOf option
        && (any || javaType.is(Optional.class))) {
      Converter item = bind(javaType.argument(0), option.item());
      return value ->
          value instanceof DataValue data && data.constructor().hasPayload()
              ? Optional.ofNullable(item.convert(data.payload()))
              : Optional.empty();
    } else if (isUnit(codaType) && javaType.is(Void.class)) {
      return value -> null;
    } else if (codaType instanceof PlainType.Data data) {
      return any
          ? value -> variant((DataValue) requireNonNull(value), data)
          : bindData(javaType, data);
    } else if (codaType instanceof PlainType.Tuple tuple
        && javaType.raw().isRecord()
        && JavaRecord.of(javaType).size() == tuple.items().size()) {
      return record(javaType, IntStream.range(0, tuple.items().size()).toArray(), tuple.items());
    } else if (codaType instanceof PlainType.Tuple tuple && (any || javaType.is(List.class))) {
      List<Converter> parts =
          tuple.items().stream().map(type -> bind(javaType.argument(0), type)).toList();
      return value ->
          IntStream.range(0, parts.size())
              .mapToObj(i -> parts.get(i).convertAt("[" + i + "]", part(value, i)))
              .toList();
    } else if (codaType instanceof PlainType.Fields fields && javaType.raw().isRecord()) {
      int[] order =
          JavaRecord.of(javaType).names.stream()
              .mapToInt(
                  name -> LooseNames.require(name, fields.labels(), "Coda's record has no field"))
              .toArray();
      return record(javaType, order, fields.types());
    } else if (codaType instanceof PlainType.Fields fields && (any || javaType.is(Map.class))) {
      return map(javaType.argument(1), fields);
    }
    throw misfit(javaType, codaType);
  }

  private static Object part(@Nullable Object whole, int index) {
    return whole instanceof RecordValue record
        ? record.get(index)
        : ((Object[]) requireNonNull(whole))[index];
  }

  /** Returns a converter to a record, whose components are some parts of a tuple or a record. */
  private Converter record(JavaType javaType, int[] order, List<PlainType> types) {
    JavaRecord record = JavaRecord.of(javaType);
    String[] steps = IntStream.range(0, order.length).mapToObj(record::step).toArray(String[]::new);
    Converter[] parts = new Converter[order.length];
    Arrays.setAll(
        parts,
        i ->
            Mismatch.within(steps[i], () -> bind(record.typeOf(i, javaType), types.get(order[i]))));
    return value -> {
      @Nullable Object[] values = new Object[parts.length];
      for (int i = 0; i < parts.length; i++) {
        values[i] = parts[i].convertAt(steps[i], part(value, order[i]));
      }
      return record.make(values);
    };
  }

  private Converter map(JavaType item, PlainType.Fields fields) {
    List<String> labels = fields.labels();
    Converter[] parts = new Converter[labels.size()];
    Arrays.setAll(
        parts, i -> Mismatch.within("." + labels.get(i), () -> bind(item, fields.types().get(i))));
    return value -> {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      for (int i = 0; i < parts.length; i++) {
        map.put(labels.get(i), parts[i].convertAt("." + labels.get(i), part(value, i)));
      }
      return Collections.unmodifiableMap(map);
    };
  }

  /** With no class to go by, a constructor is as in JSON: its name, or a map from that. */
  private static Object variant(DataValue value, PlainType.Data type) {
    PlainType payload = type.variants().get().get(value.constructor().tag()).payload();
    String name = value.constructor().name();
    return payload == null
        ? name
        : Collections.singletonMap(
            name, new JavaBinder().bind(JavaType.OBJECT, payload).convert(value.payload()));
  }

  @Override
  Converter bindCases(JavaType javaType, PlainType.Data codaType) {
    List<Converter> byTag = new ArrayList<>();
    for (PlainType.Variant variant : codaType.variants().get()) {
      JavaType.Case match = javaType.caseNamed(variant.constructor().name());
      if (match.constant() == null) {
        byTag.add(
            Mismatch.within("." + match.name(), () -> payload(match.type(), payloadOf(variant))));
      } else if (variant.payload() == null) {
        byTag.add(value -> match.constant());
      } else {
        throw needsRecord(variant);
      }
    }
    return value -> {
      DataValue data = (DataValue) requireNonNull(value);
      return byTag.get(data.constructor().tag()).convert(data.payload());
    };
  }

  private Converter payload(JavaType javaType, PlainType payload) {
    if (!wraps(JavaRecord.of(javaType), payload)) {
      return bind(javaType, payload);
    }
    Converter only = record(javaType, new int[1], List.of(payload));
    return value -> only.convert(new Object[] {value});
  }
}
