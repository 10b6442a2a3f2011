package coda.analysis.verify;

import static java.util.stream.Collectors.joining;

import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A random first-order app with constant facts and handlers, on a host that changes, together with
 * a plain model of what the verifier should find: a table of each function's results, filled in
 * until it stops growing.
 */
final class FirstOrderApp {
  private static final List<String> FACTS = List.of("a", "b", "n(1)", "n(2)");
  private static final int FUNCTIONS = 3;

  /** The host's two facts have the bits above the app's. */
  static final String HOST = "volatile x. oneof level(0..9). :- x, level(L), L < 3.";

  private static final List<Integer> HOST_STATES = List.of(0, 32, 16);

  /** A goal, and what it means for a set of facts, given as bits. */
  private record Goal(String text, IntPredicate holds) {}

  private static final Goal ALWAYS = new Goal("_", facts -> true);
  private static final List<Goal> GOALS =
      List.of(
          new Goal("a", facts -> (facts & 1) != 0),
          new Goal("not a", facts -> (facts & 1) == 0),
          new Goal("b, n(1)", facts -> (facts & 6) == 6),
          new Goal("not b", facts -> (facts & 2) == 0),
          new Goal("n(_)", facts -> (facts & 12) != 0),
          new Goal("x", facts -> (facts & 16) != 0),
          new Goal("a, not x", facts -> (facts & 17) == 1),
          new Goal("level(L), L < 3", facts -> (facts & 32) != 0),
          new Goal("level(L), L > 2", facts -> (facts & 32) == 0),
          new Goal("not high", facts -> (facts & 8) == 0),
          new Goal("calm", facts -> (facts & 1) == 0 || (facts & 10) == 2));

  /** Code, and the sets of facts that it can end in from one. */
  private record Code(String text, BiFunction<List<Case>, Integer, Set<Integer>> run) {}

  private record Case(int id, Goal goal, Code body) {}

  private record Call(Code body, List<Case> dlets, int facts) {}

  private final Random random;
  private final List<Code> functions = new ArrayList<>();
  private final Map<Call, Set<Integer>> table = new HashMap<>();
  private final Set<Call> visited = new HashSet<>();
  private boolean grew;
  private int places;

  /**
   * The cases after the one that is being made, which are there by the time that it runs; or null.
   */
  private Supplier<List<Case>> later;

  final String text;

  /** The numbers of the places that can fail. Each place's line ends in its number. */
  final Set<Integer> failures = new TreeSet<>();

  FirstOrderApp(Random random) {
    this.random = random;
    int initial = random.nextInt(16);
    Stream.generate(() -> code(3)).limit(FUNCTIONS).forEach(functions::add);
    Code main = dlet(random.nextInt(3) == 0 ? goal() : ALWAYS, 0, sequence(code(3), code(2)));
    List<Case> handlers =
        Stream.generate(
                () -> new Case(0, random.nextBoolean() ? ALWAYS : goal(), dlet(ALWAYS, 0, code(2))))
            .limit(random.nextInt(4))
            .toList();
    this.text =
        "context { system x, level(int). high :- n(X), X > 1. calm :- not a. calm :- b, not high.\n"
            + IntStream.range(0, 4)
                .filter(i -> (initial >> i & 1) != 0)
                .mapToObj(i -> FACTS.get(i) + ".")
                .collect(joining(" "))
            + " }\nlet names = [fact a, fact b, fact n(1)]\nlet rec "
            + IntStream.range(0, FUNCTIONS)
                .mapToObj(i -> "f" + i + " () = " + functions.get(i).text + "; ()")
                .collect(joining("\nand "))
            + "\nlet main () = "
            + main.text
            + handlers.stream()
                .map(
                    h ->
                        (h.goal.equals(ALWAYS) ? "\nevery 1s" : "\non " + h.goal.text)
                            + " -> "
                            + h.body.text)
                .collect(joining());
    do {
      grew = false;
      visited.clear();
      GraphAlgorithms.reachable(
          activate(new Case(0, ALWAYS, main), initial),
          (Integer facts) ->
              handlers.stream().flatMap(handler -> activate(handler, facts).stream()).toList());
    } while (grew);
  }

  /** Returns the app's facts after an activation, in any state of the host. */
  private List<Integer> activate(Case activation, int facts) {
    return HOST_STATES.stream()
        .map(host -> host | facts)
        .filter(activation.goal.holds::test)
        .flatMap(state -> call(activation.body, List.of(), state).stream())
        .map(state -> state & 15)
        .toList();
  }

  private Set<Integer> call(Code body, List<Case> dlets, int facts) {
    Call call = new Call(body, dlets, facts);
    Set<Integer> results = table.computeIfAbsent(call, c -> new HashSet<>());
    if (visited.add(call)) {
      grew |= results.addAll(body.run.apply(dlets, facts));
    }
    return Set.copyOf(results);
  }

