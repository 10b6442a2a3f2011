package coda.vm.exec;

import coda.vm.values.RecordValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of records. A field is reached by its offset among the sorted labels, never by name.
 */
public final class FieldNodes {
  private FieldNodes() {}

  /** Computes the offset of a field. */
  public interface Position extends TreePart {
    int in(Object[] frame, Machine machine);
  }

  /** An offset that the compiler knows. */
  public record Fixed(int index) implements Position {
    @Override
    public int in(Object[] frame, Machine machine) {
      return index;
    }
  }

  /** An offset, plus one that an enclosing definition was passed. */
  public record Shifted(Position base, Node passed) implements Position {
    @Override
    public int in(Object[] frame, Machine machine) {
      return base.in(frame, machine) + (Integer) passed.eval(frame, machine);
    }
  }

  /** <code>{l = a, m = b}</code>. */
  public record Build(List<String> labels, ItemsNode fields) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      Object[] values = new Object[labels.size()];
      fields.fill(values, frame, machine);
      return new RecordValue(labels, values);
    }
  }

  /** {@code record.label}. */
  public record Select(Node record, Position position) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      return ((RecordValue) record.eval(frame, machine)).get(position.in(frame, machine));
    }
  }

  /**
   * <code>{record with label = value}</code>, and {@code modify}.
   *
   * @param isFresh whether the record has just been made, so that nothing else can hold it
   */
  public record Extend(
      Node record, boolean isFresh, Position position, String label, Node value, FirstShape seen)
      implements Node {
    public Extend(Node record, boolean isFresh, Position position, String label, Node value) {
      this(record, isFresh, position, label, value, new FirstShape());
    }

    @Override
    public Object eval(Object[] frame, Machine machine) {
      return apply(
          record.eval(frame, machine), position.in(frame, machine), value.eval(frame, machine));
    }

    Object apply(Object whole, int index, Object item) {
      RecordValue old = (RecordValue) whole;
      if (!old.has(index, label)) {
        return old.with(index, label, item);
      }
      if (seen.labels == null) {
        seen.labels = old.shape();
      }
      return replace(old, old.shape().size(), index, item);
    }

    /** Does the same, and sooner if the record has a shape that is known to have the field. */
    @SuppressWarnings("ReferenceEquality")
    Object applyExpecting(Object whole, int index, Object item, List<String> shape, int size) {
      RecordValue old = (RecordValue) whole;
      return old.shape() == shape ? replace(old, size, index, item) : apply(old, index, item);
    }

    private RecordValue replace(RecordValue old, int size, int index, Object item) {
      RecordValue changed = isFresh ? old : old.copy(size);
      changed.set(index, item);
      return changed;
    }
  }

  /**
   * The labels of the first record whose field an {@link Extend} replaced: the compiler's guess.
   */
  public static final class FirstShape {
    volatile @Nullable List<String> labels;
  }

  /** <code>{record without label}</code>. */
  public static Node remove(Node record, Position position) {
    return (frame, machine) ->
        ((RecordValue) record.eval(frame, machine)).without(position.in(frame, machine));
  }

  /** One field of a record pattern. */
  public record Test(Position position, PatternMatcher pattern) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame, Machine machine) {
      return pattern.match(((RecordValue) value).get(position.in(frame, machine)), frame, machine);
    }
  }
}
