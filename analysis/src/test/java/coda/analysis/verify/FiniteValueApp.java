package coda.analysis.verify;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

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
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A random app whose values come from a finite set, together with a direct interpreter of it. Each
 * piece of the app is made as a pair: its text, and a Java function that does what the text says.
 *
 * <p>The values are the numbers from 0 to 2. Half of the apps write them as the strings "a" to "c",
 * which are in the same order.
 */
final class FiniteValueApp {
  private static final int VALUES = 3;
  private static final List<String> OWN = List.of("p", "q");
  private static final List<String> ALL = List.of("p", "q", "room", "motion", "lone");

  private record Fact(String predicate, int value) {}

  private static final List<Set<Fact>> HOST_STATES =
      Stream.<List<Integer>>of(List.of(), List.of(1), List.of(2), List.of(1, 2))
          .map(
              moving ->
                  Stream.concat(
                          Stream.of(new Fact("room", 0), new Fact("room", 1)),
                          moving.stream().map(value -> new Fact("motion", value)))
                      .collect(toSet()))
          .toList();

  private record Environment(Map<String, Integer> variables) {
    Environment with(String name, int value) {
      Map<String, Integer> more = new HashMap<>(variables);
      more.put(name, value);
      return new Environment(more);
    }
  }

  private record Value(String text, Function<Environment, Integer> in) {}

  /** A goal's answers are environments with its variables bound, in ascending order. */
  private record Goal(
      String text,
      List<String> scope,
      BiFunction<Environment, Set<Fact>, List<Environment>> answers) {}

  /** Code of the type unit has the result 0. */
  private record Outcome(int result, Set<Fact> facts) {}

  /** Code, and all the ways in which it can end. A run that fails has no outcome. */
  private record Code(String text, BiFunction<Environment, Set<Fact>, Set<Outcome>> run) {}

  private record Case(Goal goal, Code body) {}

  private record Invariant(String text, Predicate<Set<Fact>> broken) {}

  private static final List<Invariant> INVARIANTS =
      List.of(
          new Invariant("p(X), q(X)", facts -> some(facts, "p", x -> holds(facts, "q", x))),
          new Invariant("p(X), p(Y), X != Y", facts -> members(facts, "p").size() > 1),
          new Invariant("q(X), not room(X)", facts -> holds(facts, "q", 2)));

  private final Random random;
  private final boolean numeric;
  private int names;
  private int places;

  /** The body of the function {@code helper}, once it has been made. */
  private Code helper;

  final String host;
  final String text;

  /** The numbers of the places that can fail. Each place's line ends in its number. */
  final Set<Integer> failures = new TreeSet<>();

  boolean breaksInvariant;

  FiniteValueApp(Random random) {
    this.random = random;
    this.numeric = random.nextBoolean();
    this.host =
        "room(%s). room(%s). volatile motion(%2$s), motion(%s)."
            .formatted(literal(0), literal(1), literal(2));
    Fact first = new Fact(pick(OWN), random.nextInt(2));
    List<Invariant> invariants = random.nextInt(4) == 0 ? List.of(pick(INVARIANTS)) : List.of();
    List<String> top = random.nextBoolean() ? List.of("picked") : List.of();
    Code picked = result(List.of());
    helper = code(plus(top, "argument"), 1);
    Code main = code(top, 2);
    List<Case> handlers = Stream.generate(() -> handler(top)).limit(random.nextInt(3)).toList();
    this.text =
        """
        context { system room(%1$s), motion(%1$s). lone(X) :- p(X), not q(X). %2$s(%3$s). %4$s }
        let declared () = [fact p(%3$s), fact q(%3$s)]
        let pass x = x
        let picked = %5$s
        let helper argument = %6$s
        let main () = %7$s
        %8$s
        """
            .formatted(
                numeric ? "int" : "string",
                first.predicate,
                literal(first.value),
                invariants.stream().map(each -> ":- " + each.text + ".").collect(joining()),
                picked.text,
                helper.text,
                main.text,
                handlers.stream().map(FiniteValueApp::handlerText).collect(joining("\n")));

    Set<Set<Fact>> reached = new HashSet<>(Set.of(Set.of(first)));
    Environment empty = new Environment(Map.of());
    for (Set<Fact> state : HOST_STATES) {
      for (Outcome choice : picked.run.apply(empty, union(state, Set.of(first)))) {
        Environment globals = empty.with("picked", choice.result);
        for (Outcome started : main.run.apply(globals, choice.facts)) {
          reached.addAll(
              GraphAlgorithms.reachable(
                  List.of(own(started.facts)),
                  (Set<Fact> facts) -> react(handlers, globals, facts)));
        }
      }
    }
    breaksInvariant = invariants.stream().anyMatch(each -> reached.stream().anyMatch(each.broken));
  }

