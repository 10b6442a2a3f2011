package coda.fuzz;

import coda.analysis.Verdict;
import coda.cli.console.SessionListener;
import coda.cli.console.SimulatedSession;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.explain.Explainer;
import coda.context.formats.HeaderMode;
import coda.context.host.HostContext;
import coda.context.host.HostFile;
import coda.context.host.HostLoader;
import coda.context.host.Query;
import coda.context.syntax.Goal;
import coda.support.text.SourceFiles;
import coda.vm.App;
import coda.vm.Coda;
import coda.vm.Compilation;
import coda.vm.Host;
import coda.vm.Program;
import coda.vm.RunException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Each target takes its input as far as a user's would go. Any exception but a diagnostic is a
 * finding, and so is an input that takes long.
 */
public final class Targets {
  private static final Path HOME = Path.of("apps/cottage");
  private static final int BUNDLE_HEADER = 16;
  private static final int BUNDLE_DIGEST = 32;

  private static String kind = "";

  private Targets() {}

  /** Jazzer passes the kind of input. */
  public static void fuzzerInitialize(String[] arguments) {
    kind = arguments[0];
  }

  public static void fuzzerTestOneInput(byte[] input) throws NoSuchAlgorithmException {
    switch (kind) {
      case "coda" -> attempt(() -> use(Coda.compile(SourceFiles.decode("app.coda", input, 1))));
      case "scenario" -> scenario(input);
      case "bundle" -> bundle(input);
      default -> answer("host." + kind, input);
    }
  }

  /** Leaves out a script that would write a file, or read one from outside the examples. */
  private static void scenario(byte[] input) {
    attempt(
        () -> {
          Source script = SourceFiles.decode("a.scenario", input, 1);
          if (!script.text().matches("(?is).*(save|(host|load)[^\n]*(/|\\.\\.)).*")) {
            SimulatedSession.Setup setup = new SimulatedSession.Setup(HOME, Targets::hostOf, true);
            new SimulatedSession(setup, new SessionListener() {}).runScript(script);
          }
        });
  }

  /** Also tries the input with its length and its digest mended, which no fuzzer would guess. */
  private static void bundle(byte[] input) throws NoSuchAlgorithmException {
    attempt(() -> use(Coda.open(input, "app.cob")));
    int end = input.length - BUNDLE_DIGEST;
    if (end >= BUNDLE_HEADER) {
      ByteBuffer mended =
          ByteBuffer.wrap(input.clone()).putInt(BUNDLE_HEADER - Integer.BYTES, end - BUNDLE_HEADER);
      mended.put(
          end, MessageDigest.getInstance("SHA-256").digest(Arrays.copyOf(mended.array(), end)));
      attempt(() -> use(Coda.open(mended.array(), "app.cob")));
    }
  }

  private static void use(Compilation compilation) {
    Program program = compilation.orElseThrow();
    compilation.diagnostics().forEach(Targets::show);
    show(program.types() + program.effect() + program.code());
    Host host = hostOf(List.of()).build();
    Verdict verdict = host.verify(program);
    show(verdict.render());
    try (App app = host.loadUnverified(program)) {
      app.start();
    } catch (RunException e) {
      if (verdict.isViable() && e.diagnostic().message().startsWith("the app failed to adapt")) {
        throw new AssertionError("a viable app has failed to adapt", e);
      }
    }
  }

  private static void answer(String name, byte[] input) {
    attempt(
        () -> {
          Source source = SourceFiles.decode(name, input, 1);
          HostContext host =
              HostLoader.load(List.of(new HostFile(name, () -> source, HeaderMode.UNKNOWN)), 2000);
          host.warnings().forEach(Targets::show);
          for (Goal goal : host.queries()) {
            Query query = Query.of(goal);
            query.prepare(host.database()).answers(List.of()).forEach(row -> show(Query.line(row)));
            Explainer.explain(
                host.database(), goal, query.variables(), host::placesOf, (owner, hidden) -> "");
          }
        });
  }

  /** The limits are small, so that only work which no limit counts can take long. */
  private static Host.Builder hostOf(List<String> files) {
    Host.Builder builder =
        Host.builder()
            .output(Writer.nullWriter())
            .random(new Random(0))
            .onError((app, error) -> {})
            .onWarning((app, warning) -> {})
            .maxSteps(10_000)
            .maxDerivedFacts(2000)
            .timeout(Duration.ofSeconds(2));
    files.forEach(file -> builder.file(HOME.resolve(file), file));
    return builder;
  }

  private static void attempt(Runnable work) {
    try {
      work.run();
    } catch (DiagnosticException e) {
      e.diagnostics().forEach(Targets::show);
    }
  }

  private static void show(Diagnostic diagnostic) {
    show(diagnostic.render());
  }

  private static void show(String text) {
    if (text.indexOf('\u001b') >= 0) {
      throw new AssertionError("an escape would reach the terminal: " + text);
    }
  }
}
