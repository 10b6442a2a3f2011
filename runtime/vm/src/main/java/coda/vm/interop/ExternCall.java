package coda.vm.interop;

import coda.lang.code.PlainType;
import coda.lang.code.Symbol;
import coda.support.ExceptionMessages;
import coda.support.Interrupts;
import coda.support.Prose;
import coda.vm.natives.Io;
import coda.vm.natives.Native;
import coda.vm.values.Cons;
import coda.vm.values.DataValue;
import coda.vm.values.Fault;
import coda.vm.values.RecordValue;
import coda.vm.values.Values;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Calls an extern, and checks its result: the verifier relies on values having their types. */
final class ExternCall implements Native {
  private final Symbol.Extern declared;
  private final ForeignFunction function;

  ExternCall(Symbol.Extern declared, ForeignFunction function) {
    this.declared = declared;
    this.function = function;
  }

  @Override
  public Object apply(Object[] arguments, Io io) {
    Object result;
    try {
      result = function.call(toJava(arguments, declared.parameters()));
    } catch (Exception | AssertionError | LinkageError e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      // An extern that gives up for an interrupt has not failed: the run is cancelled.
      Interrupts.check();
      throw failure(declared, e);
    }
    return fromJava(result, declared.result());
  }

  private List<Object> toJava(Object[] values, List<PlainType> types) {
    return IntStream.range(0, values.length)
        .mapToObj(i -> toJava(values[i], types.get(i)))
        .toList();
  }

  private Object toJava(Object value, PlainType type) {
    if (type instanceof PlainType.Tuple tuple) {
      return toJava((Object[]) value, tuple.items());
    } else if (type instanceof PlainType.Fields fields) {
      Map<String, Object> map = new LinkedHashMap<>();
      for (String label : fields.labels()) {
        map.put(
            label, toJava(((RecordValue) value).get(map.size()), fields.types().get(map.size())));
      }
      return Collections.unmodifiableMap(map);
    } else if (type instanceof PlainType.ListOf list) {
      return ((Cons) value).items().stream().map(item -> toJava(item, list.item())).toList();
    } else if (type instanceof PlainType.OptionOf option) {
      DataValue data = (DataValue) value;
      return data.constructor().hasPayload()
          ? Optional.of(toJava(data.payload(), option.item()))
          : Optional.empty();
    } else if (type instanceof PlainType.Data declared) {
      DataValue data = (DataValue) value;
      PlainType payload = declared.variants().get().get(data.constructor().tag()).payload();
      return function.wrap(
          new ForeignFunction.Tagged(
              data.constructor().name(),
              Optional.ofNullable(payload).map(p -> toJava(data.payload(), p))));
    }
    return value;
  }

  private Object fromJava(@Nullable Object value, PlainType type) {
    if (type instanceof PlainType.Simple simple) {
      return simple(value, simple);
    } else if (type instanceof PlainType.Tuple tuple && tuple.items().isEmpty()) {
      return Values.UNIT;
    } else if (type instanceof PlainType.Tuple tuple
        && value instanceof List<?> items
        && items.size() == tuple.items().size()) {
      return IntStream.range(0, items.size())
          .mapToObj(i -> fromJava(items.get(i), tuple.items().get(i)))
          .toArray();
    } else if (type instanceof PlainType.Fields fields
        && value instanceof Map<?, ?> map
        && map.keySet().containsAll(fields.labels())) {
      return new RecordValue(
          fields.labels(),
          IntStream.range(0, fields.labels().size())
              .mapToObj(i -> fromJava(map.get(fields.labels().get(i)), fields.types().get(i)))
              .toArray());
    } else if (type instanceof PlainType.ListOf list && value instanceof List<?> items) {
      return Cons.of(items.stream().map(item -> fromJava(item, list.item())).toList(), Cons.EMPTY);
    } else if (type instanceof PlainType.OptionOf option && value instanceof Optional<?> optional) {
      return DataValue.option(optional.map(item -> fromJava(item, option.item())));
    } else if (type instanceof PlainType.Data data) {
      ForeignFunction.Tagged given = function.unwrap(value).orElseThrow(() -> misfit(value));
      for (PlainType.Variant variant : data.variants().get()) {
        if (variant.constructor().name().equals(given.constructor())) {
          PlainType payload = variant.payload();
          return new DataValue(
              variant.constructor(),
              payload == null ? Values.UNIT : fromJava(given.payload().orElse(null), payload));
        }
      }
    }
    throw misfit(value);
  }

  private Object simple(@Nullable Object value, PlainType.Simple type) {
    Object converted =
        switch (type) {
          case INT ->
              value instanceof Long || value instanceof Integer
                  ? ((Number) value).longValue()
                  : null;
          case FLOAT ->
              value instanceof Number n && Double.isFinite(n.doubleValue())
                  ? n.doubleValue()
                  : null;
          case STRING -> value instanceof String ? value : null;
          case BOOL -> value instanceof Boolean ? value : null;
        };
    if (converted == null) {
      throw misfit(value);
    }
    return converted;
  }

  private Fault misfit(@Nullable Object value) {
    return fault(
        declared,
        "returned "
            + Prose.shortened(String.valueOf(value), 60)
            + ", which does not fit its type "
            + declared.signature(),
        null);
  }

  /** Returns the run-time error for an extern that has thrown. */
  static Fault failure(Symbol.Extern declared, Throwable thrown) {
    return fault(declared, "failed: " + ExceptionMessages.describe(thrown), thrown);
  }

  private static Fault fault(Symbol.Extern declared, String what, @Nullable Throwable cause) {
    return new Fault(
        "extern",
        null,
        "the extern " + declared.name() + " " + what,
        "check the host's code for it",
        cause);
  }
}
