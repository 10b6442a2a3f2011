package coda.cli.commands;

import static java.util.Objects.requireNonNull;

import coda.cli.remote.RemoteException;
import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.Escapes;
import coda.support.text.ResourceGuard;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;
import picocli.CommandLine;

/** What all commands share: whatever goes wrong becomes a message and an exit code. */
abstract class Subcommand implements Callable<Integer> {
  final Workspace workspace;

  @SuppressWarnings("NullAway.Init")
  @CommandLine.Spec
  private CommandLine.Model.CommandSpec spec;

  private static final class Misuse extends RuntimeException {
    Misuse(String message) {
      super(message);
    }
  }

  Subcommand(Workspace workspace) {
    this.workspace = workspace;
  }

  abstract ExitCode run();

  @Override
  public final Integer call() {
    return callAs(spec.qualifiedName());
  }

  /** Runs the command, under the name that messages call it, and returns its exit code. */
  final int callAs(String name) {
    ExitCode exit;
    try {
      exit = ResourceGuard.guard(Span.startOf(new Source("coda", "")), this::runAndFlush);
    } catch (DiagnosticException e) {
      exit = refuse(e);
    } catch (RemoteException e) {
      workspace.complain(e.text());
      exit = ExitCode.of(e);
    } catch (Misuse e) {
      workspace.complain(name + ": " + e.getMessage() + "\n  help: see `" + name + " --help`\n");
      exit = ExitCode.BAD_INPUT;
    } catch (UncheckedIOException e) {
      workspace
          .err()
          .print(
              "coda: cannot write the output: " + requireNonNull(e.getCause()).getMessage() + "\n");
      exit = ExitCode.BAD_INPUT;
    } catch (RuntimeException | LinkageError | AssertionError e) {
      workspace.complain(
          "coda: internal error: "
              + Escapes.visible(e.toString())
              + "\n  help: this is a bug in Coda; please report it with your input\n");
      exit = ExitCode.LIMIT;
    }
    return exit.code;
  }

  /** Ends the command as bad usage, unless its flags meet a condition. */
  static void require(boolean condition, String message) {
    if (!condition) {
      throw new Misuse(message);
    }
  }

  private ExitCode runAndFlush() {
    ExitCode exit = run();
    workspace.out().flush();
    return exit;
  }

  final ExitCode refuse(DiagnosticException refusal) {
    workspace.report(refusal.diagnostics());
    return ExitCode.of(refusal);
  }
}
