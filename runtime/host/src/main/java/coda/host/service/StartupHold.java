package coda.host.service;

import coda.support.Escapes;
import coda.support.Prose;
import coda.support.text.Durations;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Holds device reports back at the start, until the stored apps can react to them. A broker then
 * sends all that it has queued. Without the hold, a fact such as {@code door(open)} could come and
 * go while an app is still being verified, and its handler would never run.
 *
 * <p>The reports wait in the {@link HostLoop}, in order and unacknowledged. Only the loop's thread
 * may call this.
 */
final class StartupHold {
  /** One slow verification may not keep the other apps from their devices for longer. */
  static final Duration LIMIT = Duration.ofSeconds(30);

  private final Set<String> awaited = new TreeSet<>();
  private final Consumer<String> console;

  StartupHold(Consumer<String> console) {
    this.console = console;
  }

  /** Holds reports until an app is {@linkplain #release released}. */
  void await(String app) {
    awaited.add(app);
  }

  /** Stops waiting for the apps that pass a test. No app is waited for a second time. */
  void release(java.util.function.Predicate<String> isReady) {
    awaited.removeIf(isReady);
  }

  boolean isHolding() {
    return !awaited.isEmpty();
  }

  /** Returns the time on the loop's clock at which the hold gives up, if it is holding. */
  long deadline() {
    return isHolding() ? LIMIT.toMillis() : Long.MAX_VALUE;
  }

  /** Takes the time on the loop's clock, and gives up at the deadline. */
  void setClock(long millis) {
    if (millis >= deadline()) {
      console.accept(
          "warning: device reports have waited for the limit of "
              + Durations.write(LIMIT)
              + ", and now go on without "
              + Escapes.visible(Prose.abridged(List.copyOf(awaited), 5, "and"))
              + "\n");
      awaited.clear();
    }
  }
}
