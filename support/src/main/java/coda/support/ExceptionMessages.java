package coda.support;

import java.nio.channels.ClosedChannelException;
import java.util.concurrent.TimeoutException;

/** Puts another library's exceptions into words. */
public final class ExceptionMessages {
  private ExceptionMessages() {}

  /** Returns the message of an exception, or what its kind says if it has none. */
  public static String describe(Throwable cause) {
    String message = cause.getMessage();
    if (message != null) {
      return message;
    }
    if (cause instanceof ClosedChannelException) {
      return "the connection is lost";
    }
    return cause instanceof TimeoutException
        ? "no answer came in time"
        : cause.getClass().getSimpleName();
  }
}
