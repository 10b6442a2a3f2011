package coda.cli;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.support.Escapes;
import coda.context.text.Resources;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;

/** What all commands share: whatever goes wrong becomes a message and an exit code. */
abstract class Subcommand implements Callable<Integer> {
  final Workspace workspace;

  Subcommand(Workspace workspace) {
    this.workspace = workspace;
  }

  abstract Exit run();

  @Override
  public final Integer call() {
    Exit exit;
    try {
      exit = Resources.guard(Span.startOf(new Source("coda", "")), this::runAndFlush);
    } catch (DiagnosticException e) {
      exit = refuse(e);
    } catch (UncheckedIOException e) {
      workspace
          .err()
          .print(
              "coda: cannot write the output: " + requireNonNull(e.getCause()).getMessage() + "\n");
      exit = Exit.BAD_INPUT;
    } catch (RuntimeException e) {
      workspace.complain(
          "coda: internal error: "
              + Escapes.visible(e.toString())
              + "\n  help: this is a bug in Coda; please report it with your input\n");
      exit = Exit.LIMIT;
    }
    return exit.code;
  }

  private Exit runAndFlush() {
    Exit exit = run();
    workspace.out().flush();
    return exit;
  }

  final Exit refuse(DiagnosticException refusal) {
    workspace.report(refusal.diagnostics());
    return Exit.of(refusal);
  }
}
