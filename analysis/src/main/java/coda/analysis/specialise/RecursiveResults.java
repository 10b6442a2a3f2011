package coda.analysis.specialise;

import coda.analysis.values.MergePoint;
import coda.analysis.values.Value;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What a call that leads back to itself returns. The inner call is told the results that earlier
 * rounds have found, which is Kleene iteration. If they keep growing, they are merged.
 */
final class RecursiveResults {
  private static final int MAX_GROWING_ROUNDS = 4;

  private final Knowledge known;
  private final Recursion.Kind kind;
  private final Set<Value> values = new LinkedHashSet<>();
  private int growingRounds;
  private int lastGrowth = -1;
  private boolean isMerged;

  RecursiveResults(Knowledge known, Recursion.Kind kind) {
    this.known = known;
    this.kind = kind;
  }

  List<Value> values() {
    return List.copyOf(values);
  }

  /** Notes a result, and returns the one of {@link #values} that stands for it. */
  Value add(Value result) {
    MergePoint point = known.mergePoint(kind, RecursiveResults.class);
    if (!isMerged && (growingRounds > MAX_GROWING_ROUNDS || values.size() > known.maxPaths())) {
      isMerged = true;
      values.forEach(point::addCounter);
      values.clear();
    }
    Value value = isMerged ? point.addCounter(result) : result;
    if (values.add(value)) {
      growingRounds += lastGrowth == known.rounds.number() ? 0 : 1;
      lastGrowth = known.rounds.number();
      known.rounds.needAnother();
    }
    return value;
  }
}
