package coda.host.service;

/** A request that the host does not carry out, for a reason that lies in no text of the user's. */
public final class RefusedException extends RuntimeException {
  /** The kinds of reason. */
  public enum Reason {
    FORBIDDEN,
    NOT_FOUND,
    CONFLICT,
    BUSY,
    STOPPING,
    UNSTORED
  }

  private final Reason reason;

  public RefusedException(Reason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  public static RefusedException stopping() {
    return new RefusedException(Reason.STOPPING, "the host is stopping");
  }

  public Reason reason() {
    return reason;
  }
}
