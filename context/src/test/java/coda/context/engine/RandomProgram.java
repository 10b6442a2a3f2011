package coda.context.engine;

import static java.util.stream.Collectors.joining;

import coda.context.Source;
import coda.context.check.DependencyGraph;
import coda.context.check.SafetyCheck;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Clauses;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Small random programs with recursion, negation, aggregates, wildcards and arithmetic, safe and
 * stratified.
 */
public final class RandomProgram {
  /** Two to a stratum. A rule may negate or aggregate only the predicates of earlier strata. */
  public static final List<Predicate> PREDICATES =
      List.of(
          new Predicate("e", 2), new Predicate("n", 1),
          new Predicate("p", 2), new Predicate("q", 1),
          new Predicate("r", 2), new Predicate("flag", 0),
          new Predicate("s", 3), new Predicate("t", 1));

  private static final List<Object> VALUES = List.of(0L, 1L, 2L, 3L, "a", 1.5);

  private final Random random;
  public final String text;
  public final List<Rule> rules;

  public RandomProgram(Random random) {
    this.random = random;
    this.text = Stream.generate(this::rule).limit(3 + random.nextInt(8)).collect(joining("\n"));
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    Clauses clauses = ClauseParser.file(new Source("random.dl", text), diagnostics, fact -> {});
    SafetyCheck.check(clauses, diagnostics);
    new DependencyGraph(clauses.rules()).checkStratified(diagnostics);
    diagnostics.stopOnErrors();
    this.rules = clauses.rules();
  }

  /** Mostly of the predicates with no rules. */
  public Fact fact() {
    Predicate predicate =
        PREDICATES.get(random.nextInt(random.nextInt(5) == 0 ? PREDICATES.size() : 2));
    return new Fact(predicate, Stream.generate(this::constant).limit(predicate.arity()).toList());
  }

  private Constant constant() {
    return Constant.of(VALUES.get(random.nextInt(random.nextInt(4) == 0 ? VALUES.size() : 4)));
  }

  private String rule() {
    int head = 2 + random.nextInt(PREDICATES.size() - 2);
    int stratumStart = head - head % 2;
    List<String> bound = new ArrayList<>();
    List<String> body = new ArrayList<>();
    for (int i = 1 + random.nextInt(3); i > 0; i--) {
      body.add(atom(random.nextInt(stratumStart + 2), () -> binding(bound)));
    }
    if (random.nextInt(4) == 0) {
      body.add(
          "N = ("
              + known(bound)
              + " "
              + pick("+", "-", "*", "div")
              + " "
              + known(bound)
              + ") div 1 mod 3");
      bound.add("N");
    }
    for (int i = 0; random.nextInt(3) == 0; i++) {
      String aggregate = aggregate(stratumStart, bound, "L");
      boolean binds = random.nextInt(4) > 0;
      body.add((binds ? "A" + i : pick("", "not ") + known(bound)) + " = " + aggregate);
      if (binds) {
        bound.add("A" + i);
      }
    }
    if (random.nextInt(4) == 0) {
      body.add(pick("", "not ") + known(bound) + pick(" < ", " != ", " = ", " >= ") + known(bound));
    }
    for (int i = 0; random.nextInt(3) == 0; i++) {
      String quantified = "Q" + i;
      body.add(
          "not "
              + atom(
                  random.nextInt(stratumStart),
                  () -> pick("_", quantified, known(bound), known(bound))));
    }
    Collections.shuffle(body, random);
    return atom(head, () -> known(bound)) + " :- " + String.join(", ", body) + ".";
  }

  /** Its groups may stand in an atom, a comparison, a negation or the term. */
  private String aggregate(int below, List<String> outer, String prefix) {
    List<String> bound = new ArrayList<>(outer);
    List<String> body = new ArrayList<>();
    for (int i = 1 + random.nextInt(4) / 3; i > 0; i--) {
      body.add(
          atom(
              random.nextInt(random.nextBoolean() ? 2 : below),
              () -> {
                if (random.nextBoolean()) {
                  return pick("_", known(outer));
                }
                bound.add(prefix + random.nextInt(2));
                return bound.get(bound.size() - 1);
              }));
    }
    switch (random.nextInt(8)) {
      case 0, 1 -> body.add(known(bound) + pick(" < ", " != ", " >= ") + known(bound));
      case 2 -> body.add("not " + atom(random.nextInt(below), () -> pick("_", known(bound))));
      case 3 -> {
        if (prefix.length() == 1) {
          body.add("Inner = " + aggregate(below, bound, "LL"));
          bound.add("Inner");
        }
      }
      default -> {}
    }
    // A remainder keeps a recursion through the term finite.
    String term =
        random.nextInt(5) == 0
            ? "((" + known(bound) + " div " + known(bound) + ") mod 3)"
            : known(bound.subList(outer.size(), bound.size()));
    return pick("count", "sum " + term, "min " + term, "max " + term, "mean " + term)
        + " : { "
        + String.join(", ", body)
        + " }";
  }

  private String binding(List<String> bound) {
    if (random.nextInt(5) == 0) {
      return pick("_", constant().toString());
    }
    bound.add(pick("X", "Y", "Z"));
    return bound.get(bound.size() - 1);
  }

  private String known(List<String> bound) {
    return bound.isEmpty() || random.nextInt(6) == 0
        ? constant().toString()
        : bound.get(random.nextInt(bound.size()));
  }

  private static String atom(int index, Supplier<String> argument) {
    Predicate predicate = PREDICATES.get(index);
    return predicate.applied(Stream.generate(argument).limit(predicate.arity()).toList());
  }

  private String pick(String... options) {
    return options[random.nextInt(options.length)];
  }
}
