package coda.vm;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Verdict;
import coda.context.Source;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Work follows the program and not its unfolding: each of these would take 2^2000 steps unfolded.
 */
class SharingTest {
  private static final int DEPTH = 2000;

  private static void checkChain(String first, String next, String main) {
    String functions =
        IntStream.rangeClosed(1, DEPTH)
            .mapToObj(i -> next.replace("THIS", "f" + i).replace("LAST", "f" + (i - 1)))
            .collect(joining("\n"));
    String text =
        "context { ready. }\n"
            + first
            + "\n"
            + functions
            + "\nlet main () = "
            + main.replace("LAST", "f" + DEPTH);
    Program viable = Coda.compile(new Source("a.coda", text)).orElseThrow();
    Program spoilt =
        Coda.compile(
                new Source(
                    "a.coda", text.replace("let main () = ", "let main () = retract ready; ")))
            .orElseThrow();

    assertThat(viable.effect().lines().count()).isBetween((long) DEPTH, 6L * DEPTH);
    assertThat(Host.builder().build().verify(viable).outcome()).isEqualTo(Verdict.Outcome.VIABLE);
    assertThat(Host.builder().build().verify(spoilt).outcome()).isEqualTo(Verdict.Outcome.REJECTED);
  }

  @Test
  void functionsThatCallThePreviousOneTwice() {
    checkChain(
        "let f0 () = adapt { | ready, lit -> retract lit | ready -> tell lit }",
        "let THIS () = LAST (); LAST ()",
        "LAST ()");
  }

  @Test
  void functionsThatPassOnTheirArgument() {
    checkChain(
        "let f0 g = g ()",
        "let THIS g = LAST g; LAST g",
        "LAST (fun () -> adapt { | ready -> tell lit })");
  }

  @Test
  void functionsThatWrapTheirArgument() {
    checkChain(
        "let f0 g = g ()",
        "let THIS g = LAST (fun () -> g (); g ()); LAST (fun () -> g (); g ())",
        "LAST (fun () -> adapt { | ready -> () })");
  }

  @Test
  void functionsThatPassOnAValue() {
    checkChain(
        "let f0 x = tell seen($x); adapt { | ready, seen($x) -> () }",
        "let THIS x = LAST x; LAST x",
        "LAST \"ada\"");
  }

  @Test
  void functionsThatBindAParameter() {
    checkChain(
        "let f0 () = tell lit; ~p",
        "let THIS () = (dlet ~p = () when ready in LAST ()); (dlet ~p = () when lit, ready in LAST ())",
        "LAST ()");
  }

  @Test
  void variationsThatAppendThePreviousOneTwice() {
    checkChain("let f0 = variation { | ready -> () }", "let THIS = LAST ++ LAST", "#LAST");
  }
}
