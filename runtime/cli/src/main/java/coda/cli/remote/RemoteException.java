package coda.cli.remote;

import static java.util.Objects.requireNonNull;

import coda.support.Escapes;

/**
 * A request that a host has refused, or has not answered. Its message is lines that are safe for a
 * terminal.
 */
public final class RemoteException extends RuntimeException {
  /** What the refusal comes to. */
  public enum Kind {
    BAD_INPUT,
    REJECTED,
    LIMIT
  }

  private final Kind kind;

  RemoteException(Kind kind, String text) {
    super(Escapes.visibleLines(text), null, false, false);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  public String text() {
    return requireNonNull(getMessage());
  }
}
