package coda.vm;

import static coda.vm.RandomValues.ValueType.FLOAT;
import static coda.vm.RandomValues.ValueType.INT;
import static coda.vm.RandomValues.ValueType.STRING;
import static coda.vm.ValuePredicate.COLD;
import static coda.vm.ValuePredicate.COUNT;
import static coda.vm.ValuePredicate.FLAG;
import static coda.vm.ValuePredicate.LEVEL;
import static coda.vm.ValuePredicate.LIMIT;
import static coda.vm.ValuePredicate.LINKED;
import static coda.vm.ValuePredicate.LONE;
import static coda.vm.ValuePredicate.METER;
import static coda.vm.ValuePredicate.NEXT;
import static coda.vm.ValuePredicate.P;
import static coda.vm.ValuePredicate.PAIR;
import static coda.vm.ValuePredicate.Q;
import static coda.vm.ValuePredicate.ROOM;
import static coda.vm.ValuePredicate.SAVED;
import static coda.vm.ValuePredicate.SHIFTED;
import static coda.vm.ValuePredicate.STOCK;
import static coda.vm.ValuePredicate.TAG;
import static coda.vm.ValuePredicate.TEMP;
import static coda.vm.ValuePredicate.WANTED;
import static coda.vm.ValuePredicate.WARM;
import static java.util.stream.Collectors.joining;

import coda.vm.RandomValues.Scope;
import coda.vm.RandomValues.ValueType;
import coda.vm.RandomValues.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A random app whose safety depends on the values that flow through it.
 *
 * <p>The generator writes as a hasty programmer does. After {@code tell p($x)} it believes that
 * {@code p($x)} holds, and may later dispatch on that alone, whatever has run in between. So most
 * apps are just safe or just unsafe.
 */
final class RandomValueApp {
  /** The predicates of an app, and a rule about them that its updates try to keep. */
  @SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
  enum Theme {
    FREE(List.of(P, Q, FLAG), List.of(TAG, ROOM, LONE), "", ""),
    GRAPH(List.of(PAIR, P), List.of(TAG, LINKED), "pair(a, b).", ""),
    EXCLUSIVE(List.of(P, Q), List.of(TAG, ROOM, LONE), "p(a).", "p(X), q(X)"),
    SINGLE(List.of(P, Q), List.of(TAG), "p(a).", "p(X), p(Y), X != Y"),
    COUNTED(List.of(P, Q), List.of(TAG), "p(a).", "N = count : { p(_) }, N > 1"),
    SUMMED(
        List.of(STOCK),
        List.of(METER),
        "stock(a, 1).",
        "stock(K, _), S = sum X : { stock(K, X) }, S > 3"),
    TOGETHER(List.of(P, PAIR), List.of(TAG), "", "p(X), not pair(X, _)"),
    SUBSET(List.of(P, Q), List.of(TAG, ROOM), "", "p(X), not room(X)"),
    NEIGHBOURS(List.of(P, Q), List.of(TAG, ROOM, NEXT), "", "p(X), next(X, Y), q(Y)"),
    KEYED(List.of(STOCK), List.of(METER), "stock(a, 1).", "stock(K, X), stock(K, Y), X != Y"),
    CAPPED(List.of(COUNT), List.of(LEVEL), "count(0).", "count(N), N > 3"),
    METERS(List.of(COUNT, FLAG), List.of(LEVEL, LIMIT), "count(1).", ""),
    DERIVED(List.of(COUNT, FLAG), List.of(LEVEL, SHIFTED), "count(1).", ""),
    CLIMATE(List.of(SAVED), List.of(TEMP, WANTED, COLD, WARM), "saved(1.0).", "cold, warm");

    final List<ValuePredicate> own;
    final List<ValuePredicate> all;
    final String facts;

    /** A goal that should never hold between activations, or the empty string. */
    final String forbidden;

    Theme(List<ValuePredicate> own, List<ValuePredicate> read, String facts, String forbidden) {
      this.own = own;
      this.all = Stream.concat(own.stream(), read.stream()).toList();
      this.facts = facts;
      this.forbidden = forbidden;
    }
  }

