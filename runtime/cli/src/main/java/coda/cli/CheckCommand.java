package coda.cli;

import coda.context.support.Escapes;
import coda.vm.Program;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Compile an app, and report its errors.")
final class CheckCommand extends Subcommand {
  @Parameters(paramLabel = "APP", description = "A .coda file.")
  private String app = "";

  @Option(names = "--types", description = "Print the type of each top-level name.")
  private boolean types;

  @Option(names = "--effect", description = "Print the history expression.")
  private boolean effect;

  CheckCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  Exit run() {
    Program program = workspace.compile(app);
    String signatures = types ? program.types() : "";
    String gap = effect && !signatures.isEmpty() ? "\n" : "";
    workspace
        .out()
        .print(Escapes.visibleLines(signatures + gap + (effect ? program.effect() : "")));
    return Exit.DONE;
  }
}
