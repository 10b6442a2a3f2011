package coda.lang.modules;

import static java.util.stream.Collectors.joining;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.Predicate;
import coda.lang.syntax.AdviceUsage;
import coda.lang.syntax.FileParser;
import coda.lang.syntax.ParsedFile;
import coda.lang.syntax.TopLevelItem;
import coda.support.Spelling;
import coda.support.text.DiagnosticCollector;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Parses an app's main file and all that it imports, by depth-first search.
 *
 * <p>Each file is loaded once, and its declarations come just before its first import. An import of
 * a file that is still on the search's stack is a cycle. A library module is parsed only if it is
 * used.
 */
public final class ModuleLoader {
  /** The limit on all of an app's files together. */
  public static final int MAX_MEGABYTES = 16;

  private final DiagnosticCollector diagnostics;
  private final List<LoadedModules.Part> declarations = new ArrayList<>();
  private final SourceFolder folder;
  private final Map<String, SourceModule> files = new HashMap<>();
  private final Map<String, SourceModule> library = new LinkedHashMap<>();
  private final List<SourceModule> importStack = new ArrayList<>();
  private AdviceUsage adviceUsage = AdviceUsage.NONE;
  private long totalBytes;

  private ModuleLoader(SourceFolder folder, DiagnosticCollector diagnostics) {
    this.folder = folder;
    this.diagnostics = diagnostics;
  }

  /**
   * Loads an app. Syntax errors, unknown modules and import cycles go to the collector.
   *
   * @param file the name of the main source within the folder, so that an import of it is seen as a
   *     cycle
   * @throws DiagnosticException if the files exceed {@link #MAX_MEGABYTES}, or there are too many
   *     errors
   */
  public static LoadedModules load(
      Source source, String file, SourceFolder folder, DiagnosticCollector diagnostics) {
    ModuleLoader loader = new ModuleLoader(folder, diagnostics);
    SourceModule prelude = new SourceModule("", StandardLibrary.source("Prelude"), true);
    SourceModule main = new SourceModule("", source, false);
    loader.files.put(file, main);
    loader.parseModule(prelude);
    loader.parseModule(main);
    return new LoadedModules(
        loader.declarations,
        main,
        prelude,
        List.copyOf(loader.library.values()),
        loader.adviceUsage);
  }

  /**
   * Returns an app with more declarations at the end of its main file, and the library modules that
   * those need.
   */
  public static LoadedModules extend(
      LoadedModules app, ParsedFile more, DiagnosticCollector diagnostics) {
    ModuleLoader loader = new ModuleLoader(SourceFolder.NONE, diagnostics);
    loader.declarations.addAll(app.declarations());
    app.implicitImports().forEach(module -> loader.library.put(module.name(), module));
    more.qualifiers().stream()
        .filter(StandardLibrary.IMPLICIT_MODULES::contains)
        .forEach(loader::libraryModule);
    more.items()
        .forEach(item -> loader.declarations.add(new LoadedModules.Part(app.main(), item, null)));
    return new LoadedModules(
        loader.declarations,
        app.main(),
        app.prelude(),
        List.copyOf(loader.library.values()),
        app.adviceUsage());
  }

  /**
   * Parses an app's own files again, and reads some predicates as {@linkplain Predicate#ofCall
   * those of a call}.
   */
  public static LoadedModules reparse(
      LoadedModules app, Set<Predicate> given, DiagnosticCollector diagnostics) {
    Set<TopLevelItem> libraryImports =
        app.declarations().stream()
            .filter(part -> Stream.ofNullable(part.imported()).anyMatch(SourceModule::inLibrary))
            .map(LoadedModules.Part::item)
            .collect(Collectors.toSet());
    Map<SourceModule, Iterator<TopLevelItem>> items = new HashMap<>();
    Function<SourceModule, Iterator<TopLevelItem>> parse =
        module ->
            FileParser.parse(
                    module.source(),
                    module.predicateQualifier(),
                    libraryImports::contains,
                    given,
                    diagnostics)
                .items()
                .iterator();
    List<LoadedModules.Part> parts = new ArrayList<>();
    for (LoadedModules.Part part : app.declarations()) {
      SourceModule module = part.module();
      parts.add(
          module.inLibrary()
              ? part
              : new LoadedModules.Part(
                  module, items.computeIfAbsent(module, parse).next(), part.imported()));
    }
    return new LoadedModules(
        parts, app.main(), app.prelude(), app.implicitImports(), app.adviceUsage());
  }