  /** Each value is an expression of the code, or {@code _}. */
  private record Literal(boolean positive, ValuePredicate predicate, List<String> values) {
    Literal negated() {
      return new Literal(!positive, predicate, values);
    }
  }

  /** The text of a goal, and a scope with its variables in which it is believed. */
  private record Guard(String text, Scope inside) {}

  private static final List<List<String>> OPPOSITES =
      List.of(
          List.of("<", ">="),
          List.of("<=", ">"),
          List.of(">", "<="),
          List.of(">=", "<"),
          List.of("=", "<>"));

  private final Random random;
  private final RandomValues values;
  private final List<String> helpers = new ArrayList<>();
  private final ValueType mainType;

  /** The number of compound statements that the present declaration may still have. */
  private int budget;

  final Theme theme;
  final String text;

  RandomValueApp(Random random) {
    this.random = random;
    this.values = new RandomValues(random);
    this.theme = values.pick(List.of(Theme.values()));
    this.mainType = theme.own.get(0).columns.get(theme.own.get(0).columns.size() - 1);
    String code = declarations();
    boolean invariant = !theme.forbidden.isEmpty() && !values.oneIn(3);
    this.text =
        "context {\n"
            + theme.all.stream().map(ValuePredicate::clauses).collect(joining())
            + theme.facts
            + (invariant ? "\n:- " + theme.forbidden + "." : "")
            + "\n}\nlet declared () = ["
            + theme.own.stream()
                .map(
                    p -> "fact " + p.atom(p.columns.stream().map(t -> t.constants.get(0)).toList()))
                .collect(joining(", "))
            + "]\n"
            + Stream.of(
                    "extern tick : unit -> unit",
                    "extern any_string : unit -> string",
                    "event Input = {s : string, u : {t : string}, n : int, x : float, b : bool, o : string option}")
                .collect(joining("\n", "", "\n"))
            + RandomValues.PRELUDE
            + code;
  }

  /** Returns a fact with values that may come from outside. */
  String fact(ValuePredicate predicate) {
    return predicate.atom(predicate.columns.stream().map(t -> values.pick(t.inputs)).toList());
  }

  // Declarations

  private String declarations() {
    Scope top = new Scope();
    StringBuilder code = new StringBuilder();
    if (values.oneIn(4)) {
      code.append("let ").append(choice(top)).append("\n");
    }
    if (values.oneIn(3)) {
      Scope inside = top.copy();
      String parameter = values.declare(inside, mainType);
      code.append(
          "let helper (%s : %s) = %s; %1$s\n"
              .formatted(parameter, mainType.name().toLowerCase(Locale.ROOT), body(inside, 1)));
      if (values.oneIn(3)) {
        code.append(advice(top));
      }
      helpers.add("helper");
    }
    if (values.oneIn(3)) {
      code.append("let main () = ").append(body(top, 2)).append("\n");
    }
    for (int i = 1 + random.nextInt(2); i > 0; i--) {
      code.append(handler(top.copy())).append("\n");
    }
    return code.toString();
  }

  private String advice(Scope top) {
    Scope inside = top.copy();
    String value = values.declare(inside, mainType);
    return "advice %s {helper} (%s, _, _) %s= %s; %s\n"
        .formatted(
            values.either("before", "after"),
            value,
            values.oneIn(3) ? "when " + goal(top, literal(top, theme.all, true)) + " " : "",
            body(inside, 0),
            values.simple(inside, mainType));
  }

  private String handler(Scope scope) {
    return switch (random.nextInt(7)) {
      case 0 -> "every 1s -> " + body(scope, 3);
      case 1, 2 -> {
        Guard guard = guard(scope);
        yield "on " + guard.text + " -> tick (); " + body(guard.inside, 2);
      }
      case 3 -> {
        addFields(scope, "old");
        addFields(scope, "e");
        yield "on Input last 2 as es -> List.iter (fun old -> List.iter (fun e -> "
            + body(scope, 1)
            + ") es) (List.take 1 es)";
      }
      default -> {
        addFields(scope, "e");
        yield "on Input e -> " + body(scope, 3);
      }
    };
  }

