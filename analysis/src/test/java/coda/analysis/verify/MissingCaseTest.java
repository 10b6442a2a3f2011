package coda.analysis.verify;

import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Engine;
import coda.analysis.Failure;
import coda.analysis.Verdict;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The case that a failure asks for must compile, and must close the gap that was shown. */
class MissingCaseTest {
  private static final int MAX_CASES = 6;

  @Test
  void aRivalFactIsNamedForEveryRoom() {
    assertThat(
            repairs(
                "system room(string), door(string, string), silent(string).",
                "for room(?r) do adapt { | door($r, shut) -> () | door($r, open) -> () } done",
                """
                room(hall). room(study).
                oneof door(hall, shut), door(hall, open), silent(hall).
                oneof door(study, shut), door(study, "half open").
                """))
        .containsExactlyInAnyOrder("silent($r)", "door($r, \"half open\")");
  }

  @Test
  void aFactThatTheAppCannotSeeIsNotNamed() {
    assertThat(
            repairs("system level(int).", "adapt { | level(_) -> () }", "oneof level(0..9), off."))
        .containsExactly("not level(_)");
  }

  @Test
  void aFactThatExcludesNoOtherIsNotNamed() {
    assertThat(
            repairs(
                "system device(string).",
                "adapt { | device(led) -> () }",
                "device(bell). volatile device(led), device(bell)."))
        .containsExactly("not device(led)");
  }

  @Test
  void gapsBetweenThresholdsAreWrittenAsBounds() {
    assertThat(
            repairs(
                "system celsius(float).",
                """
                adapt {
                  | celsius(T), T < -5.0 -> ()
                  | celsius(?t), ?t > -5.0, ?t < 10.0 -> ()
                  | celsius(U), U > 20.5 -> () }""",
                "oneof celsius(-40.0..60.0)."))
        .containsExactlyInAnyOrder("celsius(-5.0)", "celsius(T), T >= 10.0, T <= 20.5");
  }

  @Test
  void aJoinKeepsItsVariables() {
    assertThat(
            repairs(
                "system room(string), lit(string).",
                "adapt { | room(R), not lit(R) -> () }",
                "room(hall). volatile lit(hall)."))
        .containsExactly("room(R), lit(R)");
  }

  @Test
  void aSpliceOfAnotherVariationIsOutOfScope() {
    assertThat(
            repairs(
                "system room(string), lit(string).",
                """
                for room(?r) do
                  let first x = variation _ { | lit($x) -> () } in
                  #(first r ++ variation _ { | room(cellar), lit(cellar) -> () })
                done""",
                "room(hall). room(study). volatile lit(hall)."))
        .containsExactly("not room(cellar)");
  }

  @Test
  void aSpliceThatDiffersEachTimeLeavesOnlyTheDefault() {
    assertThat(repairs("face(1).", "adapt { | face($(Random.int 6)) -> () }", ""))
        .containsExactly("_");
  }

  /** Inserts the missing case until the app is viable, and returns the goals that it took. */
  private static List<String> repairs(String context, String body, String host) {
    StringBuilder app = new StringBuilder("context { " + context + " }\nevery 1m -> " + body);
    List<String> goals = new ArrayList<>();
    while (true) {
      Verdict verdict = Verdicts.of(app.toString(), host, Engine.SYMBOLIC);
      if (verdict.isViable()) {
        return goals;
      }
      Failure.MissingCase missing = verdict.failures().get(0).missingCase().orElseThrow();
      goals.add(missing.goal());
      assertThat(goals).doesNotHaveDuplicates().hasSizeLessThanOrEqualTo(MAX_CASES);
      app.insert(missing.variation().end() - 1, "| " + missing.goal() + " -> () ");
    }
  }
}
