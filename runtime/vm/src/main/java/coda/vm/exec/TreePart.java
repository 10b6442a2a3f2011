package coda.vm.exec;

import java.util.List;
import java.util.function.BinaryOperator;

/** A part of the executable tree. */
public interface TreePart {
  /** Joins one or more parts in pairs, so that a long row of them takes little stack. */
  static <P extends TreePart> P joined(List<P> parts, BinaryOperator<P> pair) {
    int half = parts.size() / 2;
    return half == 0
        ? parts.get(0)
        : pair.apply(
            joined(parts.subList(0, half), pair), joined(parts.subList(half, parts.size()), pair));
  }
}