  private static void addFields(Scope scope, String event) {
    scope.variables().add(new Variable("(Option.default \"a\" " + event + ".o)", STRING));
    scope.variables().add(new Variable("(if " + event + ".b then 1 else 2)", INT));
    scope.variables().add(new Variable(event + ".u.t", STRING));
    scope.variables().add(new Variable(event + ".s", STRING));
    scope.variables().add(new Variable(event + ".n", INT));
    scope.variables().add(new Variable(event + ".x", FLOAT));
  }

  // Statements

  private String body(Scope scope, int size) {
    budget = size;
    return block(scope);
  }

  private String block(Scope outer) {
    Scope scope = outer.copy();
    StringBuilder code = new StringBuilder("(");
    for (int i = random.nextInt(3) + (budget > 0 ? 1 : 0); i > 0; i--) {
      code.append(values.oneIn(4) ? binding(scope) + " in\n" : statement(scope) + ";\n");
    }
    return code + (values.oneIn(2) ? check(scope) : "()") + ")";
  }

  private String check(Scope scope) {
    return scope.checks().isEmpty() ? "()" : values.recent(scope.checks()).apply(scope);
  }

  private String statement(Scope scope) {
    if (budget <= 0 || values.oneIn(2)) {
      return switch (random.nextInt(24)) {
        case 0 -> error(scope);
        case 1, 2, 3 -> recall(scope);
        case 4 -> theme.own.contains(FLAG) ? parity(scope) : update(scope);
        default -> update(scope);
      };
    }
    budget--;
    return switch (random.nextInt(13)) {
      case 0, 1 -> {
        Guard guard = guard(scope);
        yield "for " + guard.text + " do " + block(guard.inside) + " done";
      }
      case 2 -> {
        Guard guard = guard(scope);
        yield adapt(guard.text, block(guard.inside), "_", block(scope));
      }
      case 3 -> complement(scope);
      case 4, 5 -> mainType == STRING ? sweep(scope) : thresholds(scope);
      case 6, 7 -> branch(scope);
      case 8 -> layer(scope);
      case 9 -> parameter(scope);
      case 10 -> variations(scope);
      default -> repetition(scope);
    };
  }

  /** Returns a {@code let} without its {@code in}. */
  private String binding(Scope scope) {
    ValueType type = values.oneIn(5) ? STRING : mainType;
    if (values.oneIn(3)) {
      return "let " + choice(scope);
    }
    if (budget > 0 && values.oneIn(4)) {
      budget--;
      String name = values.fresh();
      String body = block(scope);
      scope.checks().add(later -> name + " ()");
      return "let " + name + " () = " + body;
    }
    boolean call = type == mainType && !helpers.isEmpty() && values.oneIn(2);
    String value =
        call
            ? values.pick(helpers) + " " + values.simple(scope, type)
            : values.computed(scope, type);
    return "let " + values.declare(scope, type) + " = " + value;
  }

  /** Binds a name to what a dispatch or a branch picks, and believes what that implies. */
  private String choice(Scope scope) {
    String name = values.fresh();
    Literal literal = literal(scope, theme.all, true);
    String goal = goal(scope, literal);
    switch (random.nextInt(5)) {
      case 0 -> {
        scope.checks().add(s -> ifElse(name, probe(s, literal), probe(s, literal.negated())));
        return name + " = " + adapt(goal, "true", "_", "false");
      }
      case 1 -> {
        String yes = probe(scope, literal);
        String no = probe(scope, literal.negated());
        scope.checks().add(s -> name + " ()");
        return name + " = " + adapt(goal, "(fun () -> " + yes + ")", "_", "(fun () -> " + no + ")");
      }
      case 2 -> {
        Literal one = literal(scope, theme.own, false);
        Literal other = literal(scope, theme.own, false);
        String method = "{prepare = (fun () -> %s), use = variation { | %s -> () }}";
        scope
            .checks()
            .add(s -> "(%s.prepare (); %s; #(%1$s.use, ()))".formatted(name, update(s.copy())));
        return name
            + " = "
            + ifElse(
                "Random.bool ()",
                method.formatted(tell(scope, one), goal(scope, one)),
                method.formatted(tell(scope, other), goal(scope, other)));
      }
      default -> {
        ValuePredicate predicate = withColumns();
        ValueType type = predicate.columns.get(0);
        String fallback = values.simple(scope, type);
        if (values.oneIn(2)) {
          scope.variables().add(new Variable(name, type));
          believe(scope, startingWith(predicate, name));
          return name + " = " + adapt(firstOf(predicate, "?x"), "x", "_", fallback);
        }
        String found = values.fresh();
        scope
            .checks()
            .add(
                s ->
                    "match %s with { | Some %s -> %s | None -> %s }"
                        .formatted(
                            name,
                            found,
                            probe(s, startingWith(predicate, found)),
                            probe(s, startingWith(predicate, fallback).negated())));
        return name + " = " + adapt(firstOf(predicate, "?x"), "Some x", "_", "None");
      }
    }
  }

