package coda.vm.runtime;

import static java.util.stream.Collectors.joining;

import coda.analysis.Failure;
import coda.analysis.model.VerificationInput;
import coda.analysis.verify.PolicyVerifier;
import coda.analysis.verify.Verifier;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.host.HostContext;
import coda.context.syntax.Goal;
import coda.lang.CompiledApp;
import coda.lang.Compiler;
import coda.lang.modules.SourceFolder;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Checks that a host keeps its policies with no app. Any app may be stopped, so a policy that needs
 * one could never be proved. The host is judged with an app that does nothing.
 */
final class IdleHostCheck {
  private IdleHostCheck() {}

  /** Throws {@link DiagnosticException} with each policy that the host's own facts can break. */
  static void check(HostContext host, Verifier.Options options) {
    List<Diagnostic> errors =
        failures(host.policies(), host, options).stream().map(IdleHostCheck::errorOf).toList();
    if (!errors.isEmpty()) {
      throw new DiagnosticException(errors);
    }
  }

  /**
   * Returns those of some failures whose policies can be broken with no app. A change outside the
   * envelope may bring that about, and then no app is to blame.
   */
  static List<Failure> blameless(
      List<Failure> failures, HostContext host, Verifier.Options options) {
    Set<Span> broken = failures.stream().map(Failure::span).collect(Collectors.toSet());
    List<Goal> policies =
        host.policies().stream().filter(each -> broken.contains(each.span())).toList();
    List<Span> hopeless = failures(policies, host, options).stream().map(Failure::span).toList();
    return failures.stream().filter(failure -> hopeless.contains(failure.span())).toList();
  }

  private static List<Failure> failures(
      List<Goal> all, HostContext host, Verifier.Options options) {
    List<Goal> policies = all.stream().filter(policy -> !needsOutput(policy, host)).toList();
    if (policies.isEmpty()) {
      return List.of();
    }
    CompiledApp idle = Compiler.compile(new Source("<no app>", ""), "", SourceFolder.NONE);
    NavigableMap<String, VerificationInput> apps =
        new TreeMap<>(Map.of("", new VerificationInput(idle, host, List.of(), false)));
    return PolicyVerifier.judge(apps, policies, options).stream()
        .filter(failure -> failure.kind() == Failure.Kind.POLICY)
        .toList();
  }

  private static boolean needsOutput(Goal policy, HostContext host) {
    return policy.ownMatches().stream()
        .anyMatch(match -> !match.negated() && host.outputs().contains(match.atom().predicate()));
  }

  private static Diagnostic errorOf(Failure failure) {
    String reasons =
        failure.reasons().stream().map(reason -> ": " + reason.explanation()).collect(joining());
    return Diagnostic.error("policy", failure.span(), failure.message() + reasons, failure.help());
  }
}
