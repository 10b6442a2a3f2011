package coda.vm;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.lang.CompiledApp;
import coda.lang.Compiler;
import coda.lang.modules.ModuleLoader;
import coda.lang.modules.SourceFolder;
import coda.support.text.SourceFiles;
import coda.vm.bundle.Bundle;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Compiles apps. It is safe to call from several threads.
 *
 * <pre>{@code
 * Program program = Coda.compile(Path.of("saver.coda")).orElseThrow();
 * }</pre>
 *
 * <p>No method throws for bad input. A file that cannot be read, or an error in a source, is among
 * the diagnostics of the {@link Compilation}.
 */
public final class Coda {
  private Coda() {}

  /** Compiles a file and those that it imports, or opens a bundle. */
  public static Compilation compile(Path file) {
    return compile(file, file.toString());
  }

  /** Does as {@link #compile(Path)} for a file that diagnostics will call {@code name}. */
  public static Compilation compile(Path file, String name) {
    return attempt(
        name,
        () -> {
          byte[] bytes = SourceFiles.head(file, name, Bundle.MAX_BYTES + 1);
          return Bundle.hasMagic(bytes) || name.endsWith(".cob")
              ? unpack(Bundle.read(bytes, name).files())
              : Compiler.compile(
                  SourceFiles.decode(name, bytes, ModuleLoader.MAX_MEGABYTES),
                  String.valueOf(file.getFileName()),
                  SourceFolder.around(file));
        });
  }

  /** Compiles a text. It may import only the library, and no file is read. */
  public static Compilation compile(Source source) {
    return attempt(source.name(), () -> Compiler.compile(source, "", SourceFolder.NONE));
  }

  /**
   * Compiles what {@link Program#bundle} has written, which diagnostics will call {@code name}. No
   * file is read.
   */
  public static Compilation open(byte[] bundle, String name) {
    return attempt(name, () -> unpack(Bundle.read(bundle, name).files()));
  }

  static CompiledApp unpack(Map<String, String> files) {
    SourceFolder folder = SourceFolder.of(files);
    String main = files.keySet().iterator().next();
    return Compiler.compile(folder.read(main, main), main, folder);
  }

  private static Compilation attempt(String name, Supplier<CompiledApp> compile) {
    try {
      CompiledApp app = compile.get();
      return new Compilation(new Program(app, name), app.warnings());
    } catch (DiagnosticException e) {
      return new Compilation(null, e.diagnostics());
    }
  }
}
