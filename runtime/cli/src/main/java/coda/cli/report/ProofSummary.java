package coda.cli.report;

import coda.analysis.Verdict;
import coda.support.Escapes;
import coda.support.Prose;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Says in a line what was proved of a viable app, so that an empty proof is seen to be one. */
public final class ProofSummary {
  private ProofSummary() {}

  public static String of(Verdict verdict) {
    List<String> claims = claims(verdict);
    return claims.isEmpty()
        ? "  nothing to prove: the app has no dispatch and no invariant\n"
        : line(claims);
  }

  /** Takes the verdict on apps that were judged together. */
  public static String ofSeveral(Verdict verdict) {
    return line(
        Stream.concat(claims(verdict).stream(), Stream.of("no outputs chase each other")).toList());
  }

  /** Says that the proof of an app is about no call of its functions. */
  public static String ofUnchecked(String app, List<String> functions) {
    return Escapes.visible(
            "  not checked: calls of "
                + Prose.abridged(
                    functions.stream().map(name -> "`" + name + "`").toList(), 10, "and")
                + " in "
                + app
                + "; name each function that will be called with --call")
        + "\n";
  }

  private static String line(List<String> claims) {
    return "  proved: " + String.join("; ", claims) + "\n";
  }

  private static List<String> claims(Verdict verdict) {
    return verdict.proved().entrySet().stream()
        .filter(count -> count.getValue() > 0)
        .flatMap(count -> claim(count.getKey(), count.getValue(), verdict).stream())
        .toList();
  }

  private static Optional<String> claim(Verdict.Proved kind, int count, Verdict verdict) {
    return switch (kind) {
      case DISPATCHES ->
          Optional.of(
              counted(count, "dispatch always finds a case", "dispatches always find a case")
                  + byDefault(verdict.proved().getOrDefault(Verdict.Proved.DEFAULTS, 0), count));
      case DEFAULTS -> Optional.empty();
      case INVARIANTS ->
          Optional.of(counted(count, "invariant always holds", "invariants always hold"));
      case NEVERS ->
          Optional.of(counted(count, "`never` holds at every rest", "`never`s hold at every rest"));
      case POLICIES -> Optional.of(counted(count, "policy is kept", "policies are kept"));
    };
  }

  private static String byDefault(int defaults, int dispatches) {
    if (dispatches == 1) {
      return defaults == 0 ? ", not by a default" : ", but only by a default";
    }
    return defaults == 0
        ? ", none by a default"
        : ", " + Prose.grouped(defaults) + " of them only by a default";
  }

  private static String counted(int count, String one, String many) {
    return Prose.grouped(count) + " " + (count == 1 ? one : many);
  }
}
