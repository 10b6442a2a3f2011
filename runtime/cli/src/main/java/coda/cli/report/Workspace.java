package coda.cli.report;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.text.SourceFiles;
import coda.vm.Coda;
import coda.vm.Compilation;
import coda.vm.Program;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Where a command runs: its directory and its streams. Files keep the names that the user gave. */
public record Workspace(Path directory, InputStream in, OutputChannel out, OutputChannel err) {
  public Path resolve(String name) {
    try {
      return directory.resolve(name);
    } catch (InvalidPathException e) {
      throw fileError(name, "this is not a valid path", "check the file's name");
    }
  }

  /** Returns the absolute path of a file that must be there to read. */
  public Path existing(String name) {
    SourceFiles.head(resolve(name), name, 1);
    return resolve(name).toAbsolutePath();
  }

  public static DiagnosticException fileError(String name, String message, String help) {
    return new DiagnosticException(
        Diagnostic.error("file", Span.startOf(new Source(name, "")), message, help));
  }

  /** Returns the files that are joined with commas, unless one file has that very name. */
  public List<String> split(String names) {
    return names.isEmpty() || Files.exists(resolve(names))
        ? List.of(names)
        : List.of(names.split(",+"));
  }

  /** Returns a file's name or, for a directory, the names of its files of some kind, sorted. */
  public List<String> expand(String name, List<String> extensions) {
    String[] inside = resolve(name).toFile().list();
    if (inside == null) {
      return List.of(name);
    }
    String folder = name.endsWith("/") ? name : name + "/";
    List<String> files =
        Arrays.stream(inside)
            .filter(file -> extensions.stream().anyMatch(file::endsWith))
            .sorted()
            .map(file -> folder + file)
            .toList();
    if (files.isEmpty()) {
      throw fileError(
          name,
          "this directory has no " + extensions.get(0) + " file",
          "name the directory that holds them");
    }
    return files;
  }

  /** Returns the files of some apps. A directory stands for those that it holds. */
  public List<String> apps(List<String> names) {
    return names.stream().flatMap(name -> expand(name, List.of(".coda", ".cob")).stream()).toList();
  }

  /** Writes a file, unless its name is that of a source. */
  public void save(String name, String text, String what, String extensions) {
    SourceFiles.save(resolve(name), name, text.getBytes(StandardCharsets.UTF_8), what, extensions);
  }

  /** Compiles an app and prints its warnings, or throws its errors. */
  public Program compile(String name) {
    Compilation compilation = Coda.compile(resolve(name), name);
    Program program = compilation.orElseThrow();
    report(compilation.diagnostics());
    return program;
  }

  public void report(List<Diagnostic> diagnostics) {
    err.status("");
    diagnostics.forEach(diagnostic -> complain(diagnostic.render()));
  }

  /** Writes to standard error, after all that has been written to standard output. */
  public void complain(String rendered) {
    err.status("");
    out.flush();
    err.report(rendered);
    err.flush();
  }
}
