package coda.lang.modules;

import coda.context.syntax.Clauses;
import coda.lang.syntax.AdviceUsage;
import coda.lang.syntax.TopLevelItem;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The declarations of all of an app's files. Those of an import stand where it is first imported.
 *
 * @param prelude the file whose names are in scope everywhere
 * @param implicitImports the library modules that are used with no import
 */
public record LoadedModules(
    List<Part> declarations,
    SourceModule main,
    SourceModule prelude,
    List<SourceModule> implicitImports,
    AdviceUsage adviceUsage) {
  /**
   * A declaration and its file.
   *
   * @param imported for an import, the file that it names
   */
  public record Part(SourceModule module, TopLevelItem item, @Nullable SourceModule imported) {}

  /** Tells whether some file uses a module of the library. */
  public boolean uses(String library) {
    return implicitImports.stream().anyMatch(module -> module.name().equals(library));
  }

  /** Returns all {@code context} blocks as one. */
  public Clauses context() {
    List<Clauses> blocks = new ArrayList<>();
    for (Part part : declarations) {
      if (part.item instanceof TopLevelItem.Context context) {
        blocks.add(context.clauses());
      }
    }
    return Clauses.join(blocks);
  }
}
