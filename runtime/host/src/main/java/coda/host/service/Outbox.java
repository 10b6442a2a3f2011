package coda.host.service;

import coda.host.store.EventQueue;
import coda.support.Prose;
import coda.vm.Event;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the events that apps emit, by the transactional outbox pattern. An event is stored in
 * the same commit as the facts that caused it, is then handed to a publisher, and is deleted when
 * that has confirmed it. So each is delivered at least once, in the order of emission.
 */
public final class Outbox {
  /** How much the publisher holds at a time. A kill may have that much delivered twice. */
  private static final int WINDOW_EVENTS = 200;

  private static final int WINDOW_CHARACTERS = 2 << 20;

  /** Where events go. */
  public interface Publisher {
    /**
     * Sends an event after all earlier ones, trying for as long as it takes. The result completes
     * when the event is delivered or dropped. It fails if the event must stay for the next start.
     */
    CompletableFuture<?> publish(EventQueue.Item event);
  }

  private final EventQueue queue;
  private final HostLoop loop;
  private final DropLog drops;
  private final AtomicLong waiting;
  private @Nullable Publisher publisher;
  private int eventsInWindow;
  private long charactersInWindow;

  Outbox(EventQueue queue, HostLoop loop, DropLog drops) {
    this.queue = queue;
    this.loop = loop;
    this.drops = drops;
    this.waiting = new AtomicLong(queue.count());
  }

  /** Call this before the service starts. With no publisher, no event is stored. */
  public void publishTo(Publisher target) {
    publisher = target;
  }

  /** Returns how many events are not yet confirmed. Any thread may call this. */
  public long waiting() {
    return waiting.get();
  }

  /** Stores an event. If too many of this app's wait, its oldest make room. */
  void add(String app, Event event) {
    if (publisher == null) {
      return;
    }
    while (queue.isFull(app)) {
      queue.take(app).ifPresent(queue::delete);
      waiting.decrementAndGet();
      drops.record(
          DropLog.Cause.OUTBOX_FULL,
          "%s: its oldest unpublished event is dropped, as its outbox has reached the limit of %s or %d MB"
              .formatted(
                  app, Prose.count(EventQueue.MAX_EVENTS, "event"), EventQueue.MAX_MEGABYTES));
    }
    queue.add(app, event.name(), event.json());
    waiting.incrementAndGet();
  }

  /** Hands the publisher what it has room for. This follows each commit, and each try at one. */
  void dispatch() {
    while (publisher != null
        && eventsInWindow < WINDOW_EVENTS
        && charactersInWindow < WINDOW_CHARACTERS
        && queue.firstApp().isPresent()) {
      String app = queue.firstApp().get();
      Optional<EventQueue.Item> next = queue.take(app);
      if (next.isPresent()) {
        send(next.get(), publisher);
      } else {
        waiting.decrementAndGet();
        drops.record(
            DropLog.Cause.UNDELIVERABLE,
            app + ": an unpublished event is lost, as another program has deleted it");
      }
    }
  }

  private void send(EventQueue.Item event, Publisher target) {
    eventsInWindow++;
    charactersInWindow += event.json().length();
    var unused =
        target
            .publish(event)
            .thenCompose(done -> loop.submitUnbounded(HostLoop.Need.NOTHING, () -> remove(event)));
  }

  private long remove(EventQueue.Item event) {
    queue.delete(event);
    eventsInWindow--;
    charactersInWindow -= event.json().length();
    return waiting.decrementAndGet();
  }
}