  // Activations

  private Case handler(List<String> scope) {
    Goal goal = random.nextInt(3) == 0 ? always(scope) : goal(scope);
    return new Case(goal, code(goal.scope, 3));
  }

  private static String handlerText(Case handler) {
    String trigger = handler.goal.text.equals("_") ? "every 1s" : "on " + handler.goal.text;
    return trigger + " -> " + handler.body.text;
  }

  /** Returns the app's facts after any handler has run for any answer, in any state of the host. */
  private static List<Set<Fact>> react(List<Case> handlers, Environment globals, Set<Fact> own) {
    List<Set<Fact>> next = new ArrayList<>();
    for (Set<Fact> state : HOST_STATES) {
      Set<Fact> facts = union(state, own);
      for (Case handler : handlers) {
        for (Environment answer : handler.goal.answers.apply(globals, facts)) {
          handler.body.run.apply(answer, facts).forEach(end -> next.add(own(end.facts)));
        }
      }
    }
    return next;
  }

  // Code

  private Code code(List<String> scope, int depth) {
    if (depth <= 0) {
      return helper != null && random.nextInt(6) == 0 ? call(scope) : update(scope);
    }
    return switch (random.nextInt(14)) {
      case 0, 1, 2 -> sequence(code(scope, depth - 1), code(scope, depth - 1));
      case 3 -> sequence(code(scope, depth - 1), probe(scope));
      case 4, 5 -> loop(goal(scope), depth);
      case 6 -> iteration(scope, depth);
      case 7 -> layer(scope, depth);
      case 8 -> branch(scope, depth);
      case 9 -> binding(scope, depth);
      case 10 -> closure(scope, depth);
      case 11 -> remembered(scope, depth);
      default -> adapt(scope, inside -> code(inside, depth - 1));
    };
  }

  private Code update(List<String> scope) {
    String predicate = pick(OWN);
    if (random.nextInt(8) == 0) {
      return new Code(
          "retract " + predicate + "(_)",
          (env, facts) ->
              unit(facts.stream().filter(f -> !f.predicate.equals(predicate)).collect(toSet())));
    }
    boolean tell = random.nextInt(5) < 3;
    Value value = value(scope);
    return new Code(
        (tell ? "tell " : "retract ") + atom(predicate, value),
        (env, facts) -> unit(set(facts, new Fact(predicate, value.in.apply(env)), tell)));
  }

  private Code call(List<String> scope) {
    Value value = value(scope);
    return new Code(
        "helper " + value.text,
        (env, facts) -> helper.run.apply(env.with("argument", value.in.apply(env)), facts));
  }

  private static Code sequence(Code first, Code second) {
    return new Code(
        "(" + first.text + "; " + second.text + ")",
        (env, facts) -> forEach(List.of(env), second, first.run.apply(env, facts)));
  }

  private Code loop(Goal goal, int depth) {
    Code body = code(goal.scope, depth - 1);
    return new Code(
        "for " + goal.text + " do " + body.text + " done",
        (env, facts) -> forEach(goal.answers.apply(env, facts), body, unit(facts)));
  }

  private Code iteration(List<String> scope, int depth) {
    List<Value> items = Stream.generate(() -> value(scope)).limit(1 + random.nextInt(3)).toList();
    String name = fresh();
    Code body = code(plus(scope, name), depth - 1);
    return new Code(
        "List.iter (fun %s -> %s) [%s]"
            .formatted(name, body.text, items.stream().map(Value::text).collect(joining(", "))),
        (env, facts) ->
            forEach(
                items.stream().map(item -> env.with(name, item.in.apply(env))).toList(),
                body,
                unit(facts)));
  }

