package coda.bench;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A program that Coda and gringo both read, and the binary predicate whose facts are counted. */
record DatalogWorkload(String name, String facts, String rules, String goal) {
  private static final String CLOSURE = "tc(X,Y) :- e(X,Y).\ntc(X,Y) :- tc(X,Z), e(Z,Y).\n";

  /** Returns workloads with a million answers or fewer. */
  static List<DatalogWorkload> small() {
    return List.of(
        closure("dense", 1000, 50_000),
        join(),
        closure("sparse", 1000, 5000),
        sameGeneration("generation", 3000));
  }

  /** Returns workloads that take a compiled engine seconds. */
  static List<DatalogWorkload> large() {
    return List.of(
        closure("dense", 1000, 50_000),
        join(),
        closure("wide", 3000, 15_000),
        sameGeneration("cousins", 10_000));
  }

  private static DatalogWorkload closure(String name, int nodes, int edges) {
    return new DatalogWorkload(name, pairs("e", nodes, edges, new Random(1)), CLOSURE, "tc");
  }

  private static DatalogWorkload join() {
    Random random = new Random(1);
    return new DatalogWorkload(
        "join",
        Stream.of("c2", "c3", "c4", "d1", "d2")
            .map(name -> pairs(name, 1000, 10_000, random))
            .collect(joining()),
        """
        a(X,Y) :- b1(X,Z), b2(Z,Y).
        b1(X,Y) :- c1(X,Z), c2(Z,Y).
        b2(X,Y) :- c3(X,Z), c4(Z,Y).
        c1(X,Y) :- d1(X,Z), d2(Z,Y).
        """,
        "a");
  }

  private static DatalogWorkload sameGeneration(String name, int nodes) {
    Random random = new Random(1);
    return new DatalogWorkload(
        name,
        IntStream.range(1, nodes)
            .mapToObj(i -> "up(" + i + "," + random.nextInt(i) + ").\n")
            .collect(joining()),
        "sg(X,Y) :- up(X,P), up(Y,P).\nsg(X,Y) :- sg(P,Q), up(X,P), up(Y,Q).\n",
        "sg");
  }

  /** Returns distinct random pairs of numbers below a bound. */
  private static String pairs(String name, int bound, int count, Random random) {
    return random
        .ints(0, bound * bound)
        .distinct()
        .limit(count)
        .mapToObj(n -> name + "(" + n / bound + "," + n % bound + ").\n")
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
