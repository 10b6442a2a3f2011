package coda.analysis.verify;

import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Engine;
import coda.analysis.Verdict;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class VerifierTest {
  private static final String DOOR =
      "context { system door(string). }\nevery 1m -> adapt { | door(shut) -> () | door(open) -> () }";

  @Test
  void aCaseThatTheHostNeverNeedsIsAWarning() {
    Verdict verdict = Verdicts.of(DOOR, "door(shut).", Engine.SYMBOLIC);

    assertThat(verdict.isViable()).isTrue();
    assertThat(verdict.warnings())
        .extracting(warning -> warning.span().text())
        .containsExactly("door(open)");
  }

  @Test
  void bothEnginesFindTheChangeThatNoCaseCovers() {
    for (Engine engine : Engine.values()) {
      Verdict verdict = Verdicts.of(DOOR, "oneof door(shut), door(open), door(jammed).", engine);

      assertThat(verdict.failures())
          .singleElement()
          .satisfies(
              failure ->
                  assertThat(failure.trace()).anyMatch(step -> step.contains("door(jammed)")));
    }
  }

  @Test
  void runningOutOfTimeIsUndecidedAndNeverViable() {
    Verdict verdict =
        Verdicts.of(
            DOOR,
            "door(shut).",
            new Verifier.Options(Engine.SYMBOLIC, Duration.ZERO, progress -> {}));

    assertThat(verdict.outcome()).isEqualTo(Verdict.Outcome.UNDECIDED);
  }
}
