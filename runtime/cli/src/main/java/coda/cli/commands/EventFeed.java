package coda.cli.commands;

import coda.cli.report.Workspace;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.Escapes;
import coda.support.Prose;
import coda.support.text.SourceFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.function.Consumer;

/**
 * Reads a stream of events line by line, in constant memory. A bad line is reported and passed
 * over.
 */
final class EventFeed {
  private static final int MAX_LINE = 1 << 20;
  private static final int MAX_REPORTS = 20;

  private final Workspace workspace;
  private final String name;
  private final Reader input;
  private final char[] buffer = new char[1 << 16];
  private final StringBuilder line = new StringBuilder();
  private long lines;
  private long refused;

  private EventFeed(Workspace workspace, String name, Reader input) {
    this.workspace = workspace;
    this.name = name;
    this.input = input;
  }

  /** Opens a file, or with {@code -} standard input, of which nothing is read yet. */
  static InputStream open(String file, Workspace workspace) {
    return file.equals("-") ? workspace.in() : SourceFiles.open(workspace.resolve(file), file);
  }

  /**
   * Hands over each line that is not blank, and tells whether all were taken.
   *
   * @param lock is held while a line is handled
   * @param beforeWaiting runs when no more input is there yet
   */
  static boolean run(
      String file,
      InputStream bytes,
      Workspace workspace,
      Object lock,
      Consumer<Source> deliver,
      Runnable beforeWaiting) {
    String name = file.equals("-") ? "<stdin>" : file;
    try {
      synchronized (lock) {
        beforeWaiting.run();
      }
      return new EventFeed(workspace, name, SourceFiles.stream(bytes))
          .run(lock, deliver, beforeWaiting);
    } catch (IOException e) {
      throw Workspace.fileError(
          name, "cannot read " + name + ": " + e.getMessage(), "check the file");
    }
  }

  private boolean run(Object lock, Consumer<Source> deliver, Runnable beforeWaiting)
      throws IOException {
    boolean afterCarriageReturn = false;
    for (int count = input.read(buffer); count >= 0; count = input.read(buffer)) {
      synchronized (lock) {
        int from = 0;
        for (int i = 0; i < count; i++) {
          char c = buffer[i];
          if (c == '\n' || c == '\r') {
            if (c == '\r' || !afterCarriageReturn) {
              offer(lineEndingWith(from, i), deliver);
            }
            from = i + 1;
          }
          afterCarriageReturn = c == '\r';
        }
        accumulate(from, count);
        if (!input.ready()) {
          beforeWaiting.run();
        }
      }
    }
    synchronized (lock) {
      offer(lineEndingWith(0, 0), deliver);
      if (refused > MAX_REPORTS) {
        workspace.complain(
            Escapes.visible(name)
                + ": "
                + Prose.count(refused, "line")
                + " were passed over; the first "
                + MAX_REPORTS
                + " are shown\n");
      }
    }
    return refused == 0;
  }

  private void accumulate(int from, int to) {
    if (line.length() <= MAX_LINE) {
      line.append(buffer, from, to - from);
    }
  }

  /** Most lines lie whole in the buffer, and are copied only once. */
  private String lineEndingWith(int from, int to) {
    if (line.isEmpty()) {
      return new String(buffer, from, to - from);
    }
    accumulate(from, to);
    String text = line.toString();
    line.setLength(0);
    return text;
  }

  private void offer(String text, Consumer<Source> deliver) {
    int number = (int) Math.min(++lines, Integer.MAX_VALUE);
    try {
      if (text.length() > MAX_LINE) {
        throw new DiagnosticException(
            Diagnostic.error(
                "too-large",
                Span.startOf(new Source(name, Prose.shortened(text, 60), number)),
                "this line is longer than the limit of " + Prose.count(MAX_LINE, "character"),
                "put each event on a line of its own"));
      }
      Source source = SourceFiles.line(name, text, number);
      if (!source.text().isBlank()) {
        deliver.accept(source);
      }
    } catch (DiagnosticException e) {
      if (++refused <= MAX_REPORTS) {
        workspace.report(e.diagnostics());
      }
    }
  }
}
