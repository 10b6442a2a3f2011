package coda.vm;

import coda.context.Span;
import coda.context.explain.Explanation;
import java.util.List;
import java.util.Optional;

/**
 * Why a goal holds, or why it does not. The steps are a tree for people, from top to bottom, and
 * their wording may change between releases.
 */
public record Reasons(boolean holds, List<Step> steps) {
  /**
   * One line, which supports the nearest line above it that is less deep.
   *
   * @param text a goal, a fact or a rule
   * @param remark what is said of it, such as {@code stated} or {@code missing}
   * @param place where that fact or rule is written, if that is known
   */
  public record Step(int depth, String text, String remark, Optional<Span> place) {}

  public Reasons {
    steps = List.copyOf(steps);
  }

  static Reasons of(Explanation explanation) {
    return new Reasons(
        explanation.holds(),
        explanation.steps().stream()
            .map(
                step ->
                    new Step(
                        step.depth(),
                        step.text(),
                        step.remark(),
                        Optional.ofNullable(step.place())))
            .toList());
  }

  /** Returns indented lines, as {@code coda query --why} prints them. */
  @Override
  public String toString() {
    return new Explanation(
            holds,
            steps.stream()
                .map(
                    step ->
                        new Explanation.Step(
                            step.depth, step.text, step.remark, step.place.orElse(null)))
                .toList())
        .render();
  }
}
