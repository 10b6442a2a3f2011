package coda.analysis.ground;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A fact or, with a {@link ValueRegion} in some columns, the facts of that shape. It holds if at
 * least one of them does.
 */
public record AbstractFact(Predicate predicate, List<Object> values)
    implements Comparable<AbstractFact> {
  public static AbstractFact of(Fact fact) {
    return new AbstractFact(fact.predicate(), List.copyOf(fact.values()));
  }

  public boolean isGround() {
    return values.stream().allMatch(Constant.class::isInstance);
  }

  /** Tells whether a fact that holds now belongs here. None is taken to be about a symbol. */
  public boolean contains(Fact fact) {
    return predicate.equals(fact.predicate())
        && IntStream.range(0, values.size())
            .allMatch(
                i ->
                    values.get(i) instanceof ValueRegion region
                        ? (!ValueRegion.isSingle(region) && region.contains(fact.values().get(i)))
                        : values.get(i).equals(fact.values().get(i)));
  }

  /** Returns one of its facts, with values near to those of another if there is one. */
  public Fact example(@Nullable Fact near) {
    return new Fact(
        predicate,
        IntStream.range(0, values.size())
            .mapToObj(
                i ->
                    values.get(i) instanceof ValueRegion region
                        ? region.example(
                            (near == null || !near.predicate().equals(predicate))
                                ? null
                                : near.values().get(i))
                        : (Constant) values.get(i))
            .toList());
  }

  /** Facts sort as answers do, and before the abstract facts that have regions. */
  @Override
  public int compareTo(AbstractFact other) {
    int order = predicate.compareTo(other.predicate);
    order = order != 0 ? order : Boolean.compare(other.isGround(), isGround());
    return order != 0 ? order : example(null).compareTo(other.example(null));
  }

  @Override
  public String toString() {
    return predicate.applied(values);
  }
}