  /** May end the activation with a run-time error, which drops the updates so far. */
  private String error(Scope scope) {
    return values
        .either(
            "(if Random.bool () then abort \"stop\")",
            "(if %s > 1 then abort \"stop\")",
            "ignore (6 / %s)",
            "ignore (%s + 9223372036854775806)")
        .formatted(values.simple(scope, INT));
  }

  /**
   * Flips a flag in each round of a loop, and believes that it knows whether their number is odd.
   */
  private String parity(Scope scope) {
    return "(retract flag; for %s do %s done; %s)"
        .formatted(
            guard(scope).text,
            adapt("flag", "retract flag", "_", "tell flag"),
            adapt(values.either("flag", "not flag"), "()"));
  }

  /** Relies on what the theme keeps true between activations. */
  private String recall(Scope scope) {
    if (!theme.forbidden.isEmpty() && values.oneIn(2)) {
      return "for " + theme.forbidden + " do " + adapt("1 > 2", "()") + " done";
    }
    String name = values.fresh();
    Literal implied =
        switch (theme) {
          case EXCLUSIVE -> startingWith(Q, name).negated();
          case TOGETHER -> startingWith(PAIR, name);
          case SUBSET -> startingWith(ROOM, name);
          default -> startingWith(theme.own.get(0), name);
        };
    return "for %s do %s done"
        .formatted(firstOf(theme.own.get(0), "?" + name), probe(scope, implied));
  }

  private String update(Scope scope) {
    boolean tell = !values.oneIn(3);
    Literal literal = literal(scope, theme.own, !tell);
    believe(scope, tell ? literal : literal.negated());
    return tell ? tell(scope, literal) : retract(scope, literal);
  }

  /** Tells a fact, along with whatever keeps the rule of the theme. */
  private String tell(Scope scope, Literal literal) {
    String atom = atom(literal);
    String tell = values.oneIn(8) ? "tell $(fact " + atom + ")" : "tell " + atom;
    ValuePredicate predicate = literal.predicate;
    if (predicate == FLAG || values.slip()) {
      return tell;
    }
    String key = term(values.same(scope, predicate.columns.get(0), literal.values.get(0)));
    String clear =
        values
            .either("retract %s(_)", "for %s(?old) do retract %<s($old) done")
            .formatted(predicate.atom(List.of()));
    String code =
        switch (theme) {
          case EXCLUSIVE -> "retract %s(%s); %s".formatted(predicate == P ? "q" : "p", key, tell);
          case SINGLE, COUNTED, METERS, CLIMATE -> clear + "; " + tell;
          case TOGETHER ->
              predicate == P
                  ? "%s; tell pair(%s, %s)"
                      .formatted(
                          tell, key, values.oneIn(4) ? term(values.simple(scope, STRING)) : "a")
                  : tell;
          case SUBSET -> predicate == P ? "for room(%s) do %s done".formatted(key, tell) : tell;
          case NEIGHBOURS ->
              (predicate == P
                      ? "for next(%s, ?other) do retract q($other) done; %s"
                      : "for next(?other, %s) do retract p($other) done; %s")
                  .formatted(key, tell);
          case KEYED, SUMMED -> "retract stock(%s, _); %s".formatted(key, tell);
          case CAPPED ->
              values
                  .either(
                      "%1$s; tell count($(Math.min %2$s %3$s))",
                      "%1$s; tell count($(Math.clamp 0 %3$s (%2$s + 1)))",
                      "if %2$s <= %3$s then (%1$s; tell count($(%2$s)))",
                      "for count(?n), ?n < %3$s do %1$s; tell count($(n + 1)) done")
                  .formatted(clear, literal.values.get(0), values.slip() ? 4 : 3);
          case FREE, GRAPH, DERIVED -> tell;
        };
    return "(" + code + ")";
  }

