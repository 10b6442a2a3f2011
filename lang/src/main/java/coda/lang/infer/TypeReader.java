package coda.lang.infer;

import coda.context.syntax.ColumnType;
import coda.lang.effects.Effect;
import coda.lang.syntax.Name;
import coda.lang.syntax.TypeExpr;
import coda.lang.types.DataType;
import coda.lang.types.Row;
import coda.lang.types.ScalarType;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypeSize;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Elaborates a written {@link TypeExpr} into a {@link Type}. Effects are never written, so the
 * caller supplies them.
 */
final class TypeReader {
  static final List<String> BUILT_IN =
      List.of(
          "int",
          "float",
          "string",
          "bool",
          "unit",
          "list",
          "variation",
          "fact",
          "stack",
          "pointcut");

  private final InferenceState state;
  private final TypeSize copied = new TypeSize();
  private final Function<TypeExpr.Variable, Type> variables;
  private final Supplier<Effect.Variable> scalarEffects;
  private final Supplier<Effect.Variable> codeEffects;
  private final @Nullable Supplier<Type> rowTails;
  private final Collection<DataType> beingDefined;
  private boolean inPointcut;

  /**
   * Makes a reader.
   *
   * @param scalarEffects gives the effect of each int, float and string
   * @param codeEffects gives the effect of each function, variation and fact
   * @param rowTails gives what each {@code ..} stands for, or is null if records must be closed
   * @param beingDefined the types whose mentions keep their own hidden parameters
   */
  TypeReader(
      InferenceState state,
      Function<TypeExpr.Variable, Type> variables,
      Supplier<Effect.Variable> scalarEffects,
      Supplier<Effect.Variable> codeEffects,
      @Nullable Supplier<Type> rowTails,
      Collection<DataType> beingDefined) {
    this.rowTails = rowTails;
    this.state = state;
    this.variables = variables;
    this.scalarEffects = scalarEffects;
    this.codeEffects = codeEffects;
    this.beingDefined = beingDefined;
  }

  /** Reads an annotation, which constrains a value's type and leaves its effects to inference. */
  static Type annotation(InferenceState state, TypeExpr written) {
    Supplier<Effect.Variable> unknown = () -> new Effect.Variable(state.level);
    return new TypeReader(
            state,
            v -> state.annotationVariables.computeIfAbsent(v.name(), n -> new Type.Variable(1)),
            unknown,
            unknown,
            state::fresh,
            List.of())
        .read(written);
  }

  Type read(TypeExpr written) {
    if (written instanceof TypeExpr.Variable variable) {
      return variables.apply(variable);
    } else if (written instanceof TypeExpr.Tuple tuple) {
      return Type.tuple(tuple.items().stream().map(this::read).toList());
    } else if (written instanceof TypeExpr.Arrow arrow) {
      return Type.function(read(arrow.parameter()), read(arrow.result()), codeEffects.get());
    } else if (written instanceof TypeExpr.RecordOf record) {
      return record(record);
    }
    TypeExpr.Named named = (TypeExpr.Named) written;
    if (named.name().isConstructor()) {
      return event(named.name());
    }
    TypeConstructor constructor = constructor(named.name());
    List<TypeExpr> arguments =
        constructor == null
            ? null
            : arguments(
                named,
                constructor == TypeConstructor.Builtin.VARIATION
                    ? 2
                    : constructor.argumentVariances().size());
    if (constructor == null || arguments == null) {
      return state.fresh();
    }
    boolean outside = inPointcut;
    inPointcut |= constructor == TypeConstructor.Opaque.POINTCUT;
    List<Type> parts = new ArrayList<>(arguments.stream().map(this::read).toList());
    inPointcut = outside;
    if (constructor == TypeConstructor.Builtin.VARIATION) {
      parts.add(read(arguments.get(1)));
    }
    return new Type.Applied(constructor, parts, effects(constructor));
  }

  private Type record(TypeExpr.RecordOf written) {
    Map<String, Type> fields = new HashMap<>();
    written.fields().forEach(field -> fields.put(field.label().text(), read(field.type())));
    if (written.open() && rowTails == null) {
      state.diagnostics.error(
          "open-record",
          written.span(),
          "only an annotation can leave a record's fields open",
          "list the fields, and remove the `..`");
    }
    return Row.record(fields, (written.open() && rowTails != null) ? rowTails.get() : Row.ABSENT);
  }

  /** An event's name stands for its record type, as if that were written here. */
  private Type event(Name name) {
    return withFreshEffects(state.events.typeOf(name, state.level));
  }

  /** Events that hold one another can double in size at each step, so the copies are counted. */
  private Type withFreshEffects(Type plain) {
    if (!(plain instanceof Type.Applied applied)) {
      return plain;
    }
    copied.count(applied);
    return new Type.Applied(
        applied.constructor(),
        applied.arguments().stream().map(this::withFreshEffects).toList(),
        effects(applied.constructor()));
  }

  private List<Effect.Variable> effects(TypeConstructor constructor) {
    if (constructor instanceof DataType data && beingDefined.contains(data)) {
      return data.self().effects();
    }
    Supplier<Effect.Variable> source =
        constructor instanceof TypeConstructor.Scalar ? scalarEffects : codeEffects;
    return constructor.effectVariances().stream().map(variance -> source.get()).toList();
  }

  private @Nullable TypeConstructor constructor(Name name) {
    boolean declared = name.module() != null || state.scope().types.containsKey(name.text());
    return switch (declared ? "" : name.text()) {
      case "int" -> new TypeConstructor.Scalar(ScalarType.of(ColumnType.INT));
      case "float" -> new TypeConstructor.Scalar(ScalarType.of(ColumnType.FLOAT));
      case "string" -> new TypeConstructor.Scalar(ScalarType.of(ColumnType.STRING));
      case "bool" -> DataType.BOOL;
      case "unit" -> new TypeConstructor.Tuple(0);
      case "list" -> DataType.LIST;
      case "variation" -> TypeConstructor.Builtin.VARIATION;
      case "fact" -> TypeConstructor.Builtin.FACT;
      case "stack" -> TypeConstructor.Opaque.STACK;
      case "pointcut" -> TypeConstructor.Opaque.POINTCUT;
      default ->
          inPointcut && name.toString().equals("any")
              ? TypeConstructor.Opaque.ANY
              : state.scope().type(name);
    };
  }

  private @Nullable List<TypeExpr> arguments(TypeExpr.Named named, int wanted) {
    List<TypeExpr> given = named.argument() == null ? List.of() : List.of(named.argument());
    if (wanted > 1 && named.argument() instanceof TypeExpr.Tuple tuple) {
      given = tuple.items();
    }
    if (given.size() == wanted) {
      return given;
    }
    String example = String.join(", ", Collections.nCopies(wanted, "int"));
    state.diagnostics.error(
        "type-arguments",
        named.span(),
        "the type "
            + named.name()
            + " takes "
            + Prose.count(wanted, "argument")
            + ", but has "
            + given.size(),
        "write, for example, `"
            + ((wanted > 1 ? "(" + example + ")" : example) + " " + named.name()).strip()
            + "`");
    return null;
  }
}
