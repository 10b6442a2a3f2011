package coda.cli;

import static java.util.Objects.requireNonNull;

import coda.cli.commands.BuildCommand;
import coda.cli.commands.CheckCommand;
import coda.cli.commands.ConsoleCommand;
import coda.cli.commands.DeployCommand;
import coda.cli.commands.FleetCommand;
import coda.cli.commands.GraphCommand;
import coda.cli.commands.HistoryCommand;
import coda.cli.commands.HostCommand;
import coda.cli.commands.ImportCommand;
import coda.cli.commands.LogsCommand;
import coda.cli.commands.NewCommand;
import coda.cli.commands.PlainArguments;
import coda.cli.commands.ProbeCommand;
import coda.cli.commands.QueryCommand;
import coda.cli.commands.RequiresCommand;
import coda.cli.commands.RunCommand;
import coda.cli.commands.StartCommand;
import coda.cli.commands.StatusCommand;
import coda.cli.commands.StopCommand;
import coda.cli.commands.TestCommand;
import coda.cli.commands.UndeployCommand;
import coda.cli.commands.VerifyCommand;
import coda.cli.report.ExitCode;
import coda.cli.report.OutputChannel;
import coda.cli.report.Workspace;
import coda.support.Escapes;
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
  static final List<String> COMMANDS =
      List.of(
          "new",
          "check",
          "verify",
          "run",
          "graph",
          "requires",
          "query",
          "console",
          "test",
          "build",
          "host",
          "deploy",
          "undeploy",
          "stop",
          "start",
          "status",
          "logs",
          "history",
          "probe",
          "import",
          "fleet");

  private Main() {}

  public static void main(String[] args) {
    // Or picocli would open every jar, in search of Groovy and of JDBC's types.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    String terminals = System.getProperty("coda.terminals", "");
    OutputChannel out = open(FileDescriptor.out, terminals.contains("out"));
    OutputChannel err = open(FileDescriptor.err, terminals.contains("err"));
    System.exit(run(List.of(args), new Workspace(Path.of(""), System.in, out, err)));
  }

  static OutputChannel open(FileDescriptor stream, boolean terminal) {
    Writer writer = new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8);
    return new OutputChannel(new BufferedWriter(writer, 1 << 16), terminal);
  }

  /** Runs one command line, and returns its exit code. */
  static int run(List<String> args, Workspace workspace) {
    if (args.equals(List.of("--version"))) {
      PrintWriter out = new PrintWriter(workspace.out().writer());
      out.println(version());
      out.flush();
      return ExitCode.DONE.code;
    }
    if (args.isEmpty() || !COMMANDS.contains(args.get(0))) {
      return runWithPicocli(COMMANDS, args, workspace);
    }
    // Reading a command's flags takes time, so the others are left out when one is named.
    String name = args.get(0);
    return PlainArguments.run(
            "coda " + name, command(name, workspace), args.subList(1, args.size()))
        .orElseGet(() -> runWithPicocli(List.of(name), args, workspace));
  }

  private static int runWithPicocli(List<String> commands, List<String> args, Workspace workspace) {
    CommandLine line =
        withCommands(commands, workspace)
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

  static CommandLine withCommands(List<String> names, Workspace workspace) {
    CommandLine line = new CommandLine(new Main());
    for (String name : names) {
      line.addSubcommand(name, command(name, workspace));
    }
    return line;
  }

  private static Object command(String name, Workspace workspace) {
    return switch (name) {
      case "new" -> new NewCommand(workspace);
      case "check" -> new CheckCommand(workspace);
      case "verify" -> new VerifyCommand(workspace);
      case "run" -> new RunCommand(workspace);
      case "graph" -> new GraphCommand(workspace);
      case "requires" -> new RequiresCommand(workspace);
      case "query" -> new QueryCommand(workspace);
      case "console" -> new ConsoleCommand(workspace);
      case "test" -> new TestCommand(workspace);
      case "build" -> new BuildCommand(workspace);
      case "host" -> new HostCommand(workspace);
      case "deploy" -> new DeployCommand(workspace);
      case "undeploy" -> new UndeployCommand(workspace);
      case "stop" -> new StopCommand(workspace);
      case "start" -> new StartCommand(workspace);
      case "status" -> new StatusCommand(workspace);
      case "logs" -> new LogsCommand(workspace);
      case "history" -> new HistoryCommand(workspace);
      case "probe" -> new ProbeCommand(workspace);
      case "import" -> ImportCommand.of(workspace);
      default -> FleetCommand.of(workspace);
    };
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
    return ExitCode.BAD_INPUT.code;
  }

  private static String version() {
    return "coda "
        + Objects.requireNonNullElse(
            Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {version()};
    }
  }
}
