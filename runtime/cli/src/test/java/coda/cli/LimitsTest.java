package coda.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.Transcript.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each limit, just below it and just past it, and long inputs that are not nested. */
class LimitsTest {
  @TempDir Path directory;

  private Result run(String arguments, String app) throws IOException {
    Files.writeString(directory.resolve("a.coda"), app);
    return Transcript.run(arguments, directory);
  }

  private static void assertRefused(Result result, int exit, String message) {
    assertThat(result.out() + result.err()).contains(message);
    assertThat(result.exit()).isEqualTo(exit);
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(joining("\n"));
  }

  @Test
  void eachKindOfNestingReachesFiveHundredLevels() throws IOException {
    Map<String, String> kinds =
        Map.of(
            "(",
            ")",
            "[",
            "]",
            "(fun x -> ",
            ")",
            "\"${",
            "}\"",
            "adapt { _ -> ",
            "}",
            "if true then ",
            " else 1",
            "match 1 with { _ -> ",
            "}");
    for (Map.Entry<String, String> kind : kinds.entrySet()) {
      IntFunction<String> app =
          depth -> "let x = " + kind.getKey().repeat(depth) + "1" + kind.getValue().repeat(depth);
      assertThat(run("run a.coda", app.apply(500)))
          .as(kind.getKey())
          .isEqualTo(new Result(0, "", ""));
      assertRefused(run("run a.coda", app.apply(501)), 2, "limit of 500 levels");
    }
  }

  @Test
  void patternsTypesAndRulesHaveTheSameLimit() throws IOException {
    String open = "(".repeat(5000);
    assertRefused(run("check a.coda", "let f " + open), 2, "limit of 500 levels");
    assertRefused(run("check a.coda", "extern f : " + open), 2, "limit of 500 levels");
    assertRefused(run("check a.coda", "context { p(X) :- X = " + open), 2, "limit of 500 levels");
  }

  @Test
  void longChainsAreNotNesting() throws IOException {
    int n = 20_000;
    String app =
        "let sum = 0"
            + " + 1".repeat(n)
            + "\nlet items = [0"
            + ", 1".repeat(n)
            + "] @ "
            + "1 :: ".repeat(n)
            + "[]"
            + "\nlet pick x = "
            + lines(n, i -> "if x = " + i + " then tell seen else")
            + " retract seen"
            + "\nlet main () =\n"
            + lines(n, i -> "let x" + i + " = " + i + " in tell seen;")
            + "\npick sum; adapt { | seen -> () | _ -> println (show (sum, List.length items, x19999)) }";
    assertThat(run("run a.coda", app)).isEqualTo(new Result(0, "(20000, 40001, 19999)\n", ""));
  }

  @Test
  void anAppMayHaveSixteenMegabytesInAll() throws IOException {
    String full = "//" + "x".repeat((16 << 20) - 2);
    assertThat(run("check a.coda", full).exit()).isZero();
    assertRefused(run("check a.coda", full + "x"), 2, "limit of 16 MB");
    Files.writeString(directory.resolve("big.coda"), full);
    assertRefused(run("check a.coda", "import Big"), 2, "limit of 16 MB");
  }

  @Test
  void aTypeThatDoublesIsRefused() throws IOException {
    String app =
        "let f0 x = (x, x)\n" + lines(8, i -> "let f" + (i + 1) + " x = f" + i + " (f" + i + " x)");
    assertRefused(run("check a.coda", app), 2, "limit of 100,000 parts");
  }

  @Test
  void callsNestToTheirLimit() throws IOException {
    String app =
        "let rec depth n = if n = 0 then 0 else 1 + depth (n - 1)\nlet main () = print (show (depth N))";
    assertThat(run("run a.coda", app.replace("N", "399000")))
        .isEqualTo(new Result(0, "399000", ""));
    assertRefused(run("run a.coda", app.replace("N", "401000")), 4, "limit of 400,000 calls");
  }

  @Test
  void aRuleThatCountsForEverIsUndecided() throws IOException {
    String app = "context { n(0). n(M) :- n(N), M = N + 1. }\nlet main () = adapt { | n(5) -> () }";
    assertRefused(
        run("verify a.coda --max-facts 1000", app),
        3,
        "a.coda:1:17: this rule went past the limit of 1,000 derived facts");
    assertRefused(run("run a.coda --max-facts 1000 --no-verify", app), 3, "a.coda:1:17: limit:");
  }

  @Test
  void aGraphStopsAtItsLimitOfNodes() throws IOException {
    String app =
        "let main () =\n" + lines(4, i -> "if Random.bool () then tell f(" + i + ");") + "()";
    assertThat(run("graph a.coda --format json --max-nodes 16", app).exit()).isZero();
    assertRefused(run("graph a.coda --format json --max-nodes 15", app), 3, "limit of 15 nodes");
  }

  @Test
  void factsThatNoGoalReadsCostNothing() throws IOException {
    String app =
        "let main () =\n"
            + lines(60, i -> "if Random.bool () then tell f(" + i + ");")
            + "tell ready; adapt { ready -> () }";
    assertThat(run("verify a.coda", app).exit()).isZero();
  }

  @Test
  void variablesCountAsPartsOfAType() throws IOException {
    IntFunction<String> app = n -> "let f x = (x" + ", x".repeat(n - 1) + ")\nlet g x = f (f x)";
    assertThat(run("check a.coda", app.apply(310)).exit()).isZero();
    assertRefused(
        run("check a.coda", app.apply(320)), 2, "a.coda:2:1: error: a type here is larger");
  }