  private String retract(Scope scope, Literal literal) {
    String retract = "retract " + atom(literal);
    if (theme == Theme.TOGETHER && literal.predicate == PAIR && !values.slip()) {
      String key = literal.values.get(0);
      String same = key.equals("_") ? key : values.same(scope, STRING, key);
      return "(" + retract + "; retract p(" + term(same) + "))";
    }
    return retract;
  }

  private String complement(Scope scope) {
    Literal literal = literal(scope, theme.all, true);
    return adapt(
        goal(scope, literal),
        block(believing(scope, literal)),
        goal(scope, literal.negated()),
        block(believing(scope, literal.negated())));
  }

  /** Updates a fact for each answer of a goal, and believes afterwards that it missed none. */
  private String sweep(Scope scope) {
    ValuePredicate source = withColumns();
    Scope inside = scope.copy();
    String name = values.declare(inside, STRING);
    ValuePredicate target = values.pick(theme.own.subList(0, 2));
    List<String> terms =
        target.columns.size() == 1 ? List.of(name) : List.of(name, values.simple(scope, STRING));
    Literal literal = new Literal(values.oneIn(2), target, terms);
    String update = literal.positive ? tell(inside, literal) : retract(inside, literal);
    String loop = "for " + firstOf(source, "?" + name) + " do %s done";
    scope.checks().add(later -> loop.formatted(probe(later, literal)));
    return loop.formatted(values.oneIn(3) ? update + "; " + block(inside) : update);
  }

  /** Dispatches on a comparison of numbers and on its opposite. */
  private String thresholds(Scope scope) {
    Scope inside = scope.copy();
    List<ValuePredicate> numeric = theme.all.stream().filter(p -> !p.columns.isEmpty()).toList();
    String first = values.declare(inside, mainType);
    String readings = reading(values.pick(numeric), first);
    String left = "?" + first;
    String right = term(values.simple(scope, mainType));
    String offset = values.pick(mainType.constants);
    String otherLeft = left;
    String otherRight = right;
    if (values.oneIn(2)) {
      String second = "?" + values.declare(inside, mainType);
      readings += ", " + reading(values.pick(numeric), second.substring(1));
      if (values.oneIn(3)) {
        otherLeft = second + " + " + left;
        left += " + " + second;
      } else {
        boolean moved = values.oneIn(3);
        right = second + " + " + offset;
        otherLeft = moved ? left + " - " + offset : left;
        otherRight = moved ? second : right;
      }
    }
    List<String> operators = values.pick(OPPOSITES);
    String opposite = values.slip() ? values.pick(OPPOSITES).get(0) : operators.get(1);
    if (opposite.equals(">") && values.oneIn(3)) {
      opposite = ">=";
      otherRight += mainType == INT ? " + 1" : " + 0.1";
    }
    String one = String.join(" ", left, operators.get(0), right);
    String other = String.join(" ", otherLeft, opposite, otherRight);
    return adapt(
        readings + ", " + one,
        block(knowing(inside, one.replace('?', '$'))),
        readings + ", " + other,
        block(knowing(inside, other.replace('?', '$'))),
        values.oneIn(3)
            ? "1 > 2"
            : "not " + readings.substring(0, readings.indexOf(')') + 1).replace("?" + first, "_"),
        "()");
  }

  private String reading(ValuePredicate predicate, String name) {
    return predicate.atom(
        predicate.columns.size() == 1
            ? List.of("?" + name)
            : List.of(values.either("a", "b"), "?" + name));
  }

