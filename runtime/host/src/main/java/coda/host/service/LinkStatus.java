package coda.host.service;

import org.jspecify.annotations.Nullable;

/**
 * How a connection to devices is doing.
 *
 * @param name its kind, such as {@code mqtt}
 * @param reason why it is not up
 */
public record LinkStatus(String name, String address, State state, @Nullable String reason) {
  /** A link is stuck if it is connected, and yet messages do not get through. */
  public enum State {
    UP,
    DOWN,
    STUCK
  }
}
