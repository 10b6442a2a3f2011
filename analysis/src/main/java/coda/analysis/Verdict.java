package coda.analysis;

import static java.util.stream.Collectors.joining;

import coda.context.Diagnostic;
import coda.support.Escapes;
import coda.support.Prose;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The judgement of one app on one host.
 *
 * @param failures in the order of their places; none if the app is viable
 * @param warnings about how the app and the host fit together
 * @param proved how many things of each kind were proved; empty unless the verifier accepted the
 *     app
 * @param calls the functions that it is about too, for every call
 */
public record Verdict(
    String app,
    String host,
    List<Failure> failures,
    List<Diagnostic> warnings,
    Map<Proved, Integer> proved,
    List<String> calls) {
  /**
   * The code of a warning about a case, a handler or an invariant of a viable app that never
   * applies on this host.
   */
  public static final String DEAD_CASE = "dead-case";

  /** The code of a warning about what a restart of the host may do to a viable app. */
  public static final String RESTART = "restart";

  private static final Map<Failure.Kind, String> CHARGES =
      Map.of(
          Failure.Kind.ADAPTATION,
          "can fail to adapt",
          Failure.Kind.INVARIANT,
          "can break an invariant",
          Failure.Kind.NEVER,
          "can break a `never`",
          Failure.Kind.POLICY,
          "can break a policy",
          Failure.Kind.OUTPUT,
          "can publish what is no output",
          Failure.Kind.CYCLE,
          "may never come to rest");

  /** What a verdict comes to. Only a viable app is loaded. */
  public enum Outcome {
    /** It never fails to adapt and never breaks an invariant. */
    VIABLE,
    /** It can. */
    REJECTED,
    /** The verifier reached a limit before it found out. */
    UNDECIDED
  }

  /** The kinds of thing that the verifier proves. */
  public enum Proved {
    /** Places that choose among cases, and always find one. */
    DISPATCHES,
    /** Those of the dispatches whose proof needs a case that always holds. */
    DEFAULTS,
    /** Constraints of the app, which are never broken. */
    INVARIANTS,
    /** The app's {@code never}s, which have no answer at any rest. */
    NEVERS,
    /** The host's policies that its outputs bear on, which it keeps. */
    POLICIES
  }

  /** Makes a verdict that counts no proofs. */
  public Verdict(String app, String host, List<Failure> failures, List<Diagnostic> warnings) {
    this(app, host, failures, warnings, Map.of());
  }

  /** Makes a verdict that is about no calls. */
  public Verdict(
      String app,
      String host,
      List<Failure> failures,
      List<Diagnostic> warnings,
      Map<Proved, Integer> proved) {
    this(app, host, failures, warnings, proved, List.of());
  }

  public Verdict {
    calls = List.copyOf(calls);
    proved = Collections.unmodifiableMap(new TreeMap<>(proved));
    failures = List.copyOf(failures);
    warnings = List.copyOf(warnings);
  }

  public Outcome outcome() {
    if (failures.isEmpty()) {
      return Outcome.VIABLE;
    }
    return has(Failure.Kind.LIMIT) && failures.size() == 1 ? Outcome.UNDECIDED : Outcome.REJECTED;
  }

  public boolean isViable() {
    return outcome() == Outcome.VIABLE;
  }

  /** Returns a headline and each failure as lines of text, safe to print on a terminal. */
  public String render() {
    String claim =
        switch (outcome()) {
          case VIABLE -> "viable: " + app + " always adapts";
          case UNDECIDED -> "undecided: " + app + " may or may not adapt";
          case REJECTED -> "rejected: " + app + " " + charge();
        };
    String covered =
        isViable() && !calls.isEmpty()
            ? ", also in every call of "
                + Prose.list(calls.stream().map(name -> "`" + name + "`").toList(), "and")
            : "";
    return Escapes.visible(claim + " on " + host + covered)
        + "\n"
        + failures.stream().map(f -> "\n" + f.render()).collect(joining());
  }

  private String charge() {

    return failures.stream()
        .map(Failure::kind)
        .filter(CHARGES::containsKey)
        .min(Comparator.naturalOrder())
        .map(CHARGES::get)
        .orElse("cannot be linked");
  }

  private boolean has(Failure.Kind kind) {
    return failures.stream().anyMatch(failure -> failure.kind() == kind);
  }
}