  private String branch(Scope scope) {
    String left = values.simple(scope, mainType);
    String right = values.simple(scope, mainType);
    List<String> operators =
        mainType == STRING && !values.oneIn(4) ? List.of("=", "<>") : values.pick(OPPOSITES);
    String test = String.join(" ", left, operators.get(0), right);
    if (values.oneIn(3)) {
      String condition = values.either(test, test + " && Random.bool ()", "Random.bool ()");
      Literal literal = literal(scope, theme.own, false);
      scope.checks().add(later -> ifElse(condition, probe(later, literal), "()"));
      return ifElse(condition, tell(scope, literal), block(scope));
    }
    Function<String, Scope> side =
        operator ->
            values.oneIn(2)
                ? scope
                : knowing(scope, String.join(" ", term(left), operator, term(right)));
    return ifElse(test, block(side.apply(operators.get(0))), block(side.apply(operators.get(1))));
  }

  private String layer(Scope scope) {
    Literal atom = literal(scope, theme.own, false);
    Literal literal = values.oneIn(2) ? atom : atom.negated();
    return "(%s %s do %s done)"
        .formatted(
            literal.positive ? "with" : "without", atom(atom), block(believing(scope, literal)));
  }

  private String parameter(Scope scope) {
    Literal literal = literal(scope, theme.all, true);
    ValuePredicate predicate = withColumns();
    Scope inside = scope.copy();
    String name = values.declare(inside, predicate.columns.get(0));
    believe(inside, startingWith(predicate, name));
    return "(dlet ~%1$s = %2$s when %3$s in dlet ~%1$s = x when %4$s in let %1$s = ~%1$s in %5$s)"
        .formatted(
            name,
            values.simple(scope, predicate.columns.get(0)),
            values.slip() ? goal(scope, literal) : "_",
            firstOf(predicate, "?x"),
            block(inside));
  }

  private String variations(Scope scope) {
    String argument = values.simple(scope, mainType);
    Scope inside = scope.copy();
    String name = values.declare(inside, mainType);
    Literal literal = literal(inside, theme.all, true);
    return "#(variation %1$s { | %2$s -> %3$s; proceed } ++\nvariation %1$s { | %4$s -> %5$s | %6$s -> () }, %7$s)"
        .formatted(
            name,
            goal(inside, literal),
            block(believing(inside, literal)),
            goal(inside, literal),
            block(believing(inside, literal)),
            goal(inside, literal.negated()),
            argument);
  }

  /** Runs a block for several values, by the library or by recursion. */
  private String repetition(Scope scope) {
    String first = values.simple(scope, mainType);
    String second = values.simple(scope, mainType);
    Scope inside = scope.copy();
    String name = values.declare(inside, mainType);
    String next = values.computed(inside, mainType);
    String body = block(inside);
    return values
        .either(
            "List.iter (fun %1$s -> %2$s) [%3$s, %4$s]",
            "List.iter (fun %1$s -> %2$s) (List.map (fun %1$s -> %5$s) [%3$s, %4$s])",
            "ignore (List.exists (fun %1$s -> %2$s; %1$s = %4$s) [%3$s, %4$s, %3$s])",
            "ignore (List.fold (fun %1$s _ -> %2$s; %5$s) %3$s (List.range 0 (Random.int 4)))",
            "(let rec go %1$s = tick (); %2$s; if Random.bool () then go %5$s in go %3$s)",
            "(let rec go %1$s = tick (); (if Random.bool () then go %5$s); %2$s in go %3$s)",
            "(let rec go n %1$s = if n > 0 then (%2$s; go (n - 1) %5$s; %6$s) in go 2 %3$s)",
            "(let rec go %1$s k = if Random.bool () then k () else go %5$s (fun () -> %2$s; k ()) in go %3$s ignore)")
        .formatted(name, body, first, second, next, check(inside));
  }

  // Goals