  @Test
  void aTypeThatGrowsAfterItsDeclarationIsRefusedWhenPrinted() throws IOException {
    String app =
        "let rec never () = never ()\n"
            + lines(41, i -> "let x" + i + " = never ()\n")
            + lines(40, i -> "let _ = [x%d, (x%d, x%d)]".formatted(i, i + 1, i + 1));
    assertRefused(run("check a.coda --types", app), 2, "a.coda:2:5: error: a type here is larger");
  }

  @Test
  void deepAndRecursiveRecordsArePrinted() throws IOException {
    String app =
        "let f0 x = {a = x}\n"
            + lines(12, i -> "let f%d x = f%d (f%d x)".formatted(i + 1, i, i))
            + "\nlet send o = 0"
            + lines(40, i -> " + o.m" + i + " o");
    assertThat(run("check a.coda --types", app).out())
        .contains(
            "f12 : 'a -> " + "{a : ".repeat(4096) + "'a}", "m9 : 'a -> int, ..} as 'a) -> int");
  }

  @Test
  void handlersAndAdviceShareTheDletsInForce() throws IOException {
    String app =
        "let f x = x + 0\n"
            + lines(1000, i -> "dlet ~p%d = %d\non ready -> tell seen($(~p%d))".formatted(i, i, i))
            + "\nadvice before {f} (x, _, _) = x + 1".repeat(1000)
            + "\nlet main () = print (show (f ~p7)); tell ready";
    assertThat(run("run a.coda", app).out()).isEqualTo("1007");
  }

  @Test
  void parametersWithDefaultsAreNotCheckedUnderEachSetOfDlets() throws IOException {
    String app =
        "context { system d(int). }\ndlet ~q = 0\ndlet ~p = 0\nlet f0 () = print (show ~p)\n"
            + lines(
                40,
                i ->
                    "let f%d () = f%d (); dlet ~p = ~q when d(%d) in f%d ()"
                        .formatted(i + 1, i, i, i))
            + "\nlet main () = f40 ()";
    assertThat(run("check a.coda", app)).isEqualTo(new Result(0, "", ""));
  }

  @Test
  void aRecursionMayRunThroughManyPredicates() throws IOException {
    int n = 10_000;
    Files.writeString(
        directory.resolve("a.dl"),
        "p0(1).\n" + lines(n, i -> "p" + i + "(X) :- p" + (i + 1) % n + "(X).") + "?- p1(X).");
    assertThat(Transcript.run("query a.dl", directory)).isEqualTo(new Result(0, "1\n", ""));
  }

  @Test
  void eachOfManyOneofsReplacesOnlyItsOwnValue() throws IOException {
    Files.writeString(directory.resolve("h.dl"), lines(5000, i -> "oneof s(" + i + ", 0..9)."));
    Files.writeString(
        directory.resolve("s.scenario"),
        "host h.dl\ntell s(7, 3)\ntell s(8, 50)\nexpect not s(7, 0), not s(8, 0), s(9, 0)");
    assertThat(Transcript.run("console --script s.scenario", directory).exit()).isZero();
  }

  @Test
  void undoBringsBackWhatAWindowHasDropped() throws IOException {
    Files.writeString(
        directory.resolve("s.scenario"),
        "load a.coda\n"
            + lines(5, i -> "emit R {\"n\": " + i + "}")
            + "\nundo\nundo\nundo\nemit R {\"n\": 9}");
    String app =
        "event R = {n : int}\non R last 3 as rs -> println (show (List.map (fun r -> r.n) rs))";
    assertThat(run("console --script s.scenario", app).out()).endsWith("[2, 3, 4]\n[0, 1, 9]\n");
  }

  @Test
  void aReplayDrawsNoHugeEvent() throws IOException {
    String app =
        "type t0 = A0 of bool\n"
            + lines(
                5,
                i -> "type t%d = A%d of (t%d%s)".formatted(i + 1, i + 1, i, (", t" + i).repeat(59)))
            + "\nevent E = {x : t5}\non E _ -> adapt { a -> tell a }";
    assertRefused(run("verify a.coda", app), 1, "no case of this adapt applies");
  }

  @Test
  void limitsOnMatchesAndOnJsonAreNamed() throws IOException {
    IntFunction<String> row =
        i -> "| (" + "_, ".repeat(i / 2) + (i % 2 == 0) + ", _".repeat(29 - i / 2) + ", true) -> 1";
    String app =
        "let f x = match x with {" + lines(60, row) + "| (" + "_, ".repeat(30) + "false) -> 0 }";
    assertRefused(run("check a.coda", app), 3, "limit of 20,000,000 steps");
    Files.writeString(directory.resolve("t.json"), "[" + "7".repeat(1001) + "]");
    assertRefused(Transcript.run("query t.json --goal t(X)", directory), 2, "limit of 1000\n");
  }

  @Test
  void backtrackingThatReadsNothingIsCountedToo() throws IOException {
    for (String empty : List.of("(|)", "^?")) {
      Files.writeString(directory.resolve("a.dl"), "?- REGEX(a, \"" + empty.repeat(40) + "\").");
      assertRefused(Transcript.run("query a.dl", directory), 3, "more than 50,000,000 steps");
    }
  }

  @Test
  void anEnvelopeRuleHasAtMostAHundredThousandAnswers() throws IOException {
    String host = "n(1). n(J) :- n(I), I < %d, J = I + 1. volatile on(I) :- n(I).";
    Files.writeString(directory.resolve("h.dl"), host.formatted(100_000));
    assertThat(run("query h.dl --goal true", "").exit()).isZero();
    Files.writeString(directory.resolve("h.dl"), host.formatted(100_001));
    assertRefused(run("query h.dl --goal true", ""), 3, "limit of 100,000 answers");
  }
}
