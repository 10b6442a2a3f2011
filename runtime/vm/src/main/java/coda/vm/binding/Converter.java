package coda.vm.binding;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Converts one part of a value, or throws {@link Mismatch}. */
@FunctionalInterface
interface Converter {
  @Nullable Object convert(@Nullable Object value);

  /** Converts a part, whose step is added to the path of any mismatch. */
  default @Nullable Object convertAt(String step, @Nullable Object value) {
    try {
      return convert(value);
    } catch (Mismatch mismatch) {
      throw mismatch.under(step);
    }
  }

  /** Converts each item of a list. */
  default List<@Nullable Object> convertAll(Collection<?> items) {
    List<@Nullable Object> converted = new ArrayList<>(items.size());
    try {
      for (Object item : items) {
        converted.add(convert(item));
      }
    } catch (Mismatch mismatch) {
      throw mismatch.under("[" + converted.size() + "]");
    }
    return Collections.unmodifiableList(converted);
  }
}
