package coda.cli.report;

import coda.support.Escapes;
import coda.support.Prose;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.regex.Pattern;

/**
 * One output stream. A terminal gets colour and prompt flushing, and no control codes from apps.
 */
public final class OutputChannel {
  /** Only a terminal needs this, and compiling it takes time. */
  private static final class Labels {
    static final Pattern PATTERN =
        Pattern.compile(
            "(?m)^(viable|rejected|undecided|suspended|passed|failed)(?=:)|(?<=\\d: )(error|limit|warning|note)(?=: )|(?<=^ {5}\\| {1,200})\\^+$");
  }

  private static final int STATUS_WIDTH = 79;

  private final Writer writer;
  private final boolean terminal;
  private boolean showsStatus;

  public OutputChannel(Writer writer, boolean terminal) {
    this.writer = writer;
    this.terminal = terminal;
  }

  public boolean isTerminal() {
    return terminal;
  }

  public Writer writer() {
    return writer;
  }

  /**
   * Shows a line on a terminal until the next, or until it is erased by an empty one. Elsewhere it
   * does nothing.
   */
  public synchronized void status(String line) {
    if (terminal && (showsStatus || !line.isEmpty())) {
      showsStatus = !line.isEmpty();
      print("\r\033[K" + Prose.shortened(Escapes.visible(line), STATUS_WIDTH));
    }
  }

  /** Writes text that is already safe for a terminal. */
  public void print(String text) {
    try {
      writer.write(text);
      if (terminal) {
        writer.flush();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a rendered diagnostic or verdict. */
  public void report(String rendered) {
    print(
        hasColours()
            ? Labels.PATTERN
                .matcher(rendered)
                .replaceAll(label -> "\033[1;" + colour(label.group()) + "m$0\033[0m")
            : rendered);
  }

  /**
   * Writes a notice of the console: added facts in green, removed facts in red, and the rest
   * dimmed.
   */
  void printNotice(String line) {
    int style = line.startsWith("  + ") ? 32 : line.startsWith("  - ") ? 31 : 2;
    print(hasColours() ? "\033[" + style + "m" + line + "\033[0m\n" : line + "\n");
  }

  private boolean hasColours() {
    return terminal && System.getenv("NO_COLOR") == null;
  }

  private static int colour(String label) {
    return switch (label) {
      case "viable", "passed" -> 32;
      case "warning", "undecided", "suspended", "limit" -> 33;
      case "note" -> 36;
      default -> 31;
    };
  }

  /** Returns where an app prints. What it prints may come from any fact. */
  public Appendable forApp() {
    if (!terminal) {
      return writer;
    }
    return new Writer() {
      @Override
      public void write(char[] text, int offset, int length) {
        print(Escapes.visibleLines(new String(text, offset, length)));
      }

      @Override
      public void flush() {}

      @Override
      public void close() {}
    };
  }

  public void flush() {
    try {
      writer.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
