package coda.cli.console;

import coda.context.Source;
import java.nio.file.Path;
import java.util.Iterator;
import org.jline.reader.Completer;

/** What the lines of a console are said to: a simulation, or a live host. */
public interface ConsoleSession {
  /** Runs one line, whose files are named from a folder, and tells whether it was carried out. */
  boolean run(Source line, Path folder);

  boolean hasQuit();

  String prompt();

  Completer completer(Path directory);

  /** Says what is left of a command that Ctrl-C has stopped. */
  String afterInterrupt();

  /** Runs each line of a script. The files that it names are beside it. */
  default void runScript(Source script) {
    Path folder = Path.of(script.name()).resolveSibling("");
    Iterator<String> lines = script.text().lines().iterator();
    for (int number = 1; lines.hasNext() && !hasQuit(); number++) {
      run(new Source(script.name(), lines.next(), number), folder);
    }
  }
}