  private Code code(int depth) {
    int fact = random.nextInt(FACTS.size());
    int function = random.nextInt(FUNCTIONS);
    return switch (random.nextInt(depth <= 0 ? 6 : 18)) {
      case 16, 17 -> scoped(random.nextBoolean(), fact, code(depth - 1));
      case 0, 1 -> new Code("tell " + FACTS.get(fact), (dlets, facts) -> Set.of(facts | 1 << fact));
      case 2 ->
          new Code("retract " + FACTS.get(fact), (dlets, facts) -> Set.of(facts & ~(1 << fact)));
      case 3 -> new Code("retract n(_)", (dlets, facts) -> Set.of(facts & ~12));
      case 4 ->
          new Code(
              "f" + function + " ()",
              (dlets, facts) -> call(functions.get(function), dlets, facts));
      case 5 -> later != null && random.nextBoolean() ? proceed(later) : use();
      case 6, 7, 8 -> sequence(code(depth - 1), code(depth - 1));
      case 9, 10 -> branch(code(depth - 1), code(depth - 1));
      case 11 -> loop(goal(), code(depth - 1));
      case 12 -> dlet(goal(), depth - 2, code(depth - 1));
      default -> adapt(depth - 1);
    };
  }

  private static Code sequence(Code first, Code second) {
    return new Code(
        "(" + first.text + "; " + second.text + ")",
        (dlets, facts) -> after(first.run.apply(dlets, facts), second, dlets));
  }

  private static Set<Integer> after(Set<Integer> before, Code code, List<Case> dlets) {
    return before.stream()
        .flatMap(facts -> code.run.apply(dlets, facts).stream())
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static Code branch(Code yes, Code no) {
    return new Code(
        "(if Random.bool () then " + yes.text + " else " + no.text + ")",
        (dlets, facts) ->
            Stream.of(yes, no)
                .flatMap(code -> code.run.apply(dlets, facts).stream())
                .collect(Collectors.toSet()));
  }

  /** No goal binds a variable, so one that holds has just one answer. */
  private static Code loop(Goal goal, Code body) {
    return new Code(
        "for " + goal.text + " do " + body.text + " done",
        (dlets, facts) -> goal.holds.test(facts) ? body.run.apply(dlets, facts) : Set.of(facts));
  }

  /** The outer of two copies of one case is never reached, so the model drops it to stay finite. */
  private Code dlet(Goal goal, int depth, Code body) {
    Case value =
        new Case(
            places++,
            goal,
            depth <= 0 ? new Code("()", (dlets, facts) -> Set.of(facts)) : code(depth));
    return new Code(
        "(dlet ~p = " + value.body.text + " when " + goal.text + " in " + body.text + ")",
        (dlets, facts) ->
            body.run.apply(
                Stream.concat(Stream.of(value), dlets.stream().filter(c -> c.id != value.id))
                    .toList(),
                facts));
  }

  private static Code scoped(boolean tell, int fact, Code body) {
    int bit = 1 << fact;
    return new Code(
        "(" + (tell ? "with " : "without ") + FACTS.get(fact) + " do " + body.text + " done)",
        (dlets, facts) ->
            body.run.apply(dlets, tell ? facts | bit : facts & ~bit).stream()
                .map(end -> (end & ~bit) | (facts & bit))
                .collect(Collectors.toSet()));
  }

  private Code proceed(Supplier<List<Case>> cases) {
    int place = places++;
    return new Code(
        "\nproceed // " + place + "\n",
        (dlets, facts) -> dispatch(place, cases.get(), dlets, facts));
  }

  private Code use() {
    int place = places++;
    return new Code(
        "\n~p // " + place + "\n", (dlets, facts) -> dispatch(place, dlets, dlets, facts));
  }

  private Code adapt(int depth) {
    int place = places++;
    List<Case> cases = new ArrayList<>();
    Supplier<List<Case>> outer = later;
    for (int i = 1 + random.nextInt(3); i > 0; i--) {
      int next = cases.size() + 1;
      later = () -> cases.subList(next, cases.size());
      cases.add(new Case(places++, i == 1 && random.nextBoolean() ? ALWAYS : goal(), code(depth)));
    }
    later = outer;
    String written =
        cases.stream().map(c -> "| " + c.goal.text + " -> " + c.body.text).collect(joining(" "));
    return new Code(
        "\nadapt { // " + place + "\n" + written + " }",
        (dlets, facts) -> dispatch(place, cases, dlets, facts));
  }

  private Set<Integer> dispatch(int place, List<Case> cases, List<Case> dlets, int facts) {
    for (Case each : cases) {
      if (each.goal.holds.test(facts)) {
        return call(each.body, dlets, facts);
      }
    }
    failures.add(place);
    return Set.of();
  }

  private Goal goal() {
    return GOALS.get(random.nextInt(GOALS.size()));
  }
}
