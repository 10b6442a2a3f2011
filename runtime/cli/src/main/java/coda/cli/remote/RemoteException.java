package coda.cli.remote;

import static java.util.Objects.requireNonNull;

import coda.support.Escapes;
import java.util.Optional;

/**
 * A request that a host has refused, or has not answered. Its message is lines that are safe for a
 * terminal.
 */
public final class RemoteException extends RuntimeException {
  /** What the refusal comes to. */
  public enum Kind {
    BAD_INPUT,
    REJECTED,
    LIMIT,
    RUN_ERROR
  }

  private final Kind kind;
  private final transient Optional<String> detail;

  RemoteException(Kind kind, Optional<String> detail, String text) {
    super(Escapes.visibleLines(text), null, false, false);
    this.kind = kind;
    this.detail = detail;
  }

  public Kind kind() {
    return kind;
  }

  /** Returns the reason in one line, if a host has given one. */
  public Optional<String> detail() {
    return detail;
  }

  public String text() {
    return requireNonNull(getMessage());
  }
}
