package coda.lang.modules;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.support.text.SourceFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The files beside an app's main file, which are all that it may import apart from the library. */
public interface SourceFolder {
  /** The empty folder, for a source that is not a file. */
  SourceFolder NONE = of(Map.of());

  boolean has(String file);

  /**
   * Reads a file that the folder has.
   *
   * @param name what diagnostics call the file
   * @throws DiagnosticException if it cannot be read, or is too large
   */
  Source read(String file, String name);

  /** Returns the folder on disk that holds a file. */
  static SourceFolder around(Path main) {
    return new SourceFolder() {
      @Override
      public boolean has(String file) {
        return Files.exists(main.resolveSibling(file));
      }

      @Override
      public Source read(String file, String name) {
        return SourceFiles.read(main.resolveSibling(file), name, ModuleLoader.MAX_MEGABYTES);
      }
    };
  }

  /** Returns a folder of texts, by the names of their files. */
  static SourceFolder of(Map<String, String> texts) {
    return new SourceFolder() {
      @Override
      public boolean has(String file) {
        return texts.containsKey(file);
      }

      @Override
      public Source read(String file, String name) {
        return new Source(name, requireNonNull(texts.get(file)));
      }
    };
  }
}
