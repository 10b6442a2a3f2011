package coda.host.service;

import coda.host.store.EventQueue;
import coda.support.Escapes;
import coda.support.Prose;
import coda.vm.Event;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the events that apps emit, by the transactional outbox pattern. An event is stored in
 * the same commit as the facts that caused it, is then handed to a publisher, and is deleted when
 * that has confirmed it. So each is delivered at least once, in the order of emission.
 *
 * <p>Each publisher has a lane of its own, so one that is down does not hold up the others.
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

  /** The events that one publisher has yet to confirm. Any thread may count them. */
  public interface Backlog {
    long size();
  }

  private final EventQueue unclaimed;
  private final HostLoop loop;
  private final DropLog drops;
  private final AtomicLong waiting;

  /** How many of those are in no lane of their own. */
  private final AtomicLong waitingUnclaimed;

  private final List<Lane> lanes = new ArrayList<>();
  private final Map<String, Lane> lanesByEvent = new HashMap<>();
  private @Nullable Lane defaultLane;
  private @Nullable Consumer<String> diversion;

  Outbox(EventQueue queue, HostLoop loop, DropLog drops) {
    this.unclaimed = queue;
    this.loop = loop;
    this.drops = drops;
    this.waiting = new AtomicLong(queue.count());
    this.waitingUnclaimed = new AtomicLong(queue.count());
  }

  /**
   * Names the publisher of all events that have no other. Call this before the service starts. An
   * event with no publisher is not stored.
   */
  public Backlog publishTo(Publisher target) {
    defaultLane = new Lane(unclaimed, waitingUnclaimed, target);
    lanes.add(defaultLane);
    return waitingUnclaimed::get;
  }

  /** Names the publisher of some events. Call this before the service starts. */
  public Backlog publishTo(Set<String> events, Publisher target) {
    EventQueue claimed = unclaimed.split(events);
    waitingUnclaimed.addAndGet(-claimed.count());
    Lane lane = new Lane(claimed, new AtomicLong(claimed.count()), target);
    lanes.add(lane);
    events.forEach(event -> lanesByEvent.putIfAbsent(event, lane));
    return lane.backlog::get;
  }

  /** Has events logged instead of published. Those that are stored already stay so. */
  void divertTo(Consumer<String> console) {
    diversion = console;
  }

  /** Returns how many events are not yet confirmed. Any thread may call this. */
  public long waiting() {
    return waiting.get();
  }

  /** Returns how many events an earlier run has stored for a publisher that this one lacks. */
  public long stranded() {
    return defaultLane == null ? waitingUnclaimed.get() : 0;
  }

  void add(String app, Event event) {
    Lane lane = lanesByEvent.getOrDefault(event.name(), defaultLane);
    if (lane != null && diversion != null) {
      diversion.accept(
          Escapes.visible(
                  app + " would publish " + event.name() + " " + Prose.shortened(event.json(), 200))
              + "\n");
    } else if (lane != null) {
      lane.add(app, event);
    }
  }

  /**
   * Hands the publishers what they have room for. This follows each commit, and each try at one.
   */
  void dispatch() {
    if (diversion == null) {
      lanes.forEach(Lane::dispatch);
    }
  }

  /** The events that wait for one publisher. */
  private final class Lane {
    private final EventQueue queue;
    private final AtomicLong backlog;
    private final Publisher publisher;
    private int eventsInWindow;
    private long charactersInWindow;

    Lane(EventQueue queue, AtomicLong backlog, Publisher publisher) {
      this.queue = queue;
      this.backlog = backlog;
      this.publisher = publisher;
    }

    /** Stores an event. If too many of this app's wait, its oldest make room. */
    void add(String app, Event event) {
      while (queue.isFull(app)) {
        queue.take(app).ifPresent(queue::delete);
        count(-1);
        drops.record(
            DropLog.Cause.OUTBOX_FULL,
            "%s: its oldest unpublished event is dropped, as its outbox has reached the limit of %s or %d MB"
                .formatted(
                    app, Prose.count(EventQueue.MAX_EVENTS, "event"), EventQueue.MAX_MEGABYTES));
      }
      queue.add(app, event.name(), event.json());
      count(1);
    }

    void dispatch() {
      while (eventsInWindow < WINDOW_EVENTS
          && charactersInWindow < WINDOW_CHARACTERS
          && queue.firstApp().isPresent()) {
        String app = queue.firstApp().get();
        Optional<EventQueue.Item> next = queue.take(app);
        if (next.isPresent()) {
          send(next.get());
        } else {
          count(-1);
          drops.record(
              DropLog.Cause.UNDELIVERABLE,
              app + ": an unpublished event is lost, as another program has deleted it");
        }
      }
    }

    private void send(EventQueue.Item event) {
      eventsInWindow++;
      charactersInWindow += event.json().length();
      var unused =
          publisher
              .publish(event)
              .thenCompose(
                  done -> loop.submitUnbounded(HostLoop.Need.NOTHING, () -> remove(event)));
    }

    private long count(int change) {
      backlog.addAndGet(change);
      return waiting.addAndGet(change);
    }

    private long remove(EventQueue.Item event) {
      queue.delete(event);
      eventsInWindow--;
      charactersInWindow -= event.json().length();
      return count(-1);
    }
  }
}
