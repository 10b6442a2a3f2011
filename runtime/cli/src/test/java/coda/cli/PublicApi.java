package coda.cli;

import coda.support.Internal;
import com.tngtech.archunit.core.domain.JavaClass;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Coda's Java API: each public type that is not {@link Internal}, with its public members. */
final class PublicApi {
  private PublicApi() {}

  static List<Class<?>> types() {
    return ProductionClasses.ALL.stream()
        .<Class<?>>map(JavaClass::reflect)
        .filter(PublicApi::isApi)
        .toList();
  }

  /** Returns a line for each type and member, such as {@code String coda.vm.Event.name()}. */
  static List<String> listing() {
    return types().stream()
        .flatMap(PublicApi::signatures)
        .map(line -> line.replaceAll("public |java(\\.[a-z]+)+\\.", ""))
        .sorted(Comparator.comparing(line -> line.replaceFirst("^[^(]* (?=coda)", "")))
        .toList();
  }

  private static Stream<String> signatures(Class<?> type) {
    Stream<String> fields = Stream.of(type.getFields()).map(Field::toGenericString);
    Stream<String> executables =
        Stream.<Executable>concat(
                Stream.of(type.getConstructors()), Stream.of(type.getDeclaredMethods()))
            .filter(member -> Modifier.isPublic(member.getModifiers()))
            .filter(member -> !member.getName().matches("equals|hashCode|toString|valueOf|values"))
            .map(Executable::toGenericString);
    return Stream.concat(Stream.of(type.toGenericString()), Stream.concat(fields, executables));
  }

  private static boolean isApi(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && !type.isAnnotationPresent(Internal.class)
        && !type.getPackage().isAnnotationPresent(Internal.class)
        && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
  }
}
