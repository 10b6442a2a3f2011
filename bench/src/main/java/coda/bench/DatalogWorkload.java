package coda.bench;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A program that Coda and gringo both read, and the binary predicate whose facts are counted. */
record DatalogWorkload(String name, String facts, String rules, String goal) {
  private static final String CLOSURE = "tc(X,Y) :- e(X,Y).\ntc(X,Y) :- tc(X,Z), e(Z,Y).\n";

  static List<DatalogWorkload> all() {
    Random random = new Random(1);
    return List.of(
        new DatalogWorkload("dense", pairs("e", 50_000, random), CLOSURE, "tc"),
        new DatalogWorkload(
            "join",
            Stream.of("c2", "c3", "c4", "d1", "d2")
                .map(name -> pairs(name, 10_000, random))
                .collect(joining()),
            """
            a(X,Y) :- b1(X,Z), b2(Z,Y).
            b1(X,Y) :- c1(X,Z), c2(Z,Y).
            b2(X,Y) :- c3(X,Z), c4(Z,Y).
            c1(X,Y) :- d1(X,Z), d2(Z,Y).
            """,
            "a"),
        new DatalogWorkload("sparse", pairs("e", 5000, random), CLOSURE, "tc"),
        new DatalogWorkload(
            "generation",
            IntStream.range(1, 3000)
                .mapToObj(i -> "up(" + i + "," + random.nextInt(i) + ").\n")
                .collect(joining()),
            "sg(X,Y) :- up(X,P), up(Y,P).\nsg(X,Y) :- sg(P,Q), up(X,P), up(Y,Q).\n",
            "sg"));
  }

  /** Returns distinct random pairs of numbers below 1,000. */
  private static String pairs(String name, int count, Random random) {
    return random
        .ints(0, 1_000_000)
        .distinct()
        .limit(count)
        .mapToObj(n -> name + "(" + n / 1000 + "," + n % 1000 + ").\n")
        .collect(joining());
  }

  /** Returns the program for SWI-Prolog, with a table for each predicate that has rules. */
  String prolog(String tableOptions) {
    String tables =
        rules
            .lines()
            .map(rule -> rule.substring(0, rule.indexOf(')')))
            .map(head -> head.substring(0, head.indexOf('(')) + "/" + head.split(",").length)
            .distinct()
            .collect(joining(", "));
    return ":- table ("
        + tables
        + ")"
        + tableOptions
        + ".\n"
        + facts
        + rules.replace("not ", "\\+ ");
  }
}
