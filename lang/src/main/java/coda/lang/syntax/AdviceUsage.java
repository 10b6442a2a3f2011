package coda.lang.syntax;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What some files say about calls. Advice comes after the functions that it advises, so inference
 * has to know this first.
 *
 * @param present whether they have any advice, pointcut or {@code stackcase}
 * @param named the names that stand in a pointcut, less their modules
 */
public record AdviceUsage(boolean present, Set<String> named, boolean inspectsStack) {
  public static final AdviceUsage NONE = new AdviceUsage(false, Set.of(), false);

  public AdviceUsage merge(AdviceUsage other) {
    return other.equals(NONE)
        ? this
        : new AdviceUsage(
            true,
            Stream.concat(named.stream(), other.named.stream()).collect(Collectors.toSet()),
            inspectsStack || other.inspectsStack);
  }
}