  private void parseModule(SourceModule module) {
    checkSize(module);
    ParsedFile parsed =
        FileParser.parse(
            module.source(),
            module.predicateQualifier(),
            named -> fileOf(named, module).isEmpty(),
            Set.of(),
            diagnostics);
    parsed.qualifiers().stream()
        .filter(StandardLibrary.IMPLICIT_MODULES::contains)
        .forEach(this::libraryModule);
    adviceUsage = adviceUsage.merge(parsed.adviceUsage());
    importStack.add(module);
    for (TopLevelItem item : parsed.items()) {
      SourceModule imported =
          item instanceof TopLevelItem.Import declaration ? resolve(declaration, module) : null;
      declarations.add(new LoadedModules.Part(module, item, imported));
    }
    importStack.remove(importStack.size() - 1);
  }

  private void checkSize(SourceModule module) {
    totalBytes +=
        module.inLibrary() ? 0 : module.source().text().getBytes(StandardCharsets.UTF_8).length;
    if (totalBytes > (long) MAX_MEGABYTES << 20) {
      throw new DiagnosticException(
          Diagnostic.error(
              "too-large",
              Span.startOf(module.source()),
              "with this file, the app is larger than the limit of " + MAX_MEGABYTES + " MB",
              "move data into the host, or split the app"));
    }
  }

  private SourceModule libraryModule(String name) {
    SourceModule module = library.get(name);
    if (module == null) {
      module = new SourceModule(name, StandardLibrary.source(name), true);
      library.put(name, module);
      parseModule(module);
    }
    return module;
  }

  /**
   * Returns the file that an import names, if there is one. It wins over a module of the library.
   */
  private Optional<String> fileOf(TopLevelItem.Import declaration, SourceModule importer) {
    boolean inLibrary = StandardLibrary.ALL_MODULES.contains(declaration.module());
    // A file may have the name of a library module that it imports.
    return fileNames(declaration.module()).stream()
        .filter(
            file ->
                !importer.inLibrary()
                    && folder.has(file)
                    && !(inLibrary && importer.equals(files.get(file))))
        .findFirst();
  }

  private @Nullable SourceModule resolve(TopLevelItem.Import declaration, SourceModule importer) {
    Optional<String> file = fileOf(declaration, importer);
    if (file.isPresent()) {
      return fileModule(declaration, file.get(), folderOf(importer.source().name()) + file.get());
    }
    if (StandardLibrary.ALL_MODULES.contains(declaration.module())) {
      return libraryModule(declaration.module());
    }
    diagnostics.error(
        "unknown-module",
        declaration.span(),
        "there is no module " + declaration.module(),
        folder == SourceFolder.NONE
            ? "a source that is not a file can import only the library"
            : Spelling.suggest(
                declaration.module(),
                StandardLibrary.ALL_MODULES,
                "put " + fileNames(declaration.module()).get(0) + " beside this file"));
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

  /** Returns the folder of a path, with its last separator: {@code a/} for {@code a/b.coda}. */
  public static String folderOf(String path) {
    return path.substring(
        0, Math.max(path.lastIndexOf('/'), path.lastIndexOf(File.separatorChar)) + 1);
  }

  private @Nullable SourceModule fileModule(
      TopLevelItem.Import declaration, String file, String name) {
    SourceModule module = files.get(file);
    if (module != null && importStack.contains(module)) {
      List<SourceModule> cycle =
          importStack.subList(importStack.indexOf(module), importStack.size());
      diagnostics.error(
          "import-cycle",
          declaration.span(),
          "imports form a cycle: "
              + cycle.stream().map(u -> u.source().name() + " imports ").collect(joining())
              + module.source().name(),
          "move what both files need into a third");
      return null;
    }
    if (module == null) {
      try {
        module = new SourceModule(declaration.module(), folder.read(file, name), false);
      } catch (DiagnosticException e) {
        diagnostics.add(e.diagnostics().get(0).withNote(declaration.span(), "imported here"));
        return null;
      }
      files.put(file, module);
      parseModule(module);
    }
    return module;
  }
}
