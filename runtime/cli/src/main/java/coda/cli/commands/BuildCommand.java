package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.support.Escapes;
import coda.support.text.SourceFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "build",
    description = "Compile an app, and write it with its imports as one bundle.")
public final class BuildCommand extends Subcommand {
  @Parameters(paramLabel = "APP", description = "A .coda file.")
  private String app = "";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "The bundle (default: the app's name with .cob, in the working directory).")
  private @Nullable String output;

  public BuildCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    byte[] bundle = workspace.compile(app).bundle();
    String file = output == null ? SourceFiles.appNameOf(app) + ".cob" : output;
    SourceFiles.save(workspace.resolve(file), file, bundle, "a bundle", ".cob");
    workspace.out().print(Escapes.visible(file) + "\n");
    return ExitCode.DONE;
  }
}
