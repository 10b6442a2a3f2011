package coda.cli.report;

import coda.analysis.Verdict;
import coda.cli.console.SessionListener;
import coda.cli.remote.RemoteException;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.Escapes;
import java.io.Writer;

/**
 * Prints what a session says, and works out the exit code. Only answers and what the app prints go
 * to standard output.
 */
public final class SessionReport implements SessionListener {
  private final Workspace workspace;
  private final boolean interactive;
  private boolean atLineStart = true;
  public ExitCode exit = ExitCode.DONE;

  /** Creates a report. It prints notices only if the session is interactive. */
  public SessionReport(Workspace workspace, boolean interactive) {
    this.workspace = workspace;
    this.interactive = interactive;
  }

  /** Returns a report that writes only the errors and warnings, and those to a writer. */
  public static SessionReport into(Writer messages, Workspace workspace) {
    return new SessionReport(
        new Workspace(
            workspace.directory(),
            workspace.in(),
            new OutputChannel(Writer.nullWriter(), false),
            new OutputChannel(messages, false)),
        false);
  }

  @Override
  public void printed(String text) {
    workspace.err().status("");
    workspace.out().print(workspace.out().isTerminal() ? Escapes.visibleLines(text) : text);
    atLineStart = text.isEmpty() ? atLineStart : text.endsWith("\n");
  }

  /** Ends a line that the app has left open, where a person reads it. */
  void startLine() {
    workspace.err().status("");
    if (interactive && !atLineStart) {
      printed("\n");
    }
  }

  @Override
  public void answered(String lines) {
    startLine();
    workspace.out().print(lines);
    if (interactive && lines.isEmpty()) {
      notice("no answer");
    }
  }

  @Override
  public boolean wantsNotices() {
    return interactive;
  }

  @Override
  public void notice(String line) {
    if (interactive) {
      startLine();
      workspace.out().printNotice("  " + Escapes.visible(line));
    }
  }

  @Override
  public void warned(Diagnostic warning) {
    complain(warning.render(), ExitCode.DONE);
  }

  @Override
  public void hostWarned(String rendered) {
    complain(rendered, ExitCode.DONE);
  }

  @Override
  public void refused(DiagnosticException mistake) {
    complain(mistake.getMessage(), ExitCode.of(mistake));
  }

  @Override
  public void refused(RemoteException refusal, Span command) {
    complain(
        refusal.text()
            + (interactive
                ? ""
                : Escapes.visible(command + ": note: so this command is refused")
                    + "\n"
                    + command.excerpt()),
        ExitCode.of(refusal));
  }

  @Override
  public void rejected(Verdict verdict) {
    complain(verdict.render(), ExitCode.of(verdict));
  }

  @Override
  public void suspended(Verdict verdict) {
    complain(verdict.render().replaceFirst("^\\w+:", "suspended:"), ExitCode.DONE);
  }

  @Override
  public void expectationFailed(Diagnostic expectation) {
    complain(expectation.render(), ExitCode.REJECTED);
  }

  @Override
  public void crashed(Diagnostic error) {
    complain(error.render(), ExitCode.ofRun(error));
  }

  private void complain(String rendered, ExitCode outcome) {
    startLine();
    workspace.complain(rendered);
    exit = exit.or(outcome);
  }
}
