package coda.analysis.values;

import coda.analysis.ground.ColumnFamily;
import coda.context.Span;
import coda.lang.code.PlainType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A place at which unknown values enter the app: a field of an event, an answer, a sum.
 *
 * <p>An unknown value is split into cases only on demand. When a use would gain from cases, it says
 * so here, and the next round of the specialiser splits the value where it enters. All its uses
 * then see the same case.
 */
public final class Origin {
  /** Where values come from that are never split. */
  public static final Origin NOWHERE = new Origin(null, 0);

  /** The parts of recursive data are followed to this depth. */
  private static final int MAX_DEPTH = 6;

  /** Null if it is not known, or if each value's region tells it. */
  final @Nullable PlainType type;

  /** The family whose regions a number or a string is split into. */
  @Nullable ColumnFamily family;

  boolean isSplit;

  /** The places that test a bool or a constructor from here. */
  final Set<Span> tests = new HashSet<>();

  private final int depth;
  private final Map<Object, Origin> parts = new HashMap<>();

  public Origin(@Nullable PlainType type) {
    this(type, 0);
  }

  private Origin(@Nullable PlainType type, int depth) {
    this.type = type;
    this.depth = depth;
  }

  /** Returns the origin of a part, such as a field, of the values from here. */
  Origin part(Object name, PlainType partType) {
    return depth == MAX_DEPTH
        ? NOWHERE
        : parts.computeIfAbsent(name, key -> new Origin(partType, depth + 1));
  }

  public Optional<ColumnFamily> family() {
    return Optional.ofNullable(family).map(ColumnFamily::root);
  }

  /** Returns the origin of a field of the records from here, once one has been made. */
  public Optional<Origin> field(String label) {
    return type instanceof PlainType.Fields record
        ? Optional.ofNullable(
            parts.get(List.of(new Shape.Fields(record.labels()), record.labels().indexOf(label))))
        : Optional.empty();
  }
}
