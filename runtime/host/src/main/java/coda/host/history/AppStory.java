package coda.host.history;

import coda.vm.values.RecordValue;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one app has done in the present step, as far as later entries may name it as their cause.
 */
final class AppStory {
  /** Its deployment, its undeployment and the changes of its state, in order. */
  final List<Draft> news = new ArrayList<>(0);

  /**
   * The entries whose cause is its {@link #news}, some of which are known only at the step's end.
   */
  final List<Draft> orphans = new ArrayList<>(0);

  /** The events that it has emitted. */
  final IdentityHashMap<RecordValue, Draft> emitted = new IdentityHashMap<>(2);

  @Nullable Draft lastRun;
  boolean isInHandler;

  /** Whether it has started in this step, so that a change outside a handler is by {@code main}. */
  boolean isStarting;

  /** Whether its state may have changed, so that a goal may be due that has held all along. */
  boolean isShaken;

  /** An output is withdrawn for the last of the news. All else follows from the first. */
  Optional<Draft> newsFor(Draft orphan) {
    boolean isWithdrawal = orphan.kind == EntryKind.OUTPUT && orphan.body.told().isEmpty();
    return news.isEmpty()
        ? Optional.empty()
        : Optional.of(news.get(isWithdrawal ? news.size() - 1 : 0));
  }
}
