package coda.vm.values;

import java.util.Arrays;

/**
 * A record: its values, in the order of its sorted labels. Code reaches a field by index. The
 * labels are for showing it, and records of one shape share them.
 */
public final class RecordValue {
  private final String[] labels;
  final Object[] values;

  /** Takes two arrays that nobody will change. */
  public RecordValue(String[] labels, Object[] values) {
    this.labels = labels;
    this.values = values;
  }

  public Object get(int index) {
    return values[index];
  }

  String label(int index) {
    return labels[index];
  }

  public RecordValue modified(int index, Object value) {
    Object[] changed = values.clone();
    changed[index] = value;
    return new RecordValue(labels, changed);
  }

  /** Takes the index that the label has, or would have. */
  public RecordValue with(int index, String label, Object value) {
    return index < labels.length && labels[index].equals(label)
        ? modified(index, value)
        : new RecordValue(inserted(labels, index, label), inserted(values, index, value));
  }

  public RecordValue without(int index) {
    return new RecordValue(removed(labels, index), removed(values, index));
  }

  private static <T> T[] inserted(T[] items, int index, T item) {
    T[] more = Arrays.copyOf(items, items.length + 1);
    System.arraycopy(items, index, more, index + 1, items.length - index);
    more[index] = item;
    return more;
  }

  private static <T> T[] removed(T[] items, int index) {
    T[] fewer = Arrays.copyOf(items, items.length - 1);
    System.arraycopy(items, index + 1, fewer, index, fewer.length - index);
    return fewer;
  }
}
