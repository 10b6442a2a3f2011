package coda.vm.exec;

import coda.vm.values.RecordValue;
import java.util.List;

/**
 * The nodes of records. A field is reached by its offset among the sorted labels, never by name.
 */
public final class FieldNodes {
  private FieldNodes() {}

  /** Computes the offset of a field. */
  public interface Position extends TreePart {
    int in(Object[] frame);
  }

  /** An offset that the compiler knows. */
  public record Fixed(int index) implements Position {
    @Override
    public int in(Object[] frame) {
      return index;
    }
  }

  /** An offset, plus one that an enclosing definition was passed. */
  public record Shifted(Position base, Node passed) implements Position {
    @Override
    public int in(Object[] frame) {
      return base.in(frame) + (Integer) passed.eval(frame);
    }
  }

  /** <code>{l = a, m = b}</code>. */
  public record Build(List<String> labels, ItemsNode fields) implements Node {
    @Override
    public Object eval(Object[] frame) {
      Object[] values = new Object[labels.size()];
      fields.fill(values, frame);
      return new RecordValue(labels, values);
    }
  }

  /** {@code record.label}. */
  public record Select(Node record, Position position) implements Node {
    @Override
    public Object eval(Object[] frame) {
      return ((RecordValue) record.eval(frame)).get(position.in(frame));
    }
  }

  /**
   * <code>{record with label = value}</code>, and {@code modify}.
   *
   * @param isFresh whether the record has just been made, so that nothing else can hold it
   */
  public record Extend(Node record, boolean isFresh, Position position, String label, Node value)
      implements Node {
    @Override
    public Object eval(Object[] frame) {
      RecordValue old = (RecordValue) record.eval(frame);
      int index = position.in(frame);
      Object item = value.eval(frame);
      if (!old.has(index, label)) {
        return old.with(index, label, item);
      }
      RecordValue changed = isFresh ? old : old.copy();
      changed.set(index, item);
      return changed;
    }
  }

  /** <code>{record without label}</code>. */
  public static Node remove(Node record, Position position) {
    return frame -> ((RecordValue) record.eval(frame)).without(position.in(frame));
  }

  /** One field of a record pattern. */
  public record Test(Position position, PatternMatcher pattern) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      return pattern.match(((RecordValue) value).get(position.in(frame)), frame);
    }
  }
}
