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
   * @param lock is held while a batch of lines is handled, and is notified after each batch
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
      // A line break of two characters may lie across two batches.
      int start = afterCarriageReturn && buffer[0] == '\n' ? 1 : 0;
      afterCarriageReturn = buffer[count - 1] == '\r';
      String batch = new String(buffer, start, count - start);
      synchronized (lock) {
        offerLines(
            batch.indexOf('\r') < 0 ? batch : batch.replace("\r\n", "\n").replace('\r', '\n'),
            deliver);
        lock.notifyAll();
        if (!input.ready()) {
          beforeWaiting.run();
        }
      }
    }
    synchronized (lock) {
      offer(lineEndingWith(""), deliver);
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

  private void offerLines(String batch, Consumer<Source> deliver) {
    int from = 0;
    for (int end = batch.indexOf('\n'); end >= 0; end = batch.indexOf('\n', from)) {
      offer(lineEndingWith(batch.substring(from, end)), deliver);
      from = end + 1;
    }
    accumulate(batch.substring(from));
  }

  private void accumulate(String part) {
    if (line.length() <= MAX_LINE) {
      line.append(part);
    }
  }

  /** Most lines lie whole in one batch. */
  private String lineEndingWith(String part) {
    if (line.isEmpty()) {
      return part;
    }
    accumulate(part);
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
