package coda.lang.modules;

import static java.util.stream.Collectors.joining;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.support.Spelling;
import coda.context.text.Diagnostics;
import coda.lang.syntax.Aspects;
import coda.lang.syntax.FileParser;
import coda.lang.syntax.Item;
import coda.lang.syntax.ParsedFile;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Parses an app's main file and all that it imports. A library module is read only if it is used.
 */
public final class Loader {
  /** The limit on all of an app's files together. */
  public static final int MAX_MEGABYTES = 16;

  private final Diagnostics diagnostics;
  private final List<Assembly.Part> parts = new ArrayList<>();
  private final Folder folder;
  private final Map<String, Unit> files = new HashMap<>();
  private final Map<String, Unit> library = new LinkedHashMap<>();
  private final List<Unit> importing = new ArrayList<>();
  private Aspects aspects = Aspects.NONE;
  private long bytes;

  private Loader(Folder folder, Diagnostics diagnostics) {
    this.folder = folder;
    this.diagnostics = diagnostics;
  }

  /** Loads an app, whose main source is a file of a folder. */
  public static Assembly load(Source source, String file, Folder folder, Diagnostics diagnostics) {
    Loader loader = new Loader(folder, diagnostics);
    Unit prelude = new Unit("", Library.source("Prelude"), true);
    Unit main = new Unit("", source, false);
    loader.files.put(file, main);
    loader.include(prelude);
    loader.include(main);
    return new Assembly(
        loader.parts, main, prelude, List.copyOf(loader.library.values()), loader.aspects);
  }

  /**
   * Returns an app with more declarations at the end of its main file, and the library modules that
   * those need.
   */
  public static Assembly extend(Assembly app, ParsedFile more, Diagnostics diagnostics) {
    Loader loader = new Loader(Folder.NONE, diagnostics);
    loader.parts.addAll(app.parts());
    app.implicit().forEach(unit -> loader.library.put(unit.name(), unit));
    more.qualifiers().stream().filter(Library.MODULES::contains).forEach(loader::libraryModule);
    more.items().forEach(item -> loader.parts.add(new Assembly.Part(app.main(), item, null)));
    return new Assembly(
        loader.parts,
        app.main(),
        app.prelude(),
        List.copyOf(loader.library.values()),
        app.aspects());
  }

  private void include(Unit unit) {
    checkSize(unit);
    ParsedFile parsed = FileParser.parse(unit.source(), diagnostics);
    parsed.qualifiers().stream().filter(Library.MODULES::contains).forEach(this::libraryModule);
    aspects = aspects.and(parsed.aspects());
    importing.add(unit);
    for (Item item : parsed.items()) {
      Unit imported = item instanceof Item.Import wanted ? resolve(wanted, unit) : null;
      parts.add(new Assembly.Part(unit, item, imported));
    }
    importing.remove(importing.size() - 1);
  }

  private void checkSize(Unit unit) {
    bytes += unit.inLibrary() ? 0 : unit.source().text().getBytes(StandardCharsets.UTF_8).length;
    if (bytes > (long) MAX_MEGABYTES << 20) {
      throw new DiagnosticException(
          Diagnostic.error(
              "too-large",
              Span.startOf(unit.source()),
              "with this file, the app is larger than the limit of " + MAX_MEGABYTES + " MB",
              "move data into the host, or split the app"));
    }
  }

  private Unit libraryModule(String name) {
    Unit unit = library.get(name);
    if (unit == null) {
      unit = new Unit(name, Library.source(name), true);
      library.put(name, unit);
      include(unit);
    }
    return unit;
  }

  private @Nullable Unit resolve(Item.Import wanted, Unit importer) {
    List<String> names = fileNames(wanted.module());
    boolean inLibrary = Library.ALL.contains(wanted.module());
    for (String file : names) {
      // A file may have the name of a library module that it imports.
      if (!importer.inLibrary()
          && folder.has(file)
          && !(inLibrary && importer.equals(files.get(file)))) {
        return fileModule(wanted, file, folderOf(importer.source().name()) + file);
      }
    }
    if (inLibrary) {
      return libraryModule(wanted.module());
    }
    diagnostics.error(
        "unknown-module",
        wanted.span(),
        "there is no module " + wanted.module(),
        folder == Folder.NONE
            ? "a source that is not a file can import only the library"
            : Spelling.suggest(
                wanted.module(), Library.ALL, "put " + names.get(0) + " beside this file"));
    return null;
  }

  /** {@code SmartHome} may be saved as smarthome, smart_home, smartHome or SmartHome. */
  private static List<String> fileNames(String module) {
    return Stream.of(
            module.toLowerCase(Locale.ROOT),
            module.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", "_").toLowerCase(Locale.ROOT),
            module.substring(0, 1).toLowerCase(Locale.ROOT) + module.substring(1),
            module)
        .map(name -> name + ".coda")
        .toList();
  }

  /** Returns a path up to and with its last separator. */
  public static String folderOf(String path) {
    return path.substring(
        0, Math.max(path.lastIndexOf('/'), path.lastIndexOf(File.separatorChar)) + 1);
  }

  private @Nullable Unit fileModule(Item.Import wanted, String file, String name) {
    Unit unit = files.get(file);
    if (unit != null && importing.contains(unit)) {
      List<Unit> cycle = importing.subList(importing.indexOf(unit), importing.size());
      diagnostics.error(
          "import-cycle",
          wanted.span(),
          "imports form a cycle: "
              + cycle.stream().map(u -> u.source().name() + " imports ").collect(joining())
              + unit.source().name(),
          "move what both files need into a third");
      return null;
    }
    if (unit == null) {
      try {
        unit = new Unit(wanted.module(), folder.read(file, name), false);
      } catch (DiagnosticException e) {
        diagnostics.add(e.diagnostics().get(0).withNote(wanted.span(), "imported here"));
        return null;
      }
      files.put(file, unit);
      include(unit);
    }
    return unit;
  }
}
