package coda.vm.binding;

import java.lang.invoke.MethodType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A class with its type arguments. Primitives are boxed, and what is not known is {@code Object}.
 */
record JavaType(Class<?> raw, List<JavaType> arguments) {
  static final JavaType OBJECT = of(Object.class);

  /** One way to be an enum or a sealed type: a constant, or else a record. */
  record Case(String name, JavaType type, @Nullable Object constant) {}

  static JavaType of(Class<?> raw) {
    return new JavaType(MethodType.methodType(raw).wrap().returnType(), List.of());
  }

  /** Returns what a type that is written in this class's declaration stands for. */
  JavaType resolve(Type written) {
    if (written instanceof Class<?> plain) {
      return of(plain);
    } else if (written instanceof ParameterizedType applied) {
      return new JavaType(
          (Class<?>) applied.getRawType(),
          Arrays.stream(applied.getActualTypeArguments()).map(this::resolve).toList());
    } else if (written instanceof WildcardType wildcard) {
      return resolve(wildcard.getUpperBounds()[0]);
    } else if (written instanceof TypeVariable<?>) {
      return argument(Arrays.asList(raw.getTypeParameters()).indexOf(written));
    }
    return of(Object[].class);
  }

  JavaType argument(int index) {
    return index >= 0 && index < arguments.size() ? arguments.get(index) : OBJECT;
  }

  boolean is(Class<?> other) {
    return raw == other;
  }

  /** Returns the constants and records that make up this type, or none if it has other values. */
  List<Case> cases() {
    if (raw.isEnum()) {
      return Arrays.stream(raw.getEnumConstants())
          .map(constant -> new Case(((Enum<?>) constant).name(), this, constant))
          .toList();
    } else if (raw.isRecord()) {
      return List.of(new Case(raw.getSimpleName(), this, null));
    } else if (!raw.isSealed() || !raw.isInterface()) {
      return List.of();
    }
    List<List<Case>> parts =
        Arrays.stream(raw.getPermittedSubclasses()).map(each -> subtype(each).cases()).toList();
    return parts.contains(List.<Case>of())
        ? List.of()
        : parts.stream().flatMap(List::stream).distinct().toList();
  }

  /** Returns the case of a name, or throws {@link Mismatch}. */
  Case caseNamed(String name) {
    List<Case> cases = cases();
    return cases.get(
        LooseNames.require(name, cases.stream().map(Case::name).toList(), this + " has no case"));
  }

  /** Passes this type's arguments down, as from {@code Tree<Long>} to {@code Node<Long>}. */
  private JavaType subtype(Class<?> subclass) {
    for (Type parent : subclass.getGenericInterfaces()) {
      if (parent instanceof ParameterizedType applied && applied.getRawType().equals(raw)) {
        List<Type> passed = List.of(applied.getActualTypeArguments());
        return new JavaType(
            subclass,
            Arrays.stream(subclass.getTypeParameters())
                .map(parameter -> argument(passed.indexOf(parameter)))
                .toList());
      }
    }
    return of(subclass);
  }

  @Override
  public String toString() {
    return raw.getSimpleName()
        + (arguments.isEmpty()
            ? ""
            : arguments.stream()
                .map(JavaType::toString)
                .collect(Collectors.joining(", ", "<", ">")));
  }
}
