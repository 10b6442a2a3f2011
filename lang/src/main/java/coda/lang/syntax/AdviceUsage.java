package coda.lang.syntax;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which features of advice some files use. Advice is declared after the functions that it advises,
 * so inference needs this summary before it checks them.
 *
 * @param present whether there is any advice, pointcut or {@code stackcase}
 * @param named the function names that occur in pointcuts, without their modules
 * @param inspectsStack whether there is a {@code stackcase}
 */
public record AdviceUsage(boolean present, Set<String> named, boolean inspectsStack) {
  public static final AdviceUsage NONE = new AdviceUsage(false, Set.of(), false);

  /** Returns the usage of both sets of files together. */
  public AdviceUsage merge(AdviceUsage other) {
    return other.equals(NONE)
        ? this
        : new AdviceUsage(
            true,
            Stream.concat(named.stream(), other.named.stream()).collect(Collectors.toSet()),
            inspectsStack || other.inspectsStack);
  }
}
