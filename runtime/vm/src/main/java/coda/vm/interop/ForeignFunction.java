package coda.vm.interop;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A Java function that a host provides as an extern. Most values cross as types of the JDK. Values
 * of declared data types have no such form, so the function chooses one.
 */
public interface ForeignFunction {
  /** A value of a declared data type, whose payload is in its Java form. */
  record Tagged(String constructor, Optional<Object> payload) {}

  /** Returns its type, as an app would declare it: {@code "string -> int list"}. */
  String signature();

  /** Takes one argument for each arrow. Whatever it throws is a run-time error in the app. */
  @Nullable Object call(List<Object> arguments) throws Exception;

  /** Returns the form in which {@link #call} takes a value of a declared data type. */
  Object wrap(Tagged value);

  /** Reverses {@link #wrap}, or returns nothing if a value is not of that form. */
  Optional<Tagged> unwrap(@Nullable Object value);
}
