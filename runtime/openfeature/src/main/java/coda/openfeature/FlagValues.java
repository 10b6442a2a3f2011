package coda.openfeature;

import coda.lang.code.PlainType;
import coda.vm.values.Cons;
import coda.vm.values.DataValue;
import coda.vm.values.RecordValue;
import dev.openfeature.sdk.ImmutableStructure;
import dev.openfeature.sdk.Value;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the result of a call into OpenFeature's values, in the shapes that JSON has for it. */
final class FlagValues {
  private FlagValues() {}

  static Value of(Object value, PlainType type) {
    if (type instanceof PlainType.Fields record) {
      Map<String, Value> fields = new HashMap<>();
      for (int i = 0; i < record.labels().size(); i++) {
        fields.put(record.labels().get(i), of(((RecordValue) value).get(i), record.types().get(i)));
      }
      return new Value(new ImmutableStructure(fields));
    } else if (type instanceof PlainType.ListOf list) {
      return new Value(((Cons) value).items().stream().map(item -> of(item, list.item())).toList());
    } else if (type instanceof PlainType.Tuple tuple) {
      return new Value(
          IntStream.range(0, tuple.items().size())
              .mapToObj(i -> of(((Object[]) value)[i], tuple.items().get(i)))
              .toList());
    } else if (type instanceof PlainType.OptionOf option) {
      DataValue data = (DataValue) value;
      return data.constructor().hasPayload() ? of(data.payload(), option.item()) : new Value();
    } else if (type instanceof PlainType.Data declared) {
      return variant((DataValue) value, declared);
    }
    return Value.objectToValue(value);
  }

  private static Value variant(DataValue data, PlainType.Data type) {
    String name = data.constructor().name();
    PlainType payload = type.variants().get().get(data.constructor().tag()).payload();
    return payload == null
        ? new Value(name)
        : new Value(new ImmutableStructure(Map.of(name, of(data.payload(), payload))));
  }

  /** Returns the name of a value's constructor, if its type is one that the app declares. */
  static @Nullable String variantOf(Object value, PlainType type) {
    return type instanceof PlainType.Data ? ((DataValue) value).constructor().name() : null;
  }
}
