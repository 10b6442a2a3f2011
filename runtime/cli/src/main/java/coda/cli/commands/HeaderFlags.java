package coda.cli.commands;

import coda.cli.report.Workspace;
import coda.context.formats.HeaderMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that settle whether a table has a header, where its content does not. */
final class HeaderFlags {
  @Option(
      names = "--header",
      paramLabel = "FILE",
      description = "The first row of this CSV or TSV file names its columns.")
  private List<String> present = new ArrayList<>();

  @Option(
      names = "--no-header",
      paramLabel = "FILE",
      description = "The first row of this CSV or TSV file is a fact.")
  private List<String> absent = new ArrayList<>();

  HeaderMode of(String file, Workspace workspace) {
    boolean has = names(present, file, workspace);
    boolean lacks = names(absent, file, workspace);
    if (has && lacks) {
      throw Workspace.fileError(file, "both --header and --no-header name this file", "keep one");
    }
    return has ? HeaderMode.PRESENT : lacks ? HeaderMode.ABSENT : HeaderMode.UNKNOWN;
  }

  private static boolean names(List<String> given, String file, Workspace workspace) {
    Path path = workspace.resolve(file).toAbsolutePath().normalize();
    return given.stream()
        .anyMatch(name -> workspace.resolve(name).toAbsolutePath().normalize().equals(path));
  }
}
