package coda.context.engine;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Changes to a database that can be rolled back. They take effect at once, and there is no commit.
 *
 * <p>It records only the net change, that is, the facts that now differ from the start. Telling and
 * retracting one fact a million times therefore leaves nothing to roll back.
 */
public final class Transaction {
  private final Database database;
  private final Set<Fact> changed = new HashSet<>();

  public Transaction(Database database) {
    this.database = database;
  }

  public void tell(Fact fact) {
    if (database.tell(fact)) {
      toggle(fact);
    }
  }

  public void retract(Fact fact) {
    if (database.retract(fact)) {
      toggle(fact);
    }
  }

  /** Tells a fact if {@code stated} is true, and otherwise retracts it. */
  public void set(Fact fact, boolean stated) {
    if (stated) {
      tell(fact);
    } else {
      retract(fact);
    }
  }

  /** Retracts the stated facts that have some values, where null stands for any. */
  public void retract(Predicate predicate, List<? extends @Nullable Constant> values) {
    database.statedFacts(predicate, values).forEach(this::retract);
  }

  void toggle(Fact fact) {
    if (!changed.remove(fact)) {
      changed.add(fact);
    }
  }

  /** Returns the facts that are stated now and were not at the start, or the reverse. */
  public Set<Fact> changed() {
    return Collections.unmodifiableSet(changed);
  }

  /** Puts back the facts of the start. Later transactions must have been rolled back first. */
  public void rollback() {
    database.journal = database.journal == this ? null : database.journal;
    for (Fact fact : changed) {
      if (!database.retract(fact)) {
        database.tell(fact);
      }
    }
    changed.clear();
  }
}
