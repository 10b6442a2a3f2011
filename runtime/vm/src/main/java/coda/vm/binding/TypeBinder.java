package coda.vm.binding;

import static java.util.Objects.requireNonNull;

import coda.context.syntax.TypedData;
import coda.lang.code.PlainType;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the two directions share: the walk over a pair of types, which may both be recursive. */
abstract class TypeBinder {
  /** How often a data type may stand inside itself with other arguments. Some do so without end. */
  private static final int MAX_UNFOLDINGS = 8;

  private record Pair(JavaType javaType, PlainType.Data codaType) {}

  /** Stands for a converter while that is being made, and so ties the knot of a recursive type. */
  private static final class Forward implements Converter {
    private volatile @Nullable Converter target;

    @Override
    public @Nullable Object convert(@Nullable Object value) {
      return requireNonNull(target).convert(value);
    }
  }

  private final Map<Pair, Converter> known = new HashMap<>();
  private final List<String> open = new ArrayList<>();

  /** Returns the converter between two types, or throws {@link Mismatch}. */
  abstract Converter bind(JavaType javaType, PlainType codaType);

  abstract Converter bindCases(JavaType javaType, PlainType.Data codaType);

  final Converter bindData(JavaType javaType, PlainType.Data codaType) {
    Forward forward = new Forward();
    Converter earlier = known.putIfAbsent(new Pair(javaType, codaType), forward);
    if (earlier != null) {
      return earlier;
    } else if (javaType.cases().isEmpty()) {
      throw misfit(javaType, codaType);
    } else if (Collections.frequency(open, codaType.name()) == MAX_UNFOLDINGS) {
      throw new Mismatch(
          "the type " + codaType.name() + " keeps changing its arguments inside itself",
          "use a type that refers to itself with the same arguments");
    }
    open.add(codaType.name());
    Converter converter = bindCases(javaType, codaType);
    open.remove(open.size() - 1);
    forward.target = converter;
    return converter;
  }

  /**
   * Tells whether the record of a case has what its constructor holds as its only component, as
   * {@code Percent(int rate)} does. Otherwise its components are the parts of a tuple or a record.
   */
  static boolean wraps(JavaRecord record, PlainType payload) {
    return record.size() == 1
        && !(payload instanceof PlainType.Fields fields
            && LooseNames.indexOf(record.names.get(0), fields.labels()) >= 0);
  }

  /** Returns what a constructor holds, which is unit if it holds nothing. */
  static PlainType payloadOf(PlainType.Variant variant) {
    PlainType payload = variant.payload();
    return payload == null ? new PlainType.Tuple(List.of()) : payload;
  }

  static Mismatch needsRecord(PlainType.Variant variant) {
    return new Mismatch(
        "the constructor "
            + variant.constructor().name()
            + " holds "
            + describe(payloadOf(variant)),
        "use a sealed interface with a record for each constructor");
  }

  static boolean isUnit(PlainType type) {
    return type instanceof PlainType.Tuple tuple && tuple.items().isEmpty();
  }

  static boolean fits(JavaType javaType, PlainType.Simple codaType) {
    return javaType.is(Object.class)
        || switch (codaType) {
          case INT -> javaType.is(Long.class) || javaType.is(Integer.class);
          case FLOAT -> javaType.is(Double.class) || javaType.is(Float.class);
          case STRING -> javaType.is(String.class) || javaType.raw().isEnum();
          case BOOL -> javaType.is(Boolean.class);
        };
  }

  static Mismatch misfit(JavaType javaType, PlainType codaType) {
    return new Mismatch(
        "Coda has " + describe(codaType) + ", but Java has " + javaType,
        "use " + counterpart(codaType));
  }

  static String describe(PlainType type) {
    if (type instanceof PlainType.Simple simple) {
      return (simple == PlainType.Simple.INT ? "an " : "a ") + TypedData.word(simple);
    } else if (type instanceof PlainType.Tuple tuple) {
      return isUnit(type) ? "unit" : Prose.count(tuple.items().size(), "value") + " in order";
    } else if (type instanceof PlainType.Fields fields) {
      return "a record {" + Prose.shortened(String.join(", ", fields.labels()), 100) + "}";
    } else if (type instanceof PlainType.Data data) {
      return "the type " + data.name();
    }
    return type instanceof PlainType.ListOf ? "a list" : "an option";
  }

  private static String counterpart(PlainType type) {
    if (type instanceof PlainType.Simple simple) {
      return switch (simple) {
        case INT -> "long or int";
        case FLOAT -> "double";
        case STRING -> "String or an enum";
        case BOOL -> "boolean";
      };
    } else if (type instanceof PlainType.Tuple tuple) {
      return isUnit(type)
          ? "Void"
          : "a record of " + Prose.count(tuple.items().size(), "component");
    } else if (type instanceof PlainType.Fields) {
      return "a record with components of those names";
    } else if (type instanceof PlainType.Data) {
      return "an enum, or a sealed interface with a record for each constructor";
    }
    return type instanceof PlainType.ListOf ? "List" : "Optional";
  }
}
