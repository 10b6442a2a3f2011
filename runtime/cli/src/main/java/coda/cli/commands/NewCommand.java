package coda.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.support.Escapes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "new",
    description = "Start an app, with a host and a scenario, in a new directory.")
public final class NewCommand extends Subcommand {
  @Parameters(paramLabel = "NAME", description = "The directory, whose last part names the app.")
  private String directory = "";

  public NewCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    Path folder = workspace.resolve(directory);
    String name = Objects.toString(folder.toAbsolutePath().normalize().getFileName(), "");
    require(
        !directory.isEmpty() && name.matches("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}"),
        "an app's name has up to 64 letters, digits, `_`, `.` and `-`, and starts with a letter or a digit");
    String[] inside = folder.toFile().list();
    if (inside == null ? Files.exists(folder, LinkOption.NOFOLLOW_LINKS) : inside.length > 0) {
      throw Workspace.fileError(directory, "this exists already", "choose another name");
    } else if (inside == null && !folder.toFile().mkdirs()) {
      throw Workspace.fileError(
          directory, "cannot make this directory", "check that you may write there");
    }
    String prefix = directory.endsWith("/") ? directory : directory + "/";
    for (String template : List.of("app.coda", "host.dl", "app.scenario")) {
      String file = prefix + template.replace("app", name);
      try (InputStream in =
          requireNonNull(NewCommand.class.getResourceAsStream("new/" + template))) {
        Files.writeString(
            workspace.resolve(file), new String(in.readAllBytes(), UTF_8).replace("NAME", name));
      } catch (IOException e) {
        throw Workspace.fileError(
            file,
            "cannot write this file",
            "check that you may write there, and that there is room");
      }
      workspace.out().print(Escapes.visible(file) + "\n");
    }
    workspace.complain(
        "next, in that directory: `coda run " + name + ".coda --host host.dl` and `coda test .`\n");
    return ExitCode.DONE;
  }
}
