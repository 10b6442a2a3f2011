package coda.cli.console;

import coda.cli.remote.RemoteException;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.vm.RejectedException;
import coda.vm.RunException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jline.reader.Completer;

/**
 * Runs the lines of a console. This class parses each line into a {@link Command} and reports its
 * errors. A back end has a method for each kind of command: {@link SimulatedSession} runs it in
 * this process, and {@link LiveSession} sends it to a running host.
 */
public abstract sealed class ConsoleSession permits SimulatedSession, LiveSession {
  final SessionListener listener;
  private boolean hasQuit;

  ConsoleSession(SessionListener listener) {
    this.listener = listener;
  }

  /**
   * Runs one line. Its results and errors go to the listener.
   *
   * @param folder the folder that the line's file names are relative to
   * @return whether the command was carried out; a failed {@code expect} counts as carried out
   * @throws CancellationException if the thread is interrupted
   */
  public final boolean run(Source line, Path folder) {
    CommandScanner scanner = new CommandScanner(line);
    try {
      return scanner.isDone() || reportingErrors(() -> parseAndRun(scanner, folder));
    } catch (RemoteException e) {
      listener.refused(e, scanner.whole());
      return false;
    }
  }

  /** Runs the lines of a script, up to any {@code quit}. File names are relative to the script. */
  public final void runScript(Source script) {
    Path folder = Path.of(script.name()).resolveSibling("");
    Iterator<String> lines = script.text().lines().iterator();
    for (int number = 1; lines.hasNext() && !hasQuit; number++) {
      run(new Source(script.name(), lines.next(), number), folder);
    }
  }

  public final boolean hasQuit() {
    return hasQuit;
  }

  private void parseAndRun(CommandScanner scanner, Path folder) {
    try {
      CommandParser.parse(scanner, folder).runOn(this);
    } catch (DiagnosticException e) {
      throw scanner.blamedFor(e);
    }
  }

  /** Runs an action, and tells whether it succeeded. If it did not, the listener is told why. */
  final boolean reportingErrors(Runnable action) {
    try {
      action.run();
      return true;
    } catch (DiagnosticException e) {
      listener.refused(e);
    } catch (RejectedException e) {
      e.verdict().warnings().forEach(listener::warned);
      listener.rejected(e.verdict());
    } catch (RunException e) {
      listener.crashed(e.diagnostic());
    }
    return false;
  }

  static DiagnosticException error(Span line, String message, String help) {
    return new DiagnosticException(Diagnostic.error("console", line, message, help));
  }

  final void help() {
    listener.answered(Verb.help(verbs()));
  }

  final void quit() {
    hasQuit = true;
  }

  /** Returns the verbs that this back end supports. */
  abstract Set<Verb> verbs();

  abstract String prompt();

  /** Returns what completes a line at Tab. It offers the files of a directory. */
  abstract Completer completer(Path directory);

  /** Says what has become of a command that Ctrl-C has stopped. */
  abstract String interruptMessage();

  abstract void setHost(Command.SetHost command);

  abstract void load(Command.Load command);

  abstract void deploy(Command.Deploy command);

  abstract void unload(Command.Unload command);

  abstract void runIn(Command.In command);

  abstract void reload(Command.Reload command);

  abstract void restart(Command.Restart command);

  abstract void changeFacts(Command.ChangeFacts command);

  abstract void pretend(Command.Pretend command);

  abstract void emit(Command.Emit command);

  abstract void advance(Command.Advance command);

  abstract void setClock(Command.SetClock command);

  abstract void ask(Command.Ask command);

  abstract void why(Command.Why command);

  abstract void expectGoal(Command.ExpectGoal command);

  abstract void expectOutput(Command.ExpectOutput command);

  abstract void expectEmitted(Command.ExpectEmitted command);

  abstract void expectState(Command.ExpectState command);

  abstract void call(Command.CallFunction command);

  abstract void expectResult(Command.ExpectResult command);

  abstract void expectFailure(Command.ExpectFailure command);

  abstract void evaluate(Command.Evaluate command);

  abstract void showType(Command.ShowType command);

  abstract void showFacts(Command.ShowFacts command);

  abstract void showOutputs(Command.ShowOutputs command);

  abstract void showCases(Command.ShowCases command);

  abstract void seed(Command.Seed command);

  abstract void undo(Command.Undo command);

  abstract void save(Command.Save command);
}
