package coda.cli.commands;

import coda.cli.console.LiveSession;
import coda.cli.console.SimulatedSession;
import coda.cli.remote.HostClient;
import coda.cli.report.SessionReport;
import coda.cli.report.Workspace;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.host.Server;
import coda.host.Settings;
import coda.host.https.Authorities;
import coda.host.simulation.RefusedApp;
import coda.host.simulation.ScenarioSaver;
import coda.support.Escapes;
import coda.support.text.SourceFiles;
import coda.vm.Host;
import coda.vm.bundle.Bundle;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;

/**
 * A host for {@code console --web}: on loopback, with a virtual clock, and in a folder that goes
 * when it is closed.
 */
final class WebSimulation implements AutoCloseable {
  private final Workspace workspace;
  private final WebScenarios scenarios;
  private final Path folder;
  private final Server server;
  private final String token = UUID.randomUUID().toString();

  WebSimulation(
      Workspace workspace, SimulatedSession.Setup setup, List<String> hostFiles, int port) {
    this.workspace = workspace;
    this.scenarios = new WebScenarios(workspace, setup, hostFiles);
    Host.Builder host = setup.hosts().apply(hostFiles);
    try {
      folder = Files.createTempDirectory("coda");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    try {
      server =
          Server.simulate(
              new Settings(
                  host.onProgress(line -> {}),
                  HostCommand.limits(HostCommand.ACTIVATION, HostCommand.defaultMegabytes()),
                  new Settings.Data(folder, folder.toString(), false),
                  new Settings.Address("127.0.0.1", port, null, HostCommand.RATE),
                  Settings.World.SIMULATED,
                  false,
                  null,
                  List.of(),
                  Authorities.SYSTEM,
                  null,
                  null,
                  Map.of("CODA_TOKEN", token),
                  line -> {}),
              scenarios);
    } catch (RuntimeException e) {
      delete();
      throw e;
    }
  }

  /** The token is in the fragment, which a browser does not send. */
  String page() {
    return server.url() + "/#token=" + token;
  }

  /** Returns a session whose commands are steps of the simulation. */
  LiveSession session(SessionReport report) {
    LiveSession session =
        new LiveSession(new HostClient(server.url(), token, null), null, this::bundle, report);
    session.saveWith(this::save);
    return session;
  }

  /** Loads the apps that the simulation starts from, and tells whether all were accepted. */
  boolean open(LiveSession session, List<String> apps) {
    try {
      boolean accepted = true;
      for (String app : workspace.apps(apps)) {
        accepted &=
            session.run(new Source("<command line>", "load " + Escapes.quoted(app)), Path.of(""));
      }
      return accepted;
    } finally {
      server.simulator().finishOpening().join();
    }
  }

  /** The host never sees an app that does not compile, so the simulator is told of it. */
  private byte[] bundle(String file) {
    scenarios.noteLoaded(file);
    try {
      return workspace.compile(file).bundle();
    } catch (DiagnosticException e) {
      server
          .simulator()
          .refuse(new RefusedApp(SourceFiles.appNameOf(file), sourceOf(file), e))
          .join();
      throw e;
    }
  }

  /** Returns the text of a file by its name, or nothing if it is no text that can be read. */
  private Map<String, String> sourceOf(String file) {
    try {
      return Map.of(
          SourceFiles.appNameOf(file) + ".coda",
          SourceFiles.read(workspace.resolve(file), file, Bundle.MAX_MEGABYTES).text());
    } catch (DiagnosticException e) {
      return Map.of();
    }
  }

  private ScenarioSaver.Saved save(String file) {
    try {
      return server.simulator().save(file, true).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof DiagnosticException refusal ? refusal : e;
    }
  }

  void awaitSignal() {
    HostCommand.awaitSignal(server, () -> {});
  }

  @Override
  public void close() {
    server.close();
    delete();
  }

  private void delete() {
    delete(folder.toFile());
  }

  private static void delete(File file) {
    Stream.ofNullable(file.listFiles()).flatMap(Stream::of).forEach(WebSimulation::delete);
    file.delete();
  }
}