  private Guard guard(Scope scope) {
    Scope inside = scope.copy();
    List<String> literals = new ArrayList<>();
    ValuePredicate predicate = withColumns();
    List<String> names = new ArrayList<>();
    List<String> terms = new ArrayList<>();
    for (ValueType type : predicate.columns) {
      boolean binds = !values.oneIn(4);
      String name =
          binds ? values.declare(inside, type) : values.either("_", values.simple(scope, type));
      names.add(name);
      terms.add(binds ? "?" + name : term(name));
    }
    literals.add(predicate.atom(terms));
    believe(inside, new Literal(true, predicate, names));
    ValuePredicate joined = withColumns();
    if (values.oneIn(3)
        && joined.columns.get(0) == predicate.columns.get(0)
        && !names.get(0).equals("_")) {
      Literal literal = startingWith(joined, names.get(0));
      boolean positive = values.oneIn(2);
      literals.add((positive ? "" : "not ") + firstOf(joined, terms.get(0)));
      believe(inside, positive ? literal : literal.negated());
    }
    return new Guard(String.join(", ", literals), inside);
  }

  private Literal literal(Scope scope, List<ValuePredicate> predicates, boolean wildcards) {
    ValuePredicate predicate = values.pick(predicates);
    return new Literal(
        true,
        predicate,
        predicate.columns.stream()
            .map(type -> wildcards && values.oneIn(4) ? "_" : values.simple(scope, type))
            .toList());
  }

  private ValuePredicate withColumns() {
    return values.pick(theme.all.stream().filter(p -> !p.columns.isEmpty()).toList());
  }

  private static Literal startingWith(ValuePredicate predicate, String value) {
    return new Literal(
        true, predicate, predicate.columns.size() == 1 ? List.of(value) : List.of(value, "_"));
  }

  private static String firstOf(ValuePredicate predicate, String term) {
    return predicate.atom(startingWith(predicate, term).values);
  }

  private void believe(Scope scope, Literal literal) {
    scope.checks().add(later -> probe(later, literal));
  }

  private Scope believing(Scope scope, Literal literal) {
    Scope inside = scope.copy();
    believe(inside, literal);
    return inside;
  }

  private static Scope knowing(Scope scope, String goal) {
    Scope inside = scope.copy();
    inside.checks().add(later -> adapt(goal, "()"));
    return inside;
  }

  /** Returns a dispatch that fails unless a literal holds. */
  private String probe(Scope scope, Literal literal) {
    List<ValueType> columns = literal.predicate.columns;
    int last = columns.size() - 1;
    if (literal.positive && last >= 0 && !literal.values.get(last).equals("_") && values.oneIn(4)) {
      // Reads the value back, which gives another one if a lesser fact holds too.
      List<String> terms =
          new ArrayList<>(literal.values.stream().map(RandomValueApp::term).toList());
      String expected = terms.set(last, "?x");
      String operator = columns.get(last) == STRING ? "=" : values.either("=", "<=", ">=");
      return adapt(literal.predicate.atom(terms), adapt("$x " + operator + " " + expected, "()"));
    }
    return adapt(goal(scope, literal), "()");
  }

  /** Writes a literal, with some of its values reached by a detour. */
  private String goal(Scope scope, Literal literal) {
    List<ValueType> columns = literal.predicate.columns;
    List<String> terms =
        IntStream.range(0, columns.size())
            .mapToObj(
                i ->
                    literal.values.get(i).equals("_")
                        ? "_"
                        : term(values.same(scope, columns.get(i), literal.values.get(i))))
            .toList();
    return (literal.positive ? "" : "not ") + literal.predicate.atom(terms);
  }

  private static String atom(Literal literal) {
    return literal.predicate.atom(literal.values.stream().map(RandomValueApp::term).toList());
  }

  private static String term(String value) {
    char first = value.charAt(0);
    return first == '(' || Character.isLetter(first) ? "$" + value : value;
  }

  private static String ifElse(String condition, String yes, String no) {
    return "(if " + condition + " then " + yes + " else " + no + ")";
  }

  /** Takes the goal and the code of each case in turn. */
  private static String adapt(String... cases) {
    return IntStream.range(0, cases.length / 2)
        .mapToObj(i -> "| " + cases[2 * i] + " -> " + cases[2 * i + 1])
        .collect(joining("\n", "adapt { ", " }"));
  }
}
