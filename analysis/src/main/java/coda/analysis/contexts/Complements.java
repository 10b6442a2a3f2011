package coda.analysis.contexts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The undecided goals of one dispatch, as conjunctions of propositions. It asks whether all can
 * fail at once, which they cannot if they are, say, {@code loud} and {@code not loud}.
 */
final class Complements {
  /** Past this, the answer is the safe one: that they can. */
  private static final int MAX_STEPS = 10_000;

  private final List<List<Question.Part>> goals = new ArrayList<>();
  private final Map<Question, Boolean> assumed = new HashMap<>();
  private int steps;

  /** Adds a goal, and tells whether it and all before it can fail together. */
  boolean canAlsoFail(List<Question.Part> goal) {
    goals.add(goal);
    assumed.clear();
    return canFailFrom(0);
  }

  private boolean canFailFrom(int index) {
    if (index == goals.size() || ++steps > MAX_STEPS) {
      return true;
    }
    for (Question.Part part : goals.get(index)) {
      Boolean before = assumed.putIfAbsent(part.question(), part.negated());
      if ((before == null || before == part.negated()) && canFailFrom(index + 1)) {
        return true;
      }
      if (before == null) {
        assumed.remove(part.question());
      }
    }
    return false;
  }
}
