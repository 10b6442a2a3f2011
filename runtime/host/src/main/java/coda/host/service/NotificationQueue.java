package coda.host.service;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Holds what has happened until it is stored, and then tells those who listen. */
public final class NotificationQueue {
  private static final long MAX_HELD_CHARACTERS = 16 << 20;

  private final List<Consumer<Notification>> listeners = new CopyOnWriteArrayList<>();
  private final List<Notification> held = new ArrayList<>();
  private long characters;

  /** Any thread may call this. The listener is called on the service's, and must not block. */
  public Runnable listen(Consumer<Notification> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  /** Tells whether there was room for it. Only a flood of events can leave none. */
  boolean add(Notification notification) {
    if (listeners.isEmpty()) {
      return true;
    }
    if (notification instanceof Notification.Emitted emitted) {
      characters += emitted.event().json().length();
      if (characters > MAX_HELD_CHARACTERS) {
        return false;
      }
    }
    held.add(notification);
    return true;
  }

  void send() {
    held.forEach(notification -> listeners.forEach(listener -> listener.accept(notification)));
    held.clear();
    characters = 0;
  }
}