  /** Runs code once in each environment, one after the other. */
  private static Set<Outcome> forEach(List<Environment> rounds, Code body, Set<Outcome> before) {
    Set<Outcome> outcomes = before;
    for (Environment round : rounds) {
      outcomes = then(outcomes, outcome -> body.run.apply(round, outcome.facts));
    }
    return outcomes;
  }

  private static Set<Outcome> then(Set<Outcome> before, Function<Outcome, Set<Outcome>> next) {
    return before.stream().flatMap(outcome -> next.apply(outcome).stream()).collect(toSet());
  }

  private Code layer(List<String> scope, int depth) {
    boolean tell = random.nextBoolean();
    String predicate = pick(OWN);
    Value value = value(scope);
    Code body = code(scope, depth - 1);
    return new Code(
        "(%s %s do %s done)"
            .formatted(tell ? "with" : "without", atom(predicate, value), body.text),
        (env, facts) -> {
          Fact fact = new Fact(predicate, value.in.apply(env));
          return then(
              body.run.apply(env, set(facts, fact, tell)),
              end -> unit(set(end.facts, fact, facts.contains(fact))));
        });
  }

  private Code branch(List<String> scope, int depth) {
    Value left = value(scope);
    Value right = value(scope);
    Code yes = code(scope, depth - 1);
    Code no = code(scope, depth - 1);
    String form = "(if %s then %s else %s)";
    if (random.nextInt(3) == 0) {
      return new Code(
          form.formatted("Random.bool ()", yes.text, no.text),
          (env, facts) -> union(yes.run.apply(env, facts), no.run.apply(env, facts)));
    }
    boolean equality = random.nextBoolean();
    BiPredicate<Integer, Integer> test = equality ? Integer::equals : (a, b) -> a < b;
    return new Code(
        form.formatted(left.text + (equality ? " = " : " < ") + right.text, yes.text, no.text),
        (env, facts) ->
            (test.test(left.in.apply(env), right.in.apply(env)) ? yes : no).run.apply(env, facts));
  }

  private Code binding(List<String> scope, int depth) {
    String name = fresh();
    Code bound = result(scope);
    Code body = code(plus(scope, name), depth - 1);
    return new Code(
        "(let " + name + " = " + bound.text + " in " + body.text + ")",
        (env, facts) ->
            then(
                bound.run.apply(env, facts),
                outcome -> body.run.apply(env.with(name, outcome.result), outcome.facts)));
  }

  /** Makes two closures of one function, and calls the older one after other code has run. */
  private Code closure(List<String> scope, int depth) {
    String name = fresh();
    Value older = value(scope);
    Value newer = value(scope);
    Code body = code(plus(scope, name), depth - 1);
    Code between = update(scope);
    return new Code(
        "(let make %s = fun () -> %s in let older = make %s in make %s (); %s; older ())"
            .formatted(name, body.text, older.text, newer.text, between.text),
        (env, facts) -> {
          Set<Outcome> first = body.run.apply(env.with(name, newer.in.apply(env)), facts);
          return forEach(
              List.of(env.with(name, older.in.apply(env))),
              body,
              forEach(List.of(env), between, first));
        });
  }

  /** Keeps an answer in an option, which steers a {@code match} after other code has run. */
  private Code remembered(List<String> scope, int depth) {
    String predicate = pick(ALL);
    String name = fresh();
    Code between = update(scope);
    Code some = code(plus(scope, name), depth - 1);
    Code none = code(scope, depth - 1);
    return new Code(
        "(let found = adapt { | %s(?x) -> Some x | _ -> None } in %s; match found with { | Some %s -> %s | None -> %s })"
            .formatted(predicate, between.text, name, some.text, none.text),
        (env, facts) -> {
          List<Integer> found = members(facts, predicate);
          Set<Outcome> before = between.run.apply(env, facts);
          return found.isEmpty()
              ? forEach(List.of(env), none, before)
              : forEach(List.of(env.with(name, found.get(0))), some, before);
        });
  }

