package coda.lang.infer;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Diagnostic;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExhaustivenessCheckTest {
  /** Checks a match that has each pattern on its own line, from line 2. */
  private static List<Diagnostic> check(List<String> patterns) {
    String cases = patterns.stream().map(pattern -> "| " + pattern + " -> ()\n").collect(joining());
    return InferredApp.of("let f x = match x with {\n" + cases + "}").diagnostics();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          true                              ; false
          0 | 1 | 3                         ; 2
          None | Some (Some _)              ; Some None
          [] | [_]                          ; _ :: _ :: _
          (true, _) | (_, true)             ; (false, false)
          {a = true} | {b = None}           ; {a = false, b = Some _}
          """)
  void aMissingCaseIsShownByExample(String patterns, String example) {
    assertThat(check(List.of(patterns.split("\\|"))))
        .extracting(Diagnostic::message)
        .containsExactly("this match has no case for `" + example + "`");
  }

  @Test
  void aParameterMustMatchEveryValue() {
    assertThat(InferredApp.of("let f (Some x) = x").diagnostics())
        .extracting(Diagnostic::message)
        .containsExactly("this pattern does not match `None`");
  }

  /** Compares the algorithm with enumeration, on random matches over triples of bools. */
  @Test
  void missingAndUnusedCasesAgreeWithEnumeration() {
    Random random = new Random(1);
    for (int round = 0; round < 200; round++) {
      List<String> patterns = new ArrayList<>();
      List<String> expected = new ArrayList<>();
      Set<Integer> unmatched = new HashSet<>(List.of(0, 1, 2, 3, 4, 5, 6, 7));
      for (int row = random.nextInt(6); row >= 0; row--) {
        // A triple is three bits. The pattern tests those in the mask, and has `_` for the others.
        int mask = random.nextInt(8);
        int bits = random.nextInt(8) & mask;
        patterns.add(
            Stream.of(1, 2, 4)
                .map(bit -> (mask & bit) == 0 ? "_" : String.valueOf((bits & bit) != 0))
                .collect(joining(", ", "(", ")")));
        if (!unmatched.removeIf(value -> (value & mask) == bits)) {
          expected.add("unused-case on line " + (patterns.size() + 1));
        }
      }
      if (!unmatched.isEmpty()) {
        expected.add("missing-case on line 1");
      }
      assertThat(check(patterns))
          .as("%s", patterns)
          .extracting(found -> found.code() + " on line " + found.span().line())
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }
}
