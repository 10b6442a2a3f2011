package coda.context.explain;

import coda.context.Span;
import coda.support.Escapes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A proof or a refutation as a tree for people, written out from top to bottom. */
public record Explanation(boolean holds, List<Step> steps) {
  /** Deeper steps are not indented further, and give their depth as a number. */
  private static final int MAX_INDENT = 30;

  /**
   * One line, which supports the nearest line above it that is less deep.
   *
   * @param place of the fact or rule that the remark speaks of, if that is known
   */
  public record Step(int depth, String text, String remark, @Nullable Span place) {}

  /** Returns lines of text, safe to print on a terminal. */
  public String render() {
    StringBuilder out = new StringBuilder();
    for (Step step : steps) {
      out.append("  ".repeat(Math.min(step.depth, MAX_INDENT)));
      out.append(step.depth > MAX_INDENT ? "[" + step.depth + "] " : "");
      String place = step.place == null ? "" : " at " + step.place.file() + ":" + step.place.line();
      out.append(
              Escapes.visible(
                  step.text + (step.remark.isEmpty() ? "" : "   % " + step.remark + place)))
          .append('\n');
    }
    return out.toString();
  }
}
