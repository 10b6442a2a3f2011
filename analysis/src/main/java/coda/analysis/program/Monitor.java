package coda.analysis.program;

import coda.analysis.logic.Formula;
import coda.analysis.logic.TruthBounds;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.Stream;

/**
 * What is remembered of one atom over time, as Boolean variables. The verifier knows no durations.
 * It knows only that a shorter time on one atom runs out no later than a longer one.
 *
 * @param atom where the atom holds
 * @param heldFor by duration: it has held at every rest for that long
 * @param heldWithin by duration: it held at the last rest, or stopped less than that long ago
 * @param watchedFor by duration: it has been watched for that long. Many atoms share these
 *     variables.
 */
public record Monitor(
    TruthBounds atom,
    NavigableMap<Duration, Formula> heldFor,
    NavigableMap<Duration, Formula> heldWithin,
    List<NavigableMap<Duration, Formula>> watchedFor) {

  /** Returns the variables that are its own. */
  public List<Formula> memory() {
    return Stream.concat(heldFor.values().stream(), heldWithin.values().stream()).toList();
  }
}
