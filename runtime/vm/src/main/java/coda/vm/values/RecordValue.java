package coda.vm.values;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A record: its values, in the order of its sorted labels. Code reaches a field by index. The
 * labels are for showing it, and records of one shape share them.
 */
public final class RecordValue {
  private final List<String> labels;
  final Object[] values;

  /**
   * Makes a record that shares the list and the array. The caller must not change them afterwards.
   */
  public RecordValue(List<String> labels, Object[] values) {
    this.labels = labels;
    this.values = values;
  }

  public Object get(int index) {
    return values[index];
  }

  String label(int index) {
    return labels.get(index);
  }

  /** Tells whether this has a field, given the index that the label has or would have. */
  public boolean has(int index, String label) {
    return index < values.length && labels.get(index).equals(label);
  }

  /** Returns the labels, as the very list that records of its shape share. */
  public List<String> shape() {
    return labels;
  }

  /** Returns a copy. It takes the number of fields, since a constant one makes copying quicker. */
  public RecordValue copy(int size) {
    Object[] copied = new Object[size];
    System.arraycopy(values, 0, copied, 0, size);
    return new RecordValue(labels, copied);
  }

  /** Replaces a field in place. Only code that has just made the record may do this. */
  public void set(int index, Object value) {
    values[index] = value;
  }

  /** Returns a copy with one more field, whose label sorts at an index. */
  public RecordValue with(int index, String label, Object value) {
    List<String> more = new ArrayList<>(labels);
    more.add(index, label);
    return new RecordValue(more, inserted(values, index, value));
  }

  public RecordValue without(int index) {
    List<String> fewer = new ArrayList<>(labels);
    fewer.remove(index);
    return new RecordValue(fewer, removed(values, index));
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