  /** Returns code that gives a value: by a dispatch, by a parameter or by chance. */
  private Code result(List<String> scope) {
    return switch (random.nextInt(4)) {
      case 0 -> {
        Value one = value(scope);
        Value other = value(scope);
        yield new Code(
            "(if Random.bool () then " + one.text + " else " + other.text + ")",
            (env, facts) ->
                Stream.of(one, other)
                    .map(v -> new Outcome(v.in.apply(env), facts))
                    .collect(toSet()));
      }
      case 1 -> parameter(scope);
      default -> adapt(scope, inside -> giving(value(inside)));
    };
  }

  private static Code giving(Value value) {
    return new Code(value.text, (env, facts) -> Set.of(new Outcome(value.in.apply(env), facts)));
  }

  /** Gives a parameter two cases, and uses it after an update, which their goals must see. */
  private Code parameter(List<String> scope) {
    Value fallback = value(scope);
    Goal goal = goal(scope);
    Value value = value(goal.scope);
    Code between = update(scope);
    List<Case> cases =
        List.of(new Case(goal, giving(value)), new Case(always(scope), giving(fallback)));
    return new Code(
        "(dlet ~v = %s in dlet ~v = %s when %s in %s; ~v)"
            .formatted(fallback.text, value.text, goal.text, between.text),
        (env, facts) ->
            then(
                between.run.apply(env, facts), outcome -> dispatch(-1, cases, env, outcome.facts)));
  }

  private Code probe(List<String> scope) {
    Code nothing = new Code("()", (env, facts) -> unit(facts));
    return adapt(List.of(new Case(goal(scope), nothing), new Case(goal(scope), nothing)));
  }

  private Code adapt(List<String> scope, Function<List<String>, Code> body) {
    List<Goal> goals = new ArrayList<>(List.of(goal(scope)));
    if (random.nextBoolean()) {
      goals.add(goal(scope));
    }
    goals.add(random.nextInt(3) == 0 ? goal(scope) : always(scope));
    return adapt(goals.stream().map(goal -> new Case(goal, body.apply(goal.scope))).toList());
  }

  private Code adapt(List<Case> cases) {
    int place = places++;
    String written =
        cases.stream().map(c -> "| " + c.goal.text + " -> " + c.body.text).collect(joining(" "));
    return new Code(
        "\nadapt { // " + place + "\n" + written + " }",
        (env, facts) -> dispatch(place, cases, env, facts));
  }

  private Set<Outcome> dispatch(int place, List<Case> cases, Environment env, Set<Fact> facts) {
    for (Case each : cases) {
      List<Environment> answers = each.goal.answers.apply(env, facts);
      if (!answers.isEmpty()) {
        return each.body.run.apply(answers.get(0), facts);
      }
    }
    failures.add(place);
    return Set.of();
  }

  // Goals and values

  private static Goal always(List<String> scope) {
    return new Goal("_", scope, (env, facts) -> List.of(env));
  }

  private Goal goal(List<String> scope) {
    String one = pick(ALL);
    String other = pick(ALL);
    String x = fresh();
    String y = fresh();
    Value value = value(scope);
    boolean positive = random.nextBoolean();
    String not = positive ? "" : "not ";
    return switch (random.nextInt(8)) {
      case 0, 1 ->
          test(
              not + atom(one, value),
              scope,
              (env, facts) -> holds(facts, one, value.in.apply(env)) == positive);
      case 2 ->
          test(not + one + "(_)", scope, (env, facts) -> members(facts, one).isEmpty() != positive);
      case 3 ->
          new Goal(
              "%s(?%s), %s%s(?%2$s)".formatted(one, x, not, other),
              plus(scope, x),
              (env, facts) -> bind(env, x, facts, one, v -> holds(facts, other, v) == positive));
      case 4 ->
          new Goal(
              "%s(?%s), ?%2$s != $%s".formatted(one, x, value.text),
              plus(scope, x),
              (env, facts) -> bind(env, x, facts, one, v -> !v.equals(value.in.apply(env))));
      case 5 ->
          new Goal(
              "%s(?%s), %s(?%s)".formatted(one, y, other, x),
              plus(plus(scope, y), x),
              (env, facts) ->
                  bind(env, y, facts, one, v -> true).stream()
                      .flatMap(outer -> bind(outer, x, facts, other, v -> true).stream())
                      .toList());
      default ->
          new Goal(
              one + "(?" + x + ")",
              plus(scope, x),
              (env, facts) -> bind(env, x, facts, one, v -> true));
    };
  }

