package coda.cli.commands;

import coda.cli.console.AppNames;
import coda.cli.console.ConsoleSession;
import coda.cli.console.LiveSession;
import coda.cli.console.Prompt;
import coda.cli.console.RandomWalk;
import coda.cli.console.SimulatedSession;
import coda.cli.remote.HostClient;
import coda.cli.report.ExitCode;
import coda.cli.report.SessionReport;
import coda.cli.report.Workspace;
import coda.context.Source;
import coda.support.Prose;
import coda.support.text.SourceFiles;
import coda.vm.Host;
import coda.vm.Program;
import coda.vm.RejectedException;
import coda.vm.simulation.Simulation;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "console",
    description = "Simulate changes of context, typed or from a script, on a virtual clock.")
public final class ConsoleCommand extends Subcommand {
  static final int MAX_SCRIPT_MEGABYTES = 64;

  @Parameters(
      paramLabel = "APP",
      arity = "0..*",
      description = "Apps to load, or a directory of them; with --url, the name of a deployed one.")
  private List<String> apps = new ArrayList<>();

  @Option(names = "--host", paramLabel = "H", description = HostFlags.HOST_HELP)
  private @Nullable String host;

  @Option(
      names = "--script",
      paramLabel = "FILE",
      description = "Run the commands of a file, and leave.")
  private @Nullable String script;

  @Option(names = "--no-verify", description = "Verify nothing, so that apps may fail to adapt.")
  private boolean unverified;

  @Option(
      names = "--explore",
      paramLabel = "N",
      converter = PositiveConverters.Count.class,
      description =
          "Take N random steps through the envelope, and print a script for the first run-time error.")
  private @Nullable Long steps;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The seed of that walk, or else of Random (default: 0).")
  private long seed;

  @Mixin private HostFlags limits = new HostFlags();

  @Option(
      names = "--web",
      description = "Serve the dashboard over the simulation, on this machine.")
  private boolean web;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port for that (default: a free one).")
  private int port;

  @Mixin private ConnectionFlags connection = new ConnectionFlags();

  public ConsoleCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    SimulatedSession.Setup setup =
        new SimulatedSession.Setup(
            workspace.directory(), files -> limits.builder(files, workspace), !unverified);
    List<String> hostFiles = host == null ? List.of() : workspace.split(host);
    require(
        !connection.hasUrl() || (host == null && steps == null && !unverified),
        "--host, --explore and --no-verify need a simulation, and --url is a live host");
    require(
        !web || (!connection.hasUrl() && steps == null && !unverified),
        "--web does not go with --url, --explore or --no-verify");
    require(!connection.hasUrl() || apps.size() <= 1, "with --url, name at most one deployed app");
    require(port >= 0 && port < 1 << 16, "--port takes a number from 0 to 65535");
    if (steps != null) {
      return explore(setup, hostFiles, steps);
    }
    Source commands =
        script == null
            ? null
            : SourceFiles.read(workspace.resolve(script), script, MAX_SCRIPT_MEGABYTES);
    boolean interactive =
        commands == null
            && workspace.out().isTerminal()
            && System.getProperty("coda.terminals", "").contains("in");
    SessionReport report = new SessionReport(workspace, interactive);
    if (web) {
      return serveDashboard(setup, hostFiles, report, commands, interactive);
    } else if (connection.hasUrl()) {
      return runSession(
          liveSession(connection.client(workspace), apps.isEmpty() ? null : apps.get(0), report),
          () -> true,
          report,
          commands,
          interactive);
    }
    SimulatedSession session = new SimulatedSession(setup, report);
    return runSession(session, () -> open(session, hostFiles), report, commands, interactive);
  }

  private LiveSession liveSession(
      HostClient client, @Nullable String deployed, SessionReport report) {
    return new LiveSession(client, deployed, file -> workspace.compile(file).bundle(), report);
  }

  /**
   * The page is served until the user leaves the prompt or, with no terminal, until a signal. An
   * app that is refused may be mended on the page, so only a script is not run then.
   */
  private ExitCode serveDashboard(
      SimulatedSession.Setup setup,
      List<String> hostFiles,
      SessionReport report,
      @Nullable Source commands,
      boolean interactive) {
    try (WebSimulation simulation = new WebSimulation(workspace, setup, hostFiles, port)) {
      LiveSession session = simulation.session(report);
      workspace.out().print("the dashboard is at " + simulation.page() + "\n");
      workspace.out().flush();
      ExitCode exit =
          runSession(
              session,
              () -> simulation.open(session, apps) || commands == null,
              report,
              commands,
              interactive);
      workspace.out().flush();
      if (!interactive && !session.hasQuit()) {
        simulation.awaitSignal();
      }
      return exit;
    }
  }

  private ExitCode runSession(
      ConsoleSession session,
      BooleanSupplier initialize,
      SessionReport report,
      @Nullable Source commands,
      boolean interactive) {
    if (interactive) {
      runInteractively(session, report, initialize);
      return ExitCode.DONE;
    }
    if (initialize.getAsBoolean()) {
      if (commands != null) {
        session.runScript(commands);
      } else {
        readPipe(session);
      }
    }
    return report.exit;
  }

  private boolean open(SimulatedSession session, List<String> hostFiles) {
    return (seed == 0 || session.run(new Source("--seed", "seed " + seed), Path.of("")))
        && session.open(hostFiles, workspace.apps(apps));
  }

  private void runInteractively(
      ConsoleSession session, SessionReport report, BooleanSupplier open) {
    try (Terminal terminal = TerminalBuilder.builder().system(true).dumb(true).build()) {
      report.notice("`help` lists the commands, and Tab completes them");
      Optional<Path> history =
          Optional.ofNullable(System.getenv("HOME")).map(home -> Path.of(home, ".coda_history"));
      new Prompt(session, report, terminal, workspace.directory(), history)
          .run(
              () -> {
                var unused = open.getAsBoolean();
              });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Answers each line as it comes, so that another program can drive the console. */
  private void readPipe(ConsoleSession session) {
    try {
      BufferedReader lines = SourceFiles.stream(workspace.in());
      workspace.out().flush();
      for (int number = 1; !session.hasQuit(); number++) {
        String line = lines.readLine();
        if (line == null) {
          return;
        }
        session.run(SourceFiles.line("<stdin>", line, number), Path.of(""));
        workspace.out().flush();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private ExitCode explore(SimulatedSession.Setup setup, List<String> hostFiles, long count) {
    if (apps.isEmpty() || script != null) {
      throw Workspace.fileError(
          "--explore",
          "a random walk needs an app, and takes no script",
          "write `coda console APP --host H --explore N`");
    }
    List<Program> programs = workspace.apps(apps).stream().map(workspace::compile).toList();
    Host device = limits.builder(hostFiles, workspace).build();
    workspace.report(device.warnings());
    try {
      new Simulation(device, !unverified).deploy(AppNames.of(programs));
    } catch (RejectedException e) {
      workspace.complain(e.verdict().render());
      return ExitCode.of(e.verdict());
    }
    Optional<RandomWalk.Finding> found =
        new RandomWalk(setup, hostFiles, programs, seed).explore(count);
    workspace.report(found.stream().map(RandomWalk.Finding::error).toList());
    workspace
        .out()
        .print(
            found
                .map(RandomWalk.Finding::scenario)
                .orElse("% no run-time error in " + Prose.count(count, "step") + "\n"));
    return found.map(finding -> ExitCode.ofRun(finding.error())).orElse(ExitCode.DONE);
  }
}
