package coda.vm.binding;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.lang.code.PlainType;
import coda.lang.code.Symbol;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Converts values one way between a Java class and a Coda type, which have been checked against
 * each other. Any thread may use it.
 *
 * <p>The side that receives a record must find each of its fields, and the sender may have more.
 * The side that receives a data type must know each of the sender's cases. {@code Object} fits any
 * type, and is checked value by value.
 */
public final class TypeBinding {
  private final Converter converter;
  private final String root;
  private final Span place;

  private TypeBinding(Supplier<Converter> check, String root, Span place) {
    this.root = root;
    this.place = place;
    try {
      this.converter = check.get();
    } catch (Mismatch mismatch) {
      throw mismatch.at("java-type", root, place);
    }
  }

  /**
   * Binds a class whose objects become Coda's values.
   *
   * @param root the start of each path in a message, such as {@code argument}
   * @param place where errors are reported
   * @throws DiagnosticException if the class does not fit
   */
  public static TypeBinding toCoda(Class<?> from, PlainType to, String root, Span place) {
    return new TypeBinding(() -> new CodaBinder(false).bind(JavaType.of(from), to), root, place);
  }

  /** Binds any record or map to an event. As in JSON, a field that is an option may be missing. */
  public static TypeBinding toEvent(Symbol.Event event) {
    return new TypeBinding(
        () -> new CodaBinder(true).bind(JavaType.OBJECT, event.type()), event.name(), event.span());
  }

  /** Binds a class that Coda's values become. It is otherwise as {@link #toCoda}. */
  public static TypeBinding toJava(PlainType from, Class<?> to, String root, Span place) {
    return new TypeBinding(() -> new JavaBinder().bind(JavaType.of(to), from), root, place);
  }

  /**
   * Binds the argument of a function or, if it has several, a record that has them in order. The
   * result of {@link #convert} is an {@code Object[]} with a value for each parameter.
   */
  public static TypeBinding toArguments(Class<?> from, List<PlainType> parameters, Span place) {
    if (parameters.size() != 1) {
      return toCoda(from, new PlainType.Tuple(parameters), "argument", place);
    }
    Converter only = toCoda(from, parameters.get(0), "argument", place).converter;
    return new TypeBinding(() -> value -> new Object[] {only.convert(value)}, "argument", place);
  }

  /**
   * Converts a value. Only {@code Void} is null.
   *
   * @throws DiagnosticException if a part is null, out of range or otherwise unfit
   */
  public @Nullable Object convert(@Nullable Object value) {
    try {
      return converter.convert(value);
    } catch (Mismatch mismatch) {
      throw mismatch.at("bad-value", root, place);
    } catch (StackOverflowError e) {
      throw new DiagnosticException(
          Diagnostic.limit(
              "bad-value", place, root + " is nested too deeply", "use a list for a long chain"));
    }
  }
}
