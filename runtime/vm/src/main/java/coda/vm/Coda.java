package coda.vm;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.lang.CompiledApp;
import coda.lang.Compiler;
import java.nio.file.Path;
import java.util.function.Supplier;

/** Compiles apps. It is safe to call from several threads. */
public final class Coda {
  private Coda() {}

  /** Compiles a file and those that it imports. */
  public static Compilation compile(Path file) {
    return compile(file, file.toString());
  }

  /** Compiles a file, which diagnostics will call {@code name}, and those that it imports. */
  public static Compilation compile(Path file, String name) {
    return attempt(() -> Compiler.compile(file, name));
  }

  /** Compiles a text. It may import only the library, and no file is read. */
  public static Compilation compile(Source source) {
    return attempt(() -> Compiler.compile(source));
  }

  private static Compilation attempt(Supplier<CompiledApp> compile) {
    try {
      CompiledApp app = compile.get();
      return new Compilation(new Program(app), app.warnings());
    } catch (DiagnosticException e) {
      return new Compilation(null, e.diagnostics());
    }
  }
}
