package coda.lang;

import coda.context.Source;
import coda.context.Span;
import coda.context.check.RuleGraph;
import coda.context.check.Safety;
import coda.context.syntax.Clauses;
import coda.context.text.Diagnostics;
import coda.context.text.Resources;
import coda.context.text.SourceFiles;
import coda.lang.code.Code;
import coda.lang.effects.Extractor;
import coda.lang.history.Behaviour;
import coda.lang.history.ParameterCheck;
import coda.lang.infer.Inference;
import coda.lang.modules.Assembly;
import coda.lang.modules.Loader;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compiles an app. Each method throws {@link DiagnosticException} with all the errors it finds. */
public final class Compiler {
  private Compiler() {}

  /** Compiles a file, which diagnostics will call {@code name}, and the files that it imports. */
  public static CompiledApp compile(Path file, String name) {
    return guarded(SourceFiles.read(file, name, Loader.MAX_MEGABYTES), file);
  }

  /** Compiles a source that imports only the library. */
  public static CompiledApp compile(Source source) {
    return guarded(source, null);
  }

  private static CompiledApp guarded(Source source, @Nullable Path file) {
    return Resources.guard(Span.startOf(source), () -> pipeline(source, file));
  }

  private static CompiledApp pipeline(Source source, @Nullable Path file) {
    Diagnostics diagnostics = new Diagnostics();
    Assembly app = Loader.load(source, file, diagnostics);
    diagnostics.stopOnErrors();

    Clauses context = app.context();
    Safety.check(context, diagnostics);
    new RuleGraph(context.rules()).checkStratified(diagnostics);
    Inference.Result typed = Inference.infer(app, context, diagnostics);
    diagnostics.stopOnErrors();

    Extractor.Result histories =
        Extractor.extract(
            typed.start(), typed.handlers(), typed.guards(), Span.startOf(source), diagnostics);
    Behaviour behaviour = behaviour(histories, typed.code());
    ParameterCheck.check(behaviour, diagnostics);
    diagnostics.stopOnErrors();

    return new CompiledApp(
        source, typed.context(), typed.code(), behaviour, typed.types(), diagnostics.sorted());
  }

  private static Behaviour behaviour(Extractor.Result histories, Code code) {
    return new Behaviour(
        histories.start(),
        IntStream.range(0, code.handlers().size())
            .mapToObj(
                i ->
                    new Behaviour.Handler(
                        histories.handlers().get(i), code.handlers().get(i).span()))
            .toList());
  }
}
