package coda.lang.types;

import static java.util.Objects.requireNonNull;

import java.util.AbstractList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A record type as a row, after Rémy's "Type Inference for Records in a Natural Extension of ML".
 *
 * <p>In {@code {x : int, ..}}, the slot of {@code x} is present with type int, and the rest is a
 * variable. A slot is present, absent or a variable. The rest stands for all other labels: it is
 * absent in a closed record and a variable in an open one.
 *
 * <p>Invariant: all rows that end in the same variable have slots for the same labels.
 */
public record Row(SlotTree slots, Type rest) {
  public static final Type.Applied ABSENT =
      new Type.Applied(TypeConstructor.Slot.ABSENT, List.of(), List.of());

  public static Type present(Type field) {
    return new Type.Applied(TypeConstructor.Slot.PRESENT, List.of(field), List.of());
  }

  /** Returns the type of the field in a slot, or null if it is not known to be there. */
  public static @Nullable Type fieldIn(Type slot) {
    return slot.resolved() instanceof Type.Applied applied
            && applied.constructor() == TypeConstructor.Slot.PRESENT
        ? applied.argument(0)
        : null;
  }

  public static boolean isRecord(Type type) {
    return type.resolved() instanceof Type.Applied applied
        && applied.constructor() instanceof TypeConstructor.Fields;
  }

  /** Returns the type of a record with some fields, and with more if the rest is a variable. */
  public static Type.Applied record(Map<String, Type> fields, Type rest) {
    SlotTree slots = SlotTree.EMPTY;
    for (Map.Entry<String, Type> field : fields.entrySet()) {
      slots = slots.with(field.getKey(), present(field.getValue()));
    }
    return new Row(slots, rest).type();
  }

  /** Flattens a record type, following the solved variables in its rest. */
  public static Row of(Type type) {
    Arguments record = argumentsOf(type);
    if (record == null) {
      return new Row(SlotTree.EMPTY, type.resolved());
    }
    SlotTree slots = record.flattened.slots;
    Type rest = record.flattened.rest;
    for (Arguments more = argumentsOf(rest); more != null; more = argumentsOf(rest)) {
      slots = slots.withAll(more.flattened.slots);
      rest = more.flattened.rest;
    }
    record.flattened = new Row(slots, rest.resolved());
    return record.flattened;
  }

  /** Returns the row that a record type was made from, whose rest may have been solved since. */
  static Row unflattened(Type.Applied record) {
    return ((Arguments) record.arguments()).row;
  }

  /** Returns the slots and the rest of a record type in the form in which each keeps them. */
  static List<Type> asArguments(List<String> labels, List<Type> parts) {
    if (parts instanceof Arguments) {
      return parts;
    }
    SlotTree slots = SlotTree.EMPTY;
    for (String label : labels) {
      slots = slots.with(label, parts.get(slots.size()));
    }
    return new Arguments(new Row(slots, parts.get(labels.size())));
  }

  private static @Nullable Arguments argumentsOf(Type type) {
    return type.resolved() instanceof Type.Applied applied
            && applied.arguments() instanceof Arguments arguments
        ? arguments
        : null;
  }

  /**
   * Returns a type as a row, or null if it is not a record. A variable is solved as an open record.
   */
  public static @Nullable Row asRow(Type type) {
    if (type.resolved() instanceof Type.Variable variable) {
      variable.link = record(Map.of(), new Type.Variable(variable.level));
    }
    return isRecord(type) ? of(type) : null;
  }

  /**
   * Returns an equal row that has a slot for each of some labels. An open rest is split to supply
   * them.
   */
  public Row withLabels(Collection<String> labels) {
    SlotTree more = SlotTree.EMPTY;
    for (String label : labels) {
      if (!slots.containsKey(label)) {
        more =
            more.with(
                label, rest instanceof Type.Variable open ? new Type.Variable(open.level) : ABSENT);
      }
    }
    Type others = rest;
    if (!more.isEmpty() && rest instanceof Type.Variable open) {
      others = new Type.Variable(open.level);
      open.link = new Row(more, others).type();
    }
    return new Row(slots.withAll(more), others);
  }

  /** Constrains a field to be present and returns its type, or returns null if it is absent. */
  public @Nullable Type requireField(String label) {
    Type slot = requireNonNull(withLabels(List.of(label)).slots.get(label));
    Type.Applied present = Subtyping.asApplication(slot, TypeConstructor.Slot.PRESENT);
    return present == null ? null : present.argument(0);
  }

  /** Returns the type of this record with another slot at one label. */
  public Type with(String label, Type slot) {
    Row changed = withLabels(List.of(label));
    return new Row(changed.slots.with(label, slot), changed.rest).type();
  }

  /** Returns the fields that are known to be there. */
  public NavigableMap<String, Type> fields() {
    NavigableMap<String, Type> fields = new TreeMap<>();
    slots.forEach((label, slot) -> fields.compute(label, (l, none) -> fieldIn(slot)));
    return fields;
  }

  /** Tells whether it is known of each field whether it is there. */
  boolean isClosed() {
    return Stream.concat(slots.values().stream(), Stream.of(rest))
        .allMatch(part -> part.resolved() instanceof Type.Applied);
  }

  /** Tells whether a field is known not to be there. */
  boolean lacks(String label) {
    return slots.getOrDefault(label, rest).resolved() instanceof Type.Applied slot
        && slot.constructor() == TypeConstructor.Slot.ABSENT;
  }

  Type.Applied type() {
    return new Type.Applied(
        new TypeConstructor.Fields(new Labels(slots)), new Arguments(this), List.of());
  }

  /** The labels of a record type, as a view of its slots. */
  private static final class Labels extends AbstractList<String> {
    private final SlotTree slots;

    Labels(SlotTree slots) {
      this.slots = slots;
    }

    @Override
    public String get(int index) {
      return slots.nodeAt(index).label;
    }

    @Override
    public int size() {
      return slots.size();
    }
  }

  /** The arguments of a record type, as a view of its row: each slot, and then the rest. */
  private static final class Arguments extends AbstractList<Type> {
    final Row row;

    /** The row as it was last flattened. This is path compression: no link is followed twice. */
    Row flattened;

    Arguments(Row row) {
      this.row = row;
      this.flattened = row;
    }

    @Override
    public Type get(int index) {
      return index == row.slots.size() ? row.rest : row.slots.nodeAt(index).slot;
    }

    @Override
    public int size() {
      return row.slots.size() + 1;
    }
  }
}
