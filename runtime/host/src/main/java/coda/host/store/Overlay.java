package coda.host.store;

import coda.context.syntax.Fact;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/**
 * Records how an owner's facts differ from those in its files. A fact that is told and then
 * retracted leaves no row, so the store does not grow with time.
 */
public final class Overlay {
  private final Store store;
  private final String owner;
  private final Set<Fact> differing;

  /** Creates an overlay in which some facts differ from the files already. */
  public Overlay(Store store, String owner, Set<Fact> differing) {
    this.store = store;
    this.owner = owner;
    this.differing = new HashSet<>(differing);
  }

  /** Notes that a fact has come (true) or gone. */
  public void record(Fact fact, boolean stated) {
    record(fact, stated, false);
  }

  /**
   * Notes that a fact has come (true) or gone.
   *
   * @param isDefault whether a restart would tell it again, unless it is stored as gone
   */
  public void record(Fact fact, boolean stated, boolean isDefault) {
    boolean differs = differing.add(fact) || !differing.remove(fact);
    // One that is told stays told even if the files have it, since their next version may not.
    store.put(owner, fact, differs || stated || isDefault ? Optional.of(stated) : Optional.empty());
  }
}
