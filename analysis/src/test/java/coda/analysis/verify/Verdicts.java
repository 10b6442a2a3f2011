package coda.analysis.verify;

import coda.analysis.Engine;
import coda.analysis.Verdict;
import coda.analysis.model.VerificationInput;
import coda.context.Source;
import coda.context.engine.Database;
import coda.context.formats.HeaderMode;
import coda.context.host.HostContext;
import coda.context.host.HostFile;
import coda.context.host.HostLoader;
import coda.lang.CompiledApp;
import coda.lang.Compiler;
import coda.lang.modules.SourceFolder;
import java.time.Duration;
import java.util.List;

/** Verifies an app on a host, both given as text, with no runtime. */
final class Verdicts {
  private Verdicts() {}

  static Verdict of(String app, String host, Engine engine) {
    return of(app, host, new Verifier.Options(engine, Duration.ofMinutes(5), progress -> {}));
  }

  static Verdict of(String app, String host, Verifier.Options options) {
    CompiledApp compiled =
        Compiler.compile(new Source("app.coda", app), "app.coda", SourceFolder.NONE);
    HostFile file = new HostFile("host.dl", () -> new Source("host.dl", host), HeaderMode.UNKNOWN);
    HostContext context = HostLoader.load(List.of(file), Database.DEFAULT_MAX_DERIVED);
    VerificationInput input =
        new VerificationInput(compiled, context, compiled.context().initialFacts(), false);
    Verifier.Judgement judgement = new Verifier(input, options).judge();
    return new Verdict(
        "app.coda", "host.dl", judgement.failures(), judgement.warnings(), judgement.proved());
  }
}
