package coda.lang.modules;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.text.SourceFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The files beside an app's main file, which are all that it may import apart from the library. */
public interface Folder {
  /** Has nothing, for a source that is not a file. */
  Folder NONE = of(Map.of());

  boolean has(String file);

  /**
   * Reads a file that diagnostics will call {@code name}, or throws {@link DiagnosticException}.
   */
  Source read(String file, String name);

  static Folder around(Path main) {
    return new Folder() {
      @Override
      public boolean has(String file) {
        return Files.exists(main.resolveSibling(file));
      }

      @Override
      public Source read(String file, String name) {
        return SourceFiles.read(main.resolveSibling(file), name, Loader.MAX_MEGABYTES);
      }
    };
  }

  /** Returns a folder of texts, by the names of their files. */
  static Folder of(Map<String, String> texts) {
    return new Folder() {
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
