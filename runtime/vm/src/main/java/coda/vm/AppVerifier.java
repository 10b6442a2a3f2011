package coda.vm;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.analysis.Verifier;
import coda.analysis.model.VerificationInput;
import coda.context.Diagnostic;
import coda.context.Span;
import coda.context.host.HostContext;
import coda.context.host.Linker;
import coda.context.syntax.Fact;
import coda.support.Escapes;
import coda.support.text.DiagnosticCollector;
import coda.support.text.ResourceGuard;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Links and verifies programs against one host. The caller holds that host's lock. */
final class AppVerifier {
  private final String hostName;
  private final HostContext context;
  private final ExternRegistry externs;
  private final Verifier.Options options;

  AppVerifier(
      String hostName, HostContext context, ExternRegistry externs, Verifier.Options options) {
    this.hostName = hostName;
    this.context = context;
    this.externs = externs;
    this.options = options;
  }

  /** Returns a judge that has less time, and reports no progress. */
  AppVerifier within(Duration timeout) {
    return new AppVerifier(
        hostName, context, externs, new Verifier.Options(options.engine(), timeout, line -> {}));
  }

  /** Returns the linker's warnings, or throws its errors. */
  List<Diagnostic> link(Program program) {
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    return ResourceGuard.guard(
        Span.startOf(program.compiled.source()),
        () -> {
          Linker.check(program.compiled.context(), context, diagnostics);
          diagnostics.stopOnErrors();
          return diagnostics.sorted();
        });
  }

  /** Links a program, and lets it pass with no verification. */
  Verdict waive(Program program) {
    return new Verdict(program.name(), hostName, List.of(), link(program));
  }

  /** Links a program, and verifies it from some facts of its own. */
  Verdict verdict(Program program, List<Fact> facts, boolean started) {
    List<Diagnostic> warnings = new ArrayList<>(link(program));
    List<Failure> failures = new ArrayList<>(missingExterns(program));
    Verifier.Judgement judgement = verifier(program, facts, started).judge();
    failures.addAll(judgement.failures());
    warnings.addAll(judgement.warnings());
    return new Verdict(program.name(), hostName, failures, warnings);
  }

  /** Says what a program needs of any host, and what this one lacks of it. */
  String remedies(Program program, Verifier verifier) {
    if (!verifier.judge().failures().isEmpty()) {
      return verifier.remedies(hostName);
    }
    return verifier.requirement()
        + "\n"
        + Escapes.visible(hostName)
        + (missingExterns(program).isEmpty()
            ? " needs no change\n"
            : " has the facts, and lacks only externs\n");
  }

  private List<Failure> missingExterns(Program program) {
    return externs.check(program.compiled.code().externs());
  }

  Verifier verifier(Program program, List<Fact> facts, boolean started) {
    return new Verifier(new VerificationInput(program.compiled, context, facts, started), options);
  }
}
