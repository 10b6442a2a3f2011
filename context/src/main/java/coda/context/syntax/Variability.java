package coda.context.syntax;

import static java.util.stream.Collectors.joining;

import coda.context.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@code volatile} or {@code oneof} declaration: some patterns of facts, and how many facts that
 * match them may hold at once.
 *
 * <p>In {@code oneof door(open), door(shut)}, exactly one of two {@link Member}s holds. In {@code
 * volatile battery(phone, 0..100)}, any number of facts may match one member with two {@link
 * Slot}s.
 */
public record Variability(Count count, List<Member> members, Span span) {
  /** How many facts may match the members at one time. */
  public enum Count {
    ANY,
    ONE,
    /** A {@code oneof} whose member has been retracted, for as long as that lasts. */
    AT_MOST_ONE
  }

  /**
   * Returns the fact at which a {@code oneof} starts if none is stated, unless each member is open.
   */
  public Optional<Fact> start() {
    return members.stream().flatMap(member -> member.first().stream()).findFirst();
  }

  /** A pattern of facts. */
  public record Member(Predicate predicate, List<Slot> slots, Span span) {
    public static Member of(Fact fact, Span span) {
      return new Member(
          fact.predicate(), fact.values().stream().<Slot>map(Fixed::new).toList(), span);
    }

    /** Returns the pattern of an atom, with an open column wherever that has no constant. */
    public static Member of(Atom atom) {
      return new Member(
          atom.predicate(),
          atom.arguments().stream()
              .<Slot>map(
                  term -> term instanceof Term.Value value ? new Fixed(value.constant()) : Open.ANY)
              .toList(),
          atom.span());
    }

    public boolean matches(Fact fact) {
      return predicate.equals(fact.predicate())
          && IntStream.range(0, slots.size())
              .allMatch(i -> slots.get(i).admits(fact.values().get(i)));
    }

    @Override
    public String toString() {
      return predicate.applied(slots);
    }

    /** Tells whether some fact can match both this and an atom, whose variables may be anything. */
    public boolean overlaps(Atom atom) {
      return predicate.equals(atom.predicate())
          && IntStream.range(0, slots.size())
              .allMatch(
                  i ->
                      !(atom.arguments().get(i) instanceof Term.Value value)
                          || slots.get(i).admits(value.constant()));
    }

    /** Returns this member with another slot in one column. */
    public Member with(int column, Slot slot) {
      List<Slot> changed = new ArrayList<>(slots);
      changed.set(column, slot);
      return new Member(predicate, List.copyOf(changed), span);
    }

    /** Tells whether its constants and ranges fit columns of some types. */
    public boolean fits(List<ColumnType> columns) {
      return IntStream.range(0, slots.size()).allMatch(i -> fits(slots.get(i), columns.get(i)));
    }

    /** Tells whether the values that a slot names have a type. An open slot names none. */
    public static boolean fits(Slot slot, ColumnType type) {
      if (slot instanceof Range range) {
        return type == ColumnType.FLOAT || (type == ColumnType.INT && range.whole());
      }
      return !(slot instanceof Fixed fixed) || type.admits(fixed.value());
    }

    public boolean isGround() {
      return slots.stream().allMatch(Fixed.class::isInstance);
    }

    /** Returns the least fact that matches, unless a column is open. */
    public Optional<Fact> first() {
      if (slots.stream().anyMatch(Open.class::isInstance)) {
        return Optional.empty();
      }
      return Optional.of(
          new Fact(
              predicate,
              slots.stream()
                  .map(slot -> slot instanceof Range range ? range.low : ((Fixed) slot).value)
                  .toList()));
    }

    /** Returns the constant in each column, or null where there is none. */
    public List<@Nullable Constant> constants() {
      List<@Nullable Constant> constants = new ArrayList<>();
      slots.forEach(slot -> constants.add(slot instanceof Fixed fixed ? fixed.value : null));
      return constants;
    }
  }

  /** What one column of a member may hold. */
  public sealed interface Slot {
    boolean admits(Constant value);
  }

  /** One constant. */
  public record Fixed(Constant value) implements Slot {
    @Override
    public boolean admits(Constant other) {
      return value.equals(other);
    }

    @Override
    public String toString() {
      return value.toString();
    }
  }

  /**
   * The numbers from one to another, both included: {@code 0..100} the whole ones, and {@code
   * 0.0..1.0} all.
   */
  public record Range(Constant low, Constant high, boolean whole) implements Slot {
    @Override
    public boolean admits(Constant value) {
      return (!whole || value instanceof Constant.Int)
          && low.compareTo(value) <= 0
          && value.compareTo(high) <= 0;
    }

    @Override
    public String toString() {
      return Stream.of(low, high)
          .map(end -> end + (!whole && end instanceof Constant.Int ? ".0" : ""))
          .collect(joining(".."));
    }
  }

  /** {@code _}: any number, any string, or both. */
  public record Open(boolean numbers, boolean strings) implements Slot {
    public static final Open ANY = new Open(true, true);

    @Override
    public boolean admits(Constant value) {
      return value instanceof Constant.Text ? strings : numbers;
    }

    @Override
    public String toString() {
      return "_";
    }
  }
}
