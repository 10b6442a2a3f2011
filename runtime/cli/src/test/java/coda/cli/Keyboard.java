package coda.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import coda.cli.commands.HostFlags;
import coda.cli.console.Prompt;
import coda.cli.console.SimulatedSession;
import coda.cli.report.OutputChannel;
import coda.cli.report.SessionReport;
import coda.cli.report.Workspace;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.ExternalTerminal;

/** A console on a terminal of its own, with someone to type at it. */
public final class Keyboard implements AutoCloseable {
  private final PipedOutputStream keys = new PipedOutputStream();
  private final ByteArrayOutputStream screen = new ByteArrayOutputStream();
  private final Terminal terminal;
  private final Thread console;
  private int read;

  /** Opens an app on a host. */
  public Keyboard(Path directory, String app, String host) throws IOException {
    // This one turns Ctrl-C into a signal itself; a pty would send it to a process that it does not
    // control.
    terminal = new ExternalTerminal("keyboard", "xterm", new PipedInputStream(keys), screen, UTF_8);
    terminal.setSize(Size.of(120, 40));
    OutputChannel output = new OutputChannel(terminal.writer(), true);
    Workspace workspace = new Workspace(directory, InputStream.nullInputStream(), output, output);
    SessionReport report = new SessionReport(workspace, true);
    SimulatedSession session =
        new SimulatedSession(
            new SimulatedSession.Setup(
                directory, files -> new HostFlags().builder(files, workspace), true),
            report);
    console =
        new Thread(
            () ->
                new Prompt(session, report, terminal, directory, Optional.empty())
                    .run(() -> session.open(List.of(host), List.of(app))));
    console.setDaemon(true);
    console.start();
  }

  /**
   * Waits for a pattern to appear, and returns all that has appeared up to its end, less the
   * terminal's own codes.
   */
  public String await(String pattern) throws InterruptedException {
    String shown = "";
    for (int waits = 0; waits < 6000; waits++) {
      shown =
          screen
              .toString(UTF_8)
              .replaceAll("\\e\\[[?>]?[\\d;]*[$ ]?[A-Za-z]|\\e[=>]|[\\r\\x08]", "")
              .substring(read);
      Matcher found = Pattern.compile(pattern).matcher(shown);
      if (found.find()) {
        read += found.end();
        return shown.substring(0, found.end());
      }
      Thread.sleep(10);
    }
    throw new AssertionError("waited in vain for " + pattern + ", and saw:\n" + shown);
  }

  public void type(String text) throws IOException {
    keys.write(text.getBytes(UTF_8));
    keys.flush();
  }

  boolean hasLeft() throws InterruptedException {
    console.join(60_000);
    return !console.isAlive();
  }

  @Override
  public void close() throws IOException {
    // The end of the input makes the console leave, and it writes to the terminal as it does.
    keys.close();
    try {
      hasLeft();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    terminal.close();
  }
}
