package coda.cli.commands;

import coda.cli.console.ScenarioWriter;
import coda.cli.console.SimulatedSession;
import coda.cli.report.ExitCode;
import coda.cli.report.SessionReport;
import coda.cli.report.Workspace;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.host.simulation.ScenarioSaver;
import coda.host.simulation.TakenStep;
import coda.support.DeepStack;
import coda.support.text.SourceFiles;
import coda.vm.Coda;
import coda.vm.Internals;
import coda.vm.bundle.Bundle;
import coda.vm.runtime.HostConfig;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/**
 * Saves the steps of {@code console --web} as a scenario, and runs that as {@code coda test} would.
 */
final class WebScenarios implements ScenarioSaver {
  private final Workspace workspace;
  private final SimulatedSession.Setup setup;
  private final List<String> hostFiles;

  /** The files that the console has loaded. */
  private final Set<String> appFiles = new CopyOnWriteArraySet<>();

  WebScenarios(Workspace workspace, SimulatedSession.Setup setup, List<String> hostFiles) {
    this.workspace = workspace;
    this.setup = setup;
    this.hostFiles = hostFiles;
  }

  void noteLoaded(String file) {
    appFiles.add(file);
  }

  @Override
  public boolean exists(String file) {
    return Files.exists(workspace.resolve(file));
  }

  @Override
  public Saved save(String file, List<TakenStep> steps) {
    HostConfig host = Internals.config(setup.hosts().apply(hostFiles));
    String text =
        new ScenarioWriter(workspace.directory(), file, this::fileOf)
            .write(hostFiles, host.site().clockCommand(host.start()), steps);
    return new Saved(
        workspace.resolve(file).toAbsolutePath().normalize(),
        text,
        DeepStack.call(() -> run(new Source(file, text))));
  }

  /** A file stands for an app only while it has the text that was deployed. */
  private Optional<String> fileOf(String name, byte[] bundle) {
    Map<String, String> deployed = Bundle.read(bundle, name).files();
    return appFiles.stream()
        .filter(file -> SourceFiles.appNameOf(file).equals(name) && holds(file, deployed))
        .findFirst();
  }

  private boolean holds(String file, Map<String, String> sources) {
    try {
      return Internals.definition(Coda.compile(workspace.resolve(file), file).orElseThrow())
          .compiled()
          .files()
          .equals(sources);
    } catch (DiagnosticException e) {
      return false;
    }
  }

  /** Returns what a scenario reports, unless it passes. */
  private String run(Source scenario) {
    StringWriter messages = new StringWriter();
    SessionReport report = SessionReport.into(messages, workspace);
    new SimulatedSession(
            new SimulatedSession.Setup(
                setup.directory(),
                files -> setup.hosts().apply(files).onProgress(line -> {}),
                true),
            report)
        .runScript(scenario);
    return report.exit == ExitCode.DONE ? "" : messages.toString();
  }
}
