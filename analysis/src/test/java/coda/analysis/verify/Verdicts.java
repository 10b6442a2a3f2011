package coda.analysis.verify;

import coda.analysis.Engine;
import coda.analysis.Failure;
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
import java.util.NavigableMap;
import java.util.TreeMap;

/** Verifies an app on a host, both given as text, with no runtime. */
final class Verdicts {
  static final Verifier.Options STRICT =
      new Verifier.Options(Engine.SYMBOLIC, Duration.ofMinutes(5), progress -> {}, true);

  private Verdicts() {}

  static Verdict of(String app, String host, Engine engine) {
    return of(app, host, new Verifier.Options(engine, Duration.ofMinutes(5), progress -> {}));
  }

  static Verdict of(String app, String host, Verifier.Options options) {
    Verifier.Judgement judgement = new Verifier(input(app, load(host)), options).judge();
    return new Verdict(
        "app.coda", "host.dl", judgement.failures(), judgement.warnings(), judgement.proved());
  }

  static Verdict strict(String app, String host) {
    return of(app, host, STRICT);
  }

  /** Judges some apps against all the policies. They take their turns in the order given. */
  static List<Failure> together(List<String> apps, String host) {
    HostContext context = load(host);
    NavigableMap<String, VerificationInput> inputs = new TreeMap<>();
    apps.forEach(app -> inputs.put("app" + inputs.size(), input(app, context)));
    return PolicyVerifier.judge(inputs, context.policies(), STRICT);
  }

  static HostContext load(String host) {
    HostFile file = new HostFile("host.dl", () -> new Source("host.dl", host), HeaderMode.UNKNOWN);
    return HostLoader.load(List.of(file), Database.DEFAULT_MAX_DERIVED);
  }

  static VerificationInput input(String app, HostContext host) {
    CompiledApp compiled =
        Compiler.compile(new Source("app.coda", app), "app.coda", SourceFolder.NONE);
    return new VerificationInput(compiled, host, compiled.context().initialFacts(), false);
  }
}
