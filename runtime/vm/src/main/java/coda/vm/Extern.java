package coda.vm;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A function that a host provides to apps. It runs during an activation, on a thread of Coda's, and
 * cannot change facts. Whatever it throws is a run-time error in the app.
 *
 * <p>An int is a {@code Long}, a float a {@code Double}, a string a {@code String} and a bool a
 * {@code Boolean}. A list or a tuple is a {@code List}, a record a {@code Map} from its labels, an
 * option an {@code Optional}, and any other data type a {@link Variant}. Unit is an empty {@code
 * List}, and a result of that type is ignored.
 */
@FunctionalInterface
public interface Extern {
  /** Takes one argument for each arrow of the signature. */
  @Nullable Object call(List<Object> arguments) throws Exception;

  /** A value of a data type that the app declares. */
  record Variant(String constructor, Optional<Object> payload) {}
}
