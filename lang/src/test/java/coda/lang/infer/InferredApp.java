package coda.lang.infer;

import coda.context.Diagnostic;
import coda.context.Source;
import coda.lang.modules.LoadedModules;
import coda.lang.modules.ModuleLoader;
import coda.lang.modules.SourceFolder;
import coda.support.text.DiagnosticCollector;
import java.util.List;

/** The result of inference on an app of one file, with its errors and warnings. */
record InferredApp(TypeInference.Result result, List<Diagnostic> diagnostics) {
  /** Infers the types of a text, which must have no syntax errors. */
  static InferredApp of(String text) {
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    LoadedModules app =
        ModuleLoader.load(new Source("a.coda", text), "a.coda", SourceFolder.NONE, diagnostics);
    diagnostics.stopOnErrors();
    TypeInference.Result result = TypeInference.infer(app, app.context(), List.of(), diagnostics);
    return new InferredApp(result, diagnostics.sorted());
  }

  /** Returns a line such as {@code id : 'a -> 'a} for each top-level name. */
  List<String> signatures() {
    return result.types().get().lines().toList();
  }
}