  private static Goal test(
      String text, List<String> scope, BiPredicate<Environment, Set<Fact>> holds) {
    return new Goal(text, scope, (env, facts) -> holds.test(env, facts) ? List.of(env) : List.of());
  }

  private static List<Environment> bind(
      Environment env, String name, Set<Fact> facts, String predicate, Predicate<Integer> keeps) {
    return members(facts, predicate).stream().filter(keeps).map(v -> env.with(name, v)).toList();
  }

  private Value value(List<String> scope) {
    Value one = simple(scope);
    Value other = simple(scope);
    Function<String, String> form = code -> code.formatted(one.text, other.text);
    return switch (random.nextInt(16)) {
      case 0 -> new Value(form.apply("(let (x, _) = (%s, %s) in pass x)"), one.in);
      case 1 -> new Value(form.apply("(let r = {x = %s, y = %s} in r.y)"), other.in);
      case 2 -> new Value(form.apply("(List.fold (fun _ x -> x) %1$s [%1$s, %2$s])"), other.in);
      case 3 ->
          new Value(
              form.apply("(Math.max %s %s)"),
              env -> Math.max(one.in.apply(env), other.in.apply(env)));
      case 4, 5 ->
          numeric
              ? new Value(
                  form.apply("((%s + %s + 1) mod 3)"),
                  env -> (one.in.apply(env) + other.in.apply(env) + 1) % VALUES)
              : one;
      default -> one;
    };
  }

  private Value simple(List<String> scope) {
    if (scope.isEmpty() || random.nextInt(5) == 0) {
      int constant = random.nextInt(VALUES);
      return new Value("(" + literal(constant) + ")", env -> constant);
    }
    String name = random.nextBoolean() ? scope.get(scope.size() - 1) : pick(scope);
    return new Value(name, env -> env.variables.get(name));
  }

  private String literal(int value) {
    return numeric ? String.valueOf(value) : "\"" + (char) ('a' + value) + "\"";
  }

  private static String atom(String predicate, Value value) {
    return predicate + "($" + value.text + ")";
  }

  // Sets of facts

  private static boolean holds(Set<Fact> facts, String predicate, int value) {
    return predicate.equals("lone")
        ? holds(facts, "p", value) && !holds(facts, "q", value)
        : facts.contains(new Fact(predicate, value));
  }

  private static List<Integer> members(Set<Fact> facts, String predicate) {
    return IntStream.range(0, VALUES).filter(v -> holds(facts, predicate, v)).boxed().toList();
  }

  private static boolean some(Set<Fact> facts, String predicate, Predicate<Integer> test) {
    return members(facts, predicate).stream().anyMatch(test);
  }

  private static Set<Fact> own(Set<Fact> facts) {
    return facts.stream().filter(fact -> OWN.contains(fact.predicate)).collect(toSet());
  }

  private static Set<Fact> set(Set<Fact> facts, Fact fact, boolean present) {
    return present
        ? union(facts, Set.of(fact))
        : facts.stream().filter(other -> !other.equals(fact)).collect(toSet());
  }

  private static Set<Outcome> unit(Set<Fact> facts) {
    return Set.of(new Outcome(0, facts));
  }

  private static <T> Set<T> union(Set<T> one, Set<T> other) {
    return Stream.concat(one.stream(), other.stream()).collect(toSet());
  }

  private static List<String> plus(List<String> scope, String name) {
    return Stream.concat(scope.stream(), Stream.of(name)).toList();
  }

  private String fresh() {
    return "v" + names++;
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
