package coda.cli;

import static java.util.Objects.requireNonNull;

import coda.context.support.Escapes;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The {@code coda} command. */
@Command(
    name = "coda",
    description = "Compile, verify and run apps that adapt to their device.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:Done; viable.",
      "1:Rejected, or an expectation failed.",
      "2:Bad usage or input.",
      "3:A limit was reached; undecided.",
      "4:A run-time error in the app."
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    String terminals = System.getProperty("coda.terminals", "");
    Output out = open(FileDescriptor.out, terminals.contains("out"));
    Output err = open(FileDescriptor.err, terminals.contains("err"));
    System.exit(run(List.of(args), new Workspace(Path.of(""), System.in, out, err)));
  }

  private static Output open(FileDescriptor stream, boolean terminal) {
    Writer writer = new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8);
    return new Output(new BufferedWriter(writer, 1 << 16), terminal);
  }

  static int run(List<String> args, Workspace workspace) {
    CommandLine line =
        new CommandLine(new Main())
            .addSubcommand(new CheckCommand(workspace))
            .addSubcommand(new VerifyCommand(workspace))
            .addSubcommand(new RunCommand(workspace))
            .addSubcommand(new GraphCommand(workspace))
            .addSubcommand(new RequiresCommand(workspace))
            .addSubcommand(new QueryCommand(workspace))
            .addSubcommand(new ConsoleCommand(workspace))
            .addSubcommand(new TestCommand(workspace))
            .addSubcommand(new BuildCommand(workspace))
            .addSubcommand(new HostCommand(workspace))
            .addSubcommand(new DeployCommand(workspace))
            .addSubcommand(new UndeployCommand(workspace))
            .addSubcommand(new StatusCommand(workspace))
            .addSubcommand(new LogsCommand(workspace))
            .addSubcommand(new ProbeCommand(workspace))
            .addSubcommand(FleetCommand.of(workspace))
            .setOut(new PrintWriter(workspace.out().writer()))
            .setErr(new PrintWriter(workspace.err().writer()))
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((e, given) -> badUsage(e, workspace));
    int code = line.execute(args.toArray(String[]::new));
    line.getOut().flush();
    line.getErr().flush();
    return code;
  }

  private static int badUsage(ParameterException e, Workspace workspace) {
    CommandLine line = e.getCommandLine();
    String command = line.getCommandSpec().qualifiedName();
    workspace.complain(command + ": " + Escapes.visible(requireNonNull(e.getMessage())) + "\n");
    if (!CommandLine.UnmatchedArgumentException.printSuggestions(e, line.getErr())
        && line.getParent() == null) {
      line.usage(line.getErr());
    } else {
      line.getErr().println("  help: see `" + command + " --help`");
    }
    return Exit.BAD_INPUT.code;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "coda "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
      };
    }
  }
}
