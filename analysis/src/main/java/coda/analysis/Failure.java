package coda.analysis;

import static java.util.stream.Collectors.joining;

import coda.context.Span;
import coda.context.support.Escapes;
import java.util.ArrayList;
import java.util.List;

/**
 * One place where an app can go wrong on a host, written for the app's author.
 *
 * @param trace a shortest way there, step by step
 * @param reasons for each goal that matters, why it does or does not hold there
 * @param help the next step
 */
public record Failure(
    Kind kind, Span span, String message, List<String> trace, List<Reason> reasons, String help) {
  /** Goals wider than this put their reason on a line of its own. */
  private static final int WIDEST_GOAL = 40;

  /** What goes wrong. */
  public enum Kind {
    /** No case of a variation or of a parameter holds. */
    ADAPTATION,
    /** A constraint of the app's context is broken. */
    INVARIANT,
    /** The host does not provide an extern. */
    EXTERN,
    /** Nothing is known to: the verifier reached a limit. */
    LIMIT
  }

  /** A goal, and the facts that decide it. */
  public record Reason(String goal, String explanation) {}

  public Failure {
    trace = List.copyOf(trace);
    reasons = List.copyOf(reasons);
  }

  /** Returns the failure as lines of text, safe to print on a terminal. */
  public String render() {
    List<String> lines = new ArrayList<>();
    if (!trace.isEmpty()) {
      lines.add("  how it happens:");
    }
    for (int i = 0; i < trace.size(); i++) {
      lines.add("    " + (i + 1) + ". " + trace.get(i));
    }
    if (!reasons.isEmpty()) {
      lines.add(kind == Kind.ADAPTATION ? "  why no case holds:" : "  why:");
    }
    int width =
        reasons.stream()
            .mapToInt(r -> r.goal.length())
            .filter(n -> n <= WIDEST_GOAL)
            .max()
            .orElse(2);
    for (Reason reason : reasons) {
      boolean fits = reason.goal.length() <= width;
      if (!fits) {
        lines.add("    " + reason.goal);
      }
      String goal = fits ? reason.goal : "";
      lines.add("    " + goal + " ".repeat(width + 3 - goal.length()) + reason.explanation);
    }
    lines.add("  help: " + help);
    return Escapes.visible(span + ": " + message)
        + "\n"
        + span.excerpt()
        + lines.stream().map(line -> Escapes.visible(line) + "\n").collect(joining());
  }
}
