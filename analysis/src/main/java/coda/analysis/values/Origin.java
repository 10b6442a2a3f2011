package coda.analysis.values;

import coda.analysis.ground.ColumnFamily;
import coda.context.Span;
import coda.context.syntax.Constant;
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
  public static final Origin NOWHERE = new Origin(null);

  /** Null if it is not known, or if each value's region tells it. */
  final @Nullable PlainType type;

  /** The family whose regions a number or a string is split into. */
  @Nullable ColumnFamily family;

  boolean isSplit;

  /** The places that test a bool or a constructor from here. */
  final Set<Span> tests = new HashSet<>();

  /**
   * The names of the declared types that the values from here are parts of, or are of themselves.
   */
  private final Set<String> enclosing;

  /** The first place that compares a number or a string from here with each literal. */
  final Map<Constant, Span> comparisons = new HashMap<>();

  private final Map<Object, Origin> parts = new HashMap<>();

  public Origin(@Nullable PlainType type) {
    this(type, Set.of());
  }

  private Origin(@Nullable PlainType type, Set<String> outer) {
    this.type = type;
    this.enclosing = new HashSet<>(outer);
    if (type instanceof PlainType.Data data) {
      enclosing.add(data.name());
    }
  }

  /**
   * Returns the origin of a part, such as a field, of the values from here. Recursive data has no
   * end of parts, so it is followed only as far as where its type recurs.
   */
  Origin part(Object name, PlainType partType) {
    return partType instanceof PlainType.Data data && enclosing.contains(data.name())
        ? NOWHERE
        : parts.computeIfAbsent(name, key -> new Origin(partType, enclosing));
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
