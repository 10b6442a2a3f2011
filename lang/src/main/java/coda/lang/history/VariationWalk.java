package coda.lang.history;

import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.List;

/** Walks over the graph that a variation and its equations form. */
public final class VariationWalk {
  private VariationWalk() {}

  /** Returns the variations that one is directly made of. */
  public static List<Variation> partsOf(Variation variation) {
    if (variation instanceof Variation.Append append) {
      return List.of(append.first(), append.second());
    }
    if (variation instanceof Variation.Later later) {
      return List.of(later.first, later.rest);
    }
    if (variation instanceof Variation.Named named) {
      return List.of(named.equation().body());
    }
    return variation instanceof Variation.OneOf choice ? choice.options() : List.of();
  }

  /** Returns every case that a variation may have. */
  public static List<Case> casesIn(Variation variation) {
    List<Case> cases = new ArrayList<>();
    for (Variation part : GraphAlgorithms.reachable(List.of(variation), VariationWalk::partsOf)) {
      if (part instanceof Variation.Cases block) {
        cases.addAll(block.cases());
      }
    }
    return cases;
  }
}
