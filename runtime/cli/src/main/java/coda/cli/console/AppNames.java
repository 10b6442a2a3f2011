package coda.cli.console;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.text.SourceFiles;
import coda.vm.Program;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Names apps as a host does: by their files, without folder and extension. */
public final class AppNames {
  private AppNames() {}

  /**
   * Returns some programs by name.
   *
   * @throws DiagnosticException if two would have the same
   */
  public static NavigableMap<String, Program> of(List<Program> programs) {
    NavigableMap<String, Program> named = new TreeMap<>();
    for (Program program : programs) {
      String name = SourceFiles.appNameOf(program.name());
      Program other = named.put(name, program);
      if (other != null) {
        throw new DiagnosticException(
            Diagnostic.error(
                "name",
                Span.startOf(new Source(program.name(), "")),
                "a host would call this app `" + name + "`, as it does " + other.name(),
                other.name().equals(program.name())
                    ? "name it only once"
                    : "rename one of the files"));
      }
    }
    return named;
  }
}
