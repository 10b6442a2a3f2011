package coda.vm.exec;

import java.util.List;

/** A variation as a value: a rope of blocks of cases, so that {@code ++} takes constant time. */
public abstract sealed class VariationValue {
  private VariationValue() {}

  @Override
  public final String toString() {
    return "<variation>";
  }

  /**
   * The code of one {@code variation}, and the slot for what its {@code proceed} needs, or 0 if it
   * has none.
   */
  public record Code(PatternMatcher parameter, int continuationSlot, List<GuardedBody> cases) {}

  /** The cases of one {@code variation}. */
  public static final class Cases extends VariationValue {
    final Code code;
    final ClosureTemplate template;
    final Object[] captured;

    public Cases(Code code, ClosureTemplate template, Object[] captured) {
      this.code = code;
      this.template = template;
      this.captured = captured;
    }
  }

  /** {@code first ++ second}. */
  public static final class Appended extends VariationValue {
    final VariationValue first;
    final VariationValue second;

    public Appended(VariationValue first, VariationValue second) {
      this.first = first;
      this.second = second;
    }
  }
}
