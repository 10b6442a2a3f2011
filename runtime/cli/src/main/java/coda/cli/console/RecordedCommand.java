package coda.cli.console;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.support.Escapes;
import java.nio.file.Path;
import java.util.List;

/**
 * A command as a scenario has it. Files are named from the working directory here, and from the
 * scenario's own when it is written.
 */
record RecordedCommand(String text, List<String> files) {
  RecordedCommand(String text) {
    this(text, List.of());
  }

  static String write(List<RecordedCommand> commands, Path workingDirectory, Path scenario) {
    Path folder = requireNonNull(scenario.toAbsolutePath().normalize().getParent());
    return commands.stream()
        .map(command -> command.write(workingDirectory, folder) + "\n")
        .collect(joining());
  }

  private String write(Path workingDirectory, Path folder) {
    String names =
        files.stream()
            .map(
                file ->
                    Path.of(file).isAbsolute()
                        ? file
                        : folder
                            .relativize(workingDirectory.resolve(file).toAbsolutePath().normalize())
                            .toString())
            .collect(joining(","));
    return files.isEmpty() ? text : text + " " + quotedIfNeeded(names);
  }

  static String quotedIfNeeded(String names) {
    return names.matches("[\\w./,-]*\\w") ? names : Escapes.quoted(names);
  }
}
