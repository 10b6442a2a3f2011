package coda.analysis.rest;

import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.State;
import coda.analysis.program.FactUpdate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A run of a {@link ReactiveSystem} that goes wrong. It has only the steps that bear on that.
 *
 * @param broken what its last state breaks. If nothing, it never comes to rest.
 * @param cycleStart the index of the first step that repeats for ever, or the number of steps
 */
public record Run(List<Step> steps, Optional<ReactiveSystem.Property> broken, int cycleStart) {
  /**
   * One step, and the state of the whole system after it.
   *
   * @param published what each app publishes then
   */
  public record Step(
      Move move,
      List<FactUpdate> updates,
      State after,
      Map<ReactiveSystem.App, Set<AbstractFact>> published) {}
}
