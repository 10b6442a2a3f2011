package coda.lang.advice;

import coda.context.Span;
import coda.lang.code.RecordLayout;
import coda.lang.code.RuntimeType;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Statement;
import coda.lang.types.DataType;
import coda.lang.types.Row;
import coda.lang.types.SchemeConstraints;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypeParts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Type passing: works out which types the code must pass at run time, for advice and {@code
 * typecase} to test.
 *
 * <p>In {@code let f x = typecase x with …}, the type of {@code x} is required at run time and is
 * quantified. So {@code f} gets a hidden parameter for it, and each use of {@code f} passes its own
 * instance. An app with no advice and no {@code typecase} passes no types.
 */
public final class TypeArguments {
  /** Past this many parts, the rest of a type is opaque. */
  private static final int MAX_PARTS = 10_000;

  private final List<Type> required = new ArrayList<>();
  private final Map<Type.Variable, Pattern.Variable> parameters = new HashMap<>();
  private final Map<Type.Variable, List<Type>> instances = new HashMap<>();
  private final Map<Span, List<Type>> argumentsByUse = new HashMap<>();
  private final Map<Span, Type> typesBySpan = new HashMap<>();
  private final Map<DataType, Integer> dataTypeIds = new HashMap<>();
  final IdentityHashMap<Statement, RecordLayout.Abstraction> abstractions = new IdentityHashMap<>();

  /** Gives a data type a number, because two data types may have the same name. */
  public void declare(DataType type) {
    dataTypeIds.put(type, dataTypeIds.size());
  }

  /** Notes that the code needs a type at run time. */
  public void requireAtRuntime(Type type) {
    required.add(type);
  }

  /** Notes that the code at a span needs a type at run time. */
  public void requireAtRuntime(Span place, Type type) {
    requireAtRuntime(type);
    typesBySpan.put(place, type);
  }

  /**
   * Returns a mark for {@link #generalise}. Take it before checking the right-hand side of a {@code
   * let}.
   */
  public int mark() {
    return required.size();
  }

  public void finishDeclaration() {
    required.clear();
  }

  /**
   * Gives a {@code let} a parameter for each quantified variable in the types required since a
   * mark. The result makes each use pass the arguments.
   */
  public SchemeConstraints generalise(
      int mark, Statement statement, List<Pattern.Variable> names, Set<Type.Variable> generalised) {
    List<Type.Variable> abstracted =
        required.subList(mark, required.size()).stream()
            .flatMap(type -> TypeParts.reachable(type, true).stream())
            .filter(Type.Variable.class::isInstance)
            .map(Type.Variable.class::cast)
            .filter(variable -> generalised.contains(variable) && !parameters.containsKey(variable))
            .distinct()
            .toList();
    if (abstracted.isEmpty()) {
      return SchemeConstraints.NONE;
    }
    List<Pattern.Variable> binders =
        IntStream.range(0, abstracted.size())
            .mapToObj(i -> new Pattern.Variable("'" + i, names.get(0).span()))
            .toList();
    IntStream.range(0, abstracted.size())
        .forEach(i -> parameters.put(abstracted.get(i), binders.get(i)));
    abstractions.put(statement, new RecordLayout.Abstraction(binders, List.of(), names));
    return (use, substitution) -> {
      List<Type> types =
          abstracted.stream()
              .map(variable -> substitution.getOrDefault(variable, new Type.Variable(0)))
              .toList();
      IntStream.range(0, abstracted.size())
          .forEach(
              i ->
                  instances
                      .computeIfAbsent(abstracted.get(i), v -> new ArrayList<>())
                      .add(types.get(i)));
      required.addAll(types);
      argumentsByUse.put(use.span(), types);
    };
  }

  /** Returns the types that the uses of a {@code let} have passed for one of its variables. */
  List<Type> instancesOf(Type.Variable variable) {
    return instances.getOrDefault(variable, List.of());
  }

  Map<Span, List<RuntimeType>> arguments() {
    return argumentsByUse.entrySet().stream()
        .collect(
            Collectors.toMap(
                Map.Entry::getKey,
                use -> use.getValue().stream().map(this::runtimeTypeOf).toList()));
  }

  Map<Span, RuntimeType> runtimeTypes() {
    return typesBySpan.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, place -> runtimeTypeOf(place.getValue())));
  }

  /** Returns the run-time representation of a type. Call it once all types are known. */
  RuntimeType runtimeTypeOf(Type type) {
    return new Reifier().of(type);
  }

  private final class Reifier {
    private final Set<Type> enclosing = Collections.newSetFromMap(new IdentityHashMap<>());
    private int parts;

    RuntimeType of(Type type) {
      if (!(type.resolved() instanceof Type.Applied applied)) {
        Pattern.Variable binder = parameters.get((Type.Variable) type.resolved());
        return binder == null ? RuntimeType.Unknown.OPAQUE : new RuntimeType.Variable(binder);
      }
      TypeConstructor constructor = applied.constructor();
      if (constructor instanceof TypeConstructor.Abstract abstractType) {
        return new RuntimeType.Variable(abstractType.binder());
      } else if (constructor == TypeConstructor.Slot.PRESENT) {
        return new RuntimeType.Applied(RuntimeType.PRESENT, List.of(of(applied.argument(0))));
      } else if (++parts > MAX_PARTS
          || constructor == TypeConstructor.Slot.ABSENT
          || !enclosing.add(applied)) {

        return RuntimeType.Unknown.OPAQUE;
      }
      RuntimeType runtimeType =
          Row.isRecord(applied)
              ? record(Row.of(applied))
              : new RuntimeType.Applied(
                  nameOf(constructor), applied.arguments().stream().map(this::of).toList());
      enclosing.remove(applied);
      return runtimeType;
    }

    private RuntimeType record(Row row) {
      Map<String, RuntimeType> slots = new HashMap<>();
      row.slots().forEach((label, slot) -> slots.put(label, of(slot)));
      return new RuntimeType.Fields(slots, of(row.rest()));
    }

    /** Returns a name that no other constructor has. A declared type's name includes its number. */
    private String nameOf(TypeConstructor constructor) {
      if (constructor instanceof DataType data) {
        Integer id = dataTypeIds.get(data);
        return id == null ? data.name() : data.name() + "#" + id;
      } else if (constructor instanceof TypeConstructor.Tuple tuple) {
        return tuple.size() == 0 ? "unit" : "tuple" + tuple.size();
      }
      return constructor instanceof TypeConstructor.Scalar scalar
          ? scalar.scalarType().defaulted().toString()
          : constructor.toString().toLowerCase(Locale.ROOT);
    }
  }
}
