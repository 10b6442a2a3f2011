package coda.cli;

import coda.cli.remote.Client;
import coda.context.support.Escapes;
import coda.vm.json.JsonValue;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "deploy", description = "Send an app to a host, which verifies it and starts it.")
final class DeployCommand extends Subcommand {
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

  @Mixin private Connection connection = new Connection();

  DeployCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  Exit run() {
    byte[] bundle = workspace.compile(app).bundle();
    JsonValue answer =
        connection
            .client(workspace)
            .deploy(name == null ? Client.nameOf(app) : name, bundle, dryRun, fresh);
    workspace.complain(Escapes.visibleLines(Client.warnings(answer)));
    String text = Escapes.visibleLines(answer.required("text").string());
    if (dryRun) {
      workspace.out().report(text);
      return Exit.DONE;
    }
    String state = answer.required("state").string();
    workspace.complain(text);
    workspace.out().print(Escapes.visible(answer.required("name").string() + ": " + state) + "\n");
    return state.equals("failed") ? Exit.RUN_ERROR : Exit.DONE;
  }
}
