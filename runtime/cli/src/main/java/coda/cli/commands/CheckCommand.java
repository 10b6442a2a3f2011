package coda.cli.commands;

import static java.util.stream.Collectors.joining;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.support.Escapes;
import coda.vm.Program;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Compile an app, and report its errors.")
public final class CheckCommand extends Subcommand {
  @Parameters(paramLabel = "APP", description = "A .coda file, or a bundle.")
  private String app = "";

  @Option(names = "--types", description = "Print the type of each top-level name.")
  private boolean types;

  @Option(names = "--effect", description = "Print the history expression.")
  private boolean effect;

  @Option(
      names = "--code",
      description = "Print the definitions with each label as the index that it becomes.")
  private boolean code;

  public CheckCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    Program program = workspace.compile(app);
    String parts =
        Stream.of(
                types ? program.types() : "",
                effect ? program.effect() : "",
                code ? program.code() : "")
            .filter(part -> !part.isEmpty())
            .collect(joining("\n"));
    workspace.out().print(Escapes.visibleLines(parts));
    return ExitCode.DONE;
  }
}
