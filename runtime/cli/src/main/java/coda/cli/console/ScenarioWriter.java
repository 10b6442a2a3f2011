package coda.cli.console;

import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.Fact;
import coda.host.service.AppStatus;
import coda.host.service.Reinstaller;
import coda.host.simulation.TakenStep;
import coda.host.simulation.UserStep;
import coda.support.text.SourceFiles;
import coda.vm.bundle.Bundle;
import coda.vm.json.ResultJson;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Writes the steps of a simulated host as a scenario. After each step, it expects the outputs that
 * came and went, and the states that changed. At the end it expects all the outputs.
 */
public final class ScenarioWriter {
  private final Path directory;
  private final String file;
  private final BiFunction<String, byte[], Optional<String>> fileOf;
  private final List<RecordedCommand> commands = new ArrayList<>();
  private Set<Fact> outputs = Set.of();
  private Map<String, AppStatus.State> states = Map.of();
  private int copies;

  /**
   * Prepares to write a file, which is named from a directory.
   *
   * @param fileOf gives the user's file for the name and the bundle of an app, if there is one
   */
  public ScenarioWriter(
      Path directory, String file, BiFunction<String, byte[], Optional<String>> fileOf) {
    this.directory = directory;
    this.file = file;
    this.fileOf = fileOf;
  }

  /** Writes the scenario, and a copy of each app that is in no file. Returns its text. */
  public String write(List<String> hostFiles, String clockCommand, List<TakenStep> steps) {
    if (!hostFiles.isEmpty()) {
      commands.add(new RecordedCommand("host", hostFiles));
    }
    add(clockCommand);
    for (TakenStep taken : steps) {
      add("");
      commands.add(commandFor(taken.step()));
      expectChanges(taken);
    }
    if (!outputs.isEmpty()) {
      add("\n% At the end");
      expectEach(outputs.stream(), "");
    }
    Path path = directory.resolve(file);
    String text = RecordedCommand.write(commands, directory, path);
    SourceFiles.save(path, file, text.getBytes(StandardCharsets.UTF_8), "a scenario", ".scenario");
    return text;
  }

  /** The console has no stopped apps. One is unloaded, and so starts again on its first facts. */
  private RecordedCommand commandFor(UserStep step) {
    if (step instanceof UserStep.Deploy deploy) {
      return new RecordedCommand(deploy.verb(), List.of(locate(deploy.name(), deploy.app())));
    } else if (step instanceof UserStep.Start start) {
      return new RecordedCommand("replace", List.of(locate(start.name(), start.app())));
    } else if (step instanceof UserStep.Stop stop) {
      return new RecordedCommand(new UserStep.Undeploy(stop.name()).command());
    } else if (step instanceof UserStep.Undeploy app
        && states.get(app.name()) == AppStatus.State.STOPPED) {
      return new RecordedCommand("% " + step.command());
    }
    return new RecordedCommand(step.command());
  }

  private void add(String line) {
    commands.add(new RecordedCommand(line));
  }

  private void expectChanges(TakenStep taken) {
    taken
        .states()
        .forEach(
            (app, state) -> {
              if (state != states.get(app)
                  && (state == AppStatus.State.RUNNING || state == AppStatus.State.SUSPENDED)) {
                add("in " + app + " expect " + ResultJson.word(state));
              }
            });
    expectEach(outputs.stream().filter(output -> !taken.outputs().contains(output)), "not ");
    expectEach(taken.outputs().stream().filter(output -> !outputs.contains(output)), "");
    states = taken.states();
    outputs = taken.outputs();
  }

  private void expectEach(Stream<Fact> facts, String prefix) {
    facts.sorted().forEach(fact -> add("in host expect " + prefix + fact));
  }

  private String locate(String name, Reinstaller.Installed app) {
    return fileOf.apply(name, app.bundle()).orElseGet(() -> copy(name, app.bundle()));
  }

  /**
   * An app is named by its file, so each copy has a folder of its own. One with imports stays a
   * bundle.
   */
  private String copy(String name, byte[] bundle) {
    Collection<String> sources = Bundle.read(bundle, name).files().values();
    boolean isAlone = sources.size() == 1;
    Path folder = Path.of(file + ".apps", Integer.toString(++copies));
    String copy = folder.resolve(name + (isAlone ? ".coda" : ".cob")).toString();
    try {
      Files.createDirectories(directory.resolve(folder));
      Files.write(
          directory.resolve(copy),
          isAlone ? sources.iterator().next().getBytes(StandardCharsets.UTF_8) : bundle);
    } catch (IOException e) {
      throw ConsoleSession.error(
          Span.startOf(new Source(copy, "")),
          "cannot write " + copy,
          "check that its directory may be written to");
    }
    return copy;
  }
}
