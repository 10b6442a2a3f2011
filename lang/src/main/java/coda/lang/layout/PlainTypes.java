package coda.lang.layout;

import static java.util.Objects.requireNonNull;

import coda.lang.code.PlainType;
import coda.lang.code.Symbol;
import coda.lang.types.DataType;
import coda.lang.types.Row;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypeParts;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Describes the types of externs and events to the VM. These are plain: data with no code and no
 * type variables.
 */
public final class PlainTypes {
  private PlainTypes() {}

  /** Tells whether a type holds only data, also in the constructors of its data types. */
  public static boolean isPlain(Type type) {
    return TypeParts.reachable(type, true).stream().noneMatch(Type.Variable.class::isInstance)
        && isData(type);
  }

  /**
   * Tells whether a type is plain once each open record has only the fields that it is known to
   * have.
   */
  public static boolean isPlainWhenClosed(Type type) {
    List<Type> parts = TypeParts.reachable(type, true);
    Set<Type> rows = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Type part : parts) {
      if (part instanceof Type.Applied record && Row.isRecord(record)) {
        record.arguments().forEach(slotOrRest -> rows.add(slotOrRest.resolved()));
      }
    }
    return parts.stream().filter(Type.Variable.class::isInstance).allMatch(rows::contains)
        && isData(type);
  }

  private static boolean isData(Type type) {
    return GraphAlgorithms.reachable(List.of(type.resolved()), PlainTypes::contents).stream()
        .noneMatch(part -> TypeParts.isCode(part) || isOpaque(part));
  }

  private static boolean isOpaque(Type type) {
    return type instanceof Type.Applied applied
        && applied.constructor() instanceof TypeConstructor.Opaque;
  }

  /** Returns the arguments of a type and, for a data type, what its constructors hold. */
  private static List<Type> contents(Type type) {
    if (!(type.resolved() instanceof Type.Applied applied)) {
      return List.of();
    }
    List<Type> contents = new ArrayList<>();
    applied.arguments().forEach(argument -> contents.add(argument.resolved()));
    if (applied.constructor() instanceof DataType data) {
      data.constructors().stream()
          .flatMap(constructor -> Stream.ofNullable(constructor.payload()))
          .forEach(contents::add);
    }
    return contents;
  }

  /** Returns the description of a type, for which {@link #isPlainWhenClosed} must hold. */
  public static PlainType of(Type plain) {
    return of(plain, Map.of());
  }

  public static Symbol.Constructor symbolOf(DataType.Constructor constructor) {
    return new Symbol.Constructor(
        constructor.name(), constructor.tag(), constructor.payload() != null);
  }

  private static PlainType of(Type type, Map<Type, PlainType> parameters) {
    if (!(type.resolved() instanceof Type.Applied applied)) {
      return requireNonNull(parameters.get(type));
    }
    if (Row.isRecord(applied)) {
      Map<String, Type> fields = Row.of(applied).fields();
      return new PlainType.Fields(
          List.copyOf(fields.keySet()),
          fields.values().stream().map(field -> of(field, parameters)).toList());
    }
    List<PlainType> arguments = applied.arguments().stream().map(a -> of(a, parameters)).toList();
    if (applied.constructor() instanceof TypeConstructor.Scalar scalar) {
      return PlainType.Simple.valueOf(scalar.scalarType().defaulted().name());
    }
    if (!(applied.constructor() instanceof DataType data)) {
      return new PlainType.Tuple(arguments);
    }
    if (data == DataType.BOOL || data == DataType.LIST) {
      return data == DataType.BOOL ? PlainType.Simple.BOOL : new PlainType.ListOf(arguments.get(0));
    }
    return isOption(data)
        ? new PlainType.OptionOf(arguments.get(0))
        : new PlainType.Data(data.name(), new WithArguments(data, arguments));
  }

  /** A data type with its arguments. As a record, it makes two descriptions of one type equal. */
  private record WithArguments(DataType data, List<PlainType> arguments)
      implements Supplier<List<PlainType.Variant>> {
    @Override
    public List<PlainType.Variant> get() {
      return variants(data, arguments);
    }
  }

  private static boolean isOption(DataType data) {
    List<Symbol.Constructor> symbols =
        data.constructors().stream().map(PlainTypes::symbolOf).toList();
    return symbols.equals(List.of(Symbol.Constructor.NONE, Symbol.Constructor.SOME))
        && data.self()
            .arguments()
            .equals(Collections.singletonList(data.constructors().get(1).payload()));
  }

  private static List<PlainType.Variant> variants(DataType data, List<PlainType> arguments) {
    Map<Type, PlainType> parameters = new HashMap<>();
    for (int i = 0; i < arguments.size(); i++) {
      parameters.put(data.self().argument(i), arguments.get(i));
    }
    return data.constructors().stream()
        .map(
            c ->
                new PlainType.Variant(
                    symbolOf(c), c.payload() == null ? null : of(c.payload(), parameters)))
        .toList();
  }
}
