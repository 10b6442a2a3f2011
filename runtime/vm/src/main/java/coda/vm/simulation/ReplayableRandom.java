package coda.vm.simulation;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * What {@code Random} draws from in a simulation. Its whole state is one number, so an undo can put
 * it back.
 */
public final class ReplayableRandom implements RandomGenerator {
  public long state;

  @Override
  public long nextLong() {
    SplittableRandom next = new SplittableRandom(state);
    state = next.nextLong();
    return next.nextLong();
  }
}
