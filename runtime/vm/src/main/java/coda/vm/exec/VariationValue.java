package coda.vm.exec;

import java.util.List;

/** A variation as a value. */
public abstract sealed class VariationValue {
  private VariationValue() {}

  @Override
  public final String toString() {
    return "<variation>";
  }

  /** The cases of one {@code variation}. */
  public static final class Cases extends VariationValue {
    final Matcher parameter;
    final List<Guarded> cases;
    final Template template;
    final Object[] captured;

    public Cases(Matcher parameter, List<Guarded> cases, Template template, Object[] captured) {
      this.parameter = parameter;
      this.cases = cases;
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
