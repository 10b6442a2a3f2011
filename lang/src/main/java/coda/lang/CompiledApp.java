package coda.lang;

import coda.context.Diagnostic;
import coda.context.Source;
import coda.context.Span;
import coda.context.host.AppContext;
import coda.lang.code.Code;
import coda.lang.code.CodePrinter;
import coda.lang.code.Symbol;
import coda.lang.core.CoreProgram;
import coda.lang.core.CoreStatement;
import coda.lang.history.AppHistory;
import coda.lang.history.HistoryPrinter;
import coda.lang.infer.TopLevelFunctions;
import coda.lang.modules.LoadedModules;
import coda.lang.modules.ModuleLoader;
import coda.lang.syntax.TopLevelItem;
import coda.support.DeepStack;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What the compiler makes of an app. None of it depends on a host.
 *
 * @param modules its syntax, for console expressions that are compiled in its scope later
 * @param code what inference found, which such an expression must not change
 * @param core what a back end runs
 * @param scope for a console expression, the declarations of the app that it runs in
 * @param history its history expression, which is what the verifier reads
 * @param functions those of the main file, by name
 * @param types writes the types of the main file's names, one to a line
 */
public record CompiledApp(
    Source source,
    LoadedModules modules,
    AppContext context,
    Code code,
    CoreProgram core,
    List<CoreStatement> scope,
    AppHistory history,
    TopLevelFunctions functions,
    Supplier<String> types,
    List<Diagnostic> warnings) {

  /** Tells whether this is an expression in the scope of an app, and not the app itself. */
  public boolean isExpression() {
    return source != modules.main().source();
  }

  /** Returns the text of each of its own files by the file's name, the main file first. */
  public Map<String, String> files() {
    Map<String, String> files = new LinkedHashMap<>();
    Stream.concat(
            Stream.of(modules.main()),
            modules.declarations().stream().flatMap(part -> Stream.ofNullable(part.imported())))
        .filter(file -> !file.inLibrary())
        .forEach(
            file ->
                files.put(
                    file.source()
                        .name()
                        .substring(ModuleLoader.folderOf(file.source().name()).length()),
                    file.source().text()));
    return files;
  }

  /** Returns the names of the functions that the host must provide. */
  public List<String> externNames() {
    return core.externs().stream().map(Symbol.Extern::name).distinct().toList();
  }

  /** Returns the definitions and handlers of the main file, with indexes for labels. */
  public String compiledForm() {
    List<Span> declarations = new ArrayList<>();
    for (LoadedModules.Part part : modules.declarations()) {
      if (part.item() instanceof TopLevelItem.Define define) {
        declarations.add(define.span());
      } else if (part.item() instanceof TopLevelItem.Handler handler) {
        declarations.add(handler.whole());
      }
    }
    declarations.removeIf(span -> span.source() != source);
    return CodePrinter.print(code.layout(), source, declarations);
  }

  /** Returns the history expression as named equations. */
  public String effect() {
    return DeepStack.call(() -> HistoryPrinter.print(history));
  }
}
