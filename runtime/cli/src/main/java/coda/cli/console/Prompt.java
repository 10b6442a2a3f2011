package coda.cli.console;

import coda.context.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;

/**
 * Reads a session's commands from a terminal, with history and completion. Ctrl-C stops a command,
 * or clears the line.
 */
public final class Prompt {
  private final ConsoleSession session;
  private final Terminal terminal;
  private final LineReader reader;
  private final SessionListener listener;
  private final Thread thread = Thread.currentThread();
  private boolean busy;

  /** Takes the file in which the history is kept, if it is. */
  public Prompt(
      ConsoleSession session,
      SessionListener listener,
      Terminal terminal,
      Path directory,
      Optional<Path> history) {
    this.session = session;
    this.listener = listener;
    this.terminal = terminal;
    LineReaderBuilder builder =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .completer(session.completer(directory))
            .parser((text, cursor, context) -> new Typed(text, cursor))
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.INSERT_TAB, false);
    history.ifPresent(file -> builder.variable(LineReader.HISTORY_FILE, file));
    this.reader = builder.build();
    terminal.handle(Terminal.Signal.INT, signal -> interrupt());
  }

  /**
   * Runs a first action, which Ctrl-C can stop like a command. Then reads commands until the user
   * leaves.
   */
  public void run(Runnable first) {
    interruptibly(first);
    for (int number = 1; !session.hasQuit(); ) {
      try {
        for (String text : reader.readLine(session.prompt()).lines().toList()) {
          Source line = new Source("<console>", text, number++);
          interruptibly(() -> session.run(line, Path.of("")));
        }
      } catch (UserInterruptException e) {
        listener.notice("`quit` or Ctrl-D leaves");
      } catch (EndOfFileException e) {
        return;
      }
    }
  }

  private void interruptibly(Runnable command) {
    setBusy(true);
    try {
      command.run();
    } catch (CancellationException e) {
      setBusy(false);
      listener.notice(session.interruptMessage());
    } finally {
      setBusy(false);
      terminal.flush();
    }
  }

  private synchronized void setBusy(boolean now) {
    busy = now;
    Thread.interrupted();
  }

  private synchronized void interrupt() {
    if (busy) {
      thread.interrupt();
    }
  }

  /** A line as it is. JLine's own parser would take its quotes and backslashes for a shell's. */
  private record Typed(String line, int cursor) implements CompletingParsedLine {
    @Override
    public String word() {
      return line.substring(Completions.startOfWord(line.substring(0, cursor)), cursor);
    }

    @Override
    public int wordCursor() {
      return word().length();
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word());
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    @Override
    public int rawWordCursor() {
      return wordCursor();
    }

    @Override
    public int rawWordLength() {
      return wordCursor();
    }
  }
}
