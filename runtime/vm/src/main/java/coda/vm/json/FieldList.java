package coda.vm.json;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a small object, in the order written. Searching so few is quicker than hashing
 * their names.
 */
final class FieldList extends AbstractMap<String, JsonValue> {
  static final int CAPACITY = 8;

  private final String[] names = new String[CAPACITY];
  private final JsonValue[] values = new JsonValue[CAPACITY];
  private int size;

  /** Adds or replaces a field. There must be room for one more. */
  @Override
  public @Nullable JsonValue put(String name, JsonValue value) {
    int index = indexOf(name);
    JsonValue old = values[index];
    names[index] = name;
    values[index] = value;
    size = Math.max(size, index + 1);
    return old;
  }

  @Override
  public @Nullable JsonValue get(@Nullable Object name) {
    int index = indexOf(name);
    return index < size ? values[index] : null;
  }

  @Override
  public boolean containsKey(@Nullable Object name) {
    return indexOf(name) < size;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Set<Map.Entry<String, JsonValue>> entrySet() {
    Map<String, JsonValue> all = new LinkedHashMap<>();
    for (int i = 0; i < size; i++) {
      all.put(names[i], values[i]);
    }
    return Collections.unmodifiableMap(all).entrySet();
  }

  /** Returns where a name is, or else the first free place. */
  private int indexOf(@Nullable Object name) {
    int index = 0;
    while (index < size && !names[index].equals(name)) {
      index++;
    }
    return index;
  }
}
