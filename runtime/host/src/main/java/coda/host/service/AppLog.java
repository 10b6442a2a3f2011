package coda.host.service;

/**
 * The end of what an app has printed, with its errors and warnings. A position counts the
 * characters since the host started. Calls print from their own threads, so it has a lock.
 */
public final class AppLog {
  private static final int KEPT = 1 << 16;

  /** A part of a log, and the position after it. */
  public record Part(String text, long end) {}

  private final StringBuilder text = new StringBuilder(0);
  private long end;

  synchronized void print(String more) {
    end += more.length();
    text.append(more, Math.max(0, more.length() - KEPT), more.length());
    if (text.length() > KEPT + KEPT / 4) {
      text.delete(0, text.length() - KEPT);
    }
  }

  /** Adds a message of the host's, from the start of a line. */
  synchronized void report(String message) {
    print(text.isEmpty() || text.charAt(text.length() - 1) == '\n' ? message : "\n" + message);
  }

  synchronized long end() {
    return end;
  }

  /** A position past the end is from before a restart, and stands for the start. */
  synchronized Part since(long position) {
    int from =
        (int) Math.max(text.length() - Math.min(KEPT, position > end ? end : end - position), 0);
    boolean splitsPair = from < text.length() && Character.isLowSurrogate(text.charAt(from));
    return new Part(text.substring(splitsPair ? from + 1 : from), end);
  }
}
