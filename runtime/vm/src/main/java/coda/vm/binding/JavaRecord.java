package coda.vm.binding;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes the records of one class apart and makes them, through method handles. */
final class JavaRecord {
  private static final ClassValue<JavaRecord> KNOWN =
      new ClassValue<>() {
        @Override
        protected JavaRecord computeValue(Class<?> type) {
          try {
            return new JavaRecord(type);
          } catch (ReflectiveOperationException | InaccessibleObjectException e) {
            throw new Mismatch(
                "the record " + type.getName() + " is closed to reflection",
                "open its package in module-info.java");
          }
        }
      };

  final List<String> names;
  private final RecordComponent[] components;
  private final MethodHandle[] accessors;
  private final MethodHandle constructor;

  private JavaRecord(Class<?> type) throws ReflectiveOperationException {
    components = type.getRecordComponents();
    names = Arrays.stream(components).map(RecordComponent::getName).toList();
    accessors = new MethodHandle[components.length];
    Class<?>[] parameters = new Class<?>[components.length];
    for (int i = 0; i < components.length; i++) {
      Method accessor = components[i].getAccessor();
      accessor.setAccessible(true);
      accessors[i] =
          MethodHandles.lookup().unreflect(accessor).asType(MethodType.genericMethodType(1));
      parameters[i] = components[i].getType();
    }
    Constructor<?> canonical = type.getDeclaredConstructor(parameters);
    canonical.setAccessible(true);
    constructor =
        MethodHandles.lookup()
            .unreflectConstructor(canonical)
            .asFixedArity()
            .asType(MethodType.genericMethodType(components.length))
            .asSpreader(Object[].class, components.length);
  }

  static JavaRecord of(JavaType type) {
    return KNOWN.get(type.raw());
  }

  int size() {
    return components.length;
  }

  /** Returns the type of a component, given the record's own with its arguments. */
  JavaType typeOf(int index, JavaType self) {
    return self.resolve(components[index].getGenericType());
  }

  /** Returns the step of a path that leads to a component. */
  String step(int index) {
    return "." + names.get(index);
  }

  @Nullable Object get(Object record, int index) {
    try {
      return (Object) accessors[index].invokeExact(record);
    } catch (Throwable thrown) {
      throw unchecked(thrown);
    }
  }

  /** Calls the canonical constructor. What that throws reaches the caller as it is. */
  Object make(@Nullable Object[] values) {
    try {
      return (Object) constructor.invokeExact(values);
    } catch (Throwable thrown) {
      throw unchecked(thrown);
    }
  }

  private static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return thrown instanceof RuntimeException plain
        ? plain
        : new UndeclaredThrowableException(thrown);
  }
}
