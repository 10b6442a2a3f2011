package coda.analysis;

import static java.util.stream.Collectors.joining;

import coda.context.Span;
import coda.support.Escapes;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One place where an app can go wrong on a host, written for the app's author.
 *
 * @param trace a shortest way there, step by step
 * @param reasons for each goal that matters, why it does or does not hold there
 * @param help the next step
 * @param replay how to try it out
 * @param folded the indexes of the steps of a long trace that {@link #render} leaves out
 * @param missingCase what the help says to add, if that is a case of a variation
 * @param apps those that have a part in a broken policy or a cycle, where apps are judged together
 */
public record Failure(
    Kind kind,
    Span span,
    String message,
    List<String> trace,
    List<Reason> reasons,
    String help,
    Replay replay,
    List<Integer> folded,
    Optional<MissingCase> missingCase,
    List<String> apps,
    Timeline timeline) {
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
    LIMIT,
    /** A {@code never} of the app has an answer at a rest. */
    NEVER,
    /** A policy of the host has an answer at a rest. */
    POLICY,
    /** The app publishes a fact that the host has no output for. */
    OUTPUT,
    /** Handlers or apps keep each other running, and never come to rest. */
    CYCLE
  }

  /** A goal, and the facts that decide it. */
  public record Reason(String goal, String explanation) {}

  /**
   * What came of running a trace. The model allows runs that the app may never make, so some cannot
   * be confirmed.
   */
  public enum Status {
    UNTRIED,
    CONFIRMED,
    POSSIBLE
  }

  /**
   * The trace as commands of the console: those before the app is loaded, and those after. An
   * {@code emit} has only the fields that the verifier tells apart. So has a {@code call}, whose
   * fields are named by the parameters.
   */
  public record Replay(List<String> before, List<String> after, Status status) {
    public Replay {
      before = List.copyOf(before);
      after = List.copyOf(after);
    }
  }

  /**
   * A case that covers the state in which a dispatch fails.
   *
   * @param variation the {@code adapt} or {@code variation} that it is to be the last case of
   * @param goal the text between its {@code |} and its {@code ->}; {@code _} as a last resort
   */
  public record MissingCase(Span variation, String goal) {}

  /**
   * The facts along the trace: those that it changes, and those that the failure depends on.
   *
   * @param facts those that hold before the first step
   * @param changes one for each step, or none if the facts are not known
   */
  public record Timeline(List<String> facts, List<Change> changes) {
    public Timeline {
      facts = List.copyOf(facts);
      changes = List.copyOf(changes);
    }
  }

  /** The facts that stop holding at a step, and those that start to. */
  public record Change(List<String> gone, List<String> come) {
    public Change {
      gone = List.copyOf(gone);
      come = List.copyOf(come);
    }
  }

  /** Makes a failure that has no run to replay. */
  public Failure(
      Kind kind, Span span, String message, List<String> trace, List<Reason> reasons, String help) {
    this(
        kind,
        span,
        message,
        trace,
        reasons,
        help,
        new Replay(List.of(), List.of(), Status.UNTRIED));
  }

  /** Makes a failure whose trace is shown whole. */
  public Failure(
      Kind kind,
      Span span,
      String message,
      List<String> trace,
      List<Reason> reasons,
      String help,
      Replay replay) {
    this(kind, span, message, trace, reasons, help, replay, List.of());
  }

  /** Makes a failure that no case would cure. */
  public Failure(
      Kind kind,
      Span span,
      String message,
      List<String> trace,
      List<Reason> reasons,
      String help,
      Replay replay,
      List<Integer> folded) {
    this(kind, span, message, trace, reasons, help, replay, folded, Optional.empty());
  }

  /** Makes a failure of one app alone. */
  public Failure(
      Kind kind,
      Span span,
      String message,
      List<String> trace,
      List<Reason> reasons,
      String help,
      Replay replay,
      List<Integer> folded,
      Optional<MissingCase> missingCase) {
    this(kind, span, message, trace, reasons, help, replay, folded, missingCase, List.of());
  }

  /** Makes a failure that does not tell the facts along its trace. */
  public Failure(
      Kind kind,
      Span span,
      String message,
      List<String> trace,
      List<Reason> reasons,
      String help,
      Replay replay,
      List<Integer> folded,
      Optional<MissingCase> missingCase,
      List<String> apps) {
    this(
        kind,
        span,
        message,
        trace,
        reasons,
        help,
        replay,
        folded,
        missingCase,
        apps,
        new Timeline(List.of(), List.of()));
  }

  public Failure withStatus(Status status) {
    return new Failure(
        kind,
        span,
        message,
        trace,
        reasons,
        help,
        new Replay(replay.before, replay.after, status),
        folded,
        missingCase,
        apps,
        timeline);
  }

  public Failure {
    apps = List.copyOf(apps);
    trace = List.copyOf(trace);
    reasons = List.copyOf(reasons);
    folded = List.copyOf(folded);
  }

  /** Returns the failure as lines of text, safe to print on a terminal. */
  public String render() {
    List<String> lines = new ArrayList<>();
    if (!trace.isEmpty()) {
      lines.add("  how it happens:");
    }
    Set<Integer> hidden = Set.copyOf(folded);
    int skipped = 0;
    for (int i = 0; i < trace.size(); i++) {
      if (!hidden.contains(i)) {
        lines.add("    " + (i + 1) + ". " + trace.get(i));
        skipped = 0;
      } else {
        skipped++;
        if (!hidden.contains(i + 1)) {
          lines.add("    … " + Prose.count(skipped, "more step"));
        }
      }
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
    if (replay.status != Status.UNTRIED) {
      lines.add(
          replay.status == Status.CONFIRMED
              ? "  confirmed: a replay of these steps fails here"
              : "  possible: a replay did not fail here; it takes other branches, values or timing");
    }
    lines.add("  help: " + help);
    return Escapes.visible(span + ": " + message)
        + "\n"
        + span.excerpt()
        + lines.stream().map(line -> Escapes.visible(line) + "\n").collect(joining());
  }
}
