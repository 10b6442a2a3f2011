package coda.cli.commands;

import coda.cli.remote.HostClient;
import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.host.service.CallChanges;
import coda.support.Escapes;
import coda.support.text.SourceFiles;
import coda.vm.json.JsonValue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "deploy", description = "Send an app to a host, which verifies it and starts it.")
public final class DeployCommand extends Subcommand {
  @Parameters(paramLabel = "APP", description = "A .coda file, or a bundle.")
  private String app = "";

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Its name on the host (default: that of the file).")
  private @Nullable String name;

  @Option(names = "--dry-run", description = "Only ask for the verdict.")
  private boolean dryRun;

  @Option(
      names = "--fresh",
      description = "Drop the facts that the app has stored, and start it on its first ones.")
  private boolean fresh;

  @Option(
      names = "--call",
      paramLabel = "FUNCTION",
      description =
          "Prepare a function for calls, besides those of the old version. May be repeated.")
  private List<String> calls = new ArrayList<>();

  @Option(
      names = "--drop-call",
      paramLabel = "FUNCTION",
      description = "No longer keep a function that the old version has prepared. May be repeated.")
  private List<String> droppedCalls = new ArrayList<>();

  @Mixin private ConnectionFlags connection = new ConnectionFlags();

  public DeployCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    byte[] bundle = workspace.compile(app).bundle();
    JsonValue answer =
        connection
            .client(workspace)
            .deploy(
                name == null ? SourceFiles.appNameOf(app) : name,
                bundle,
                dryRun,
                fresh,
                new CallChanges(calls, droppedCalls));
    if (dryRun) {
      workspace.complain(Escapes.visibleLines(HostClient.warnings(answer)));
      workspace.out().report(Escapes.visibleLines(answer.required("text").string()));
      return ExitCode.DONE;
    }
    return report(answer, workspace);
  }

  /** Prints the state of an app that the host has just started. */
  static ExitCode report(JsonValue answer, Workspace workspace) {
    workspace.complain(Escapes.visibleLines(HostClient.warnings(answer)));
    String text = Escapes.visibleLines(answer.required("text").string());
    String state = answer.required("state").string();
    workspace.complain(text);
    workspace.out().print(Escapes.visible(answer.required("name").string() + ": " + state) + "\n");
    return state.equals("failed") ? ExitCode.RUN_ERROR : ExitCode.DONE;
  }
}
