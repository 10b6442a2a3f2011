package coda.vm;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Well-typed random apps that use every construct: recursion, higher-order and polymorphic
 * functions, data that holds code, records, events, layers, advice, first-class facts and
 * variations, append, dlet, loops and computed values.
 */
final class RandomApp {
  /** Goals with no splices, which a test can also ask of a finished run. */
  static final List<String> GOALS =
      List.of(
          "a",
          "not a",
          "b",
          "not b",
          "a, not b",
          "calm",
          "not calm",
          "dev(x)",
          "not dev(y)",
          "n(1)",
          "not n(2)",
          "n(_)",
          "not n(_)",
          "high",
          "not high",
          "pair",
          "not pair",
          "reach(2)",
          "not reach(3)",
          "lonely",
          "not lonely",
          "n(X), X < 2",
          "e(X, X)",
          "not e(1, _)",
          "busy",
          "not busy",
          "next(3)",
          "not next(2)",
          "1 = count : { n(_) }",
          "C = count : { e(_, _) }, C < 2",
          "total(S), S > 2",
          "total(S), S <= 2",
          "M = min X : { n(X) }, M > 1",
          "n(X), 0 = count : { e(X, Y), Y >= X }");

  /** Goals on what a {@link RandomHost} may change. */
  static final List<String> HOST_GOALS =
      List.of(
          "dev(y)",
          "not dev(x)",
          "dev(z)",
          "cold",
          "not cold",
          "temp(T), T >= 18.0",
          "temp(T), T > 18.0",
          "temp(_)",
          "not temp(_)",
          "level(L), L < 2",
          "level(L), L > 2",
          "not level(2)",
          "level(L), n(L)",
          "level(L), not n(L)",
          "level(L), L mod 2 = 0",
          "level(L), temp(T), L * 6 < T",
          "tag(T), dev(T)",
          "tag(k)",
          "not tag(_)",
          "tag(T), T > k",
          "crowd",
          "not crowd",
          "reach(3)",
          "not climbs(4)",
          "C = count : { tag(_) }, C < 2",
          "S = sum L : { level(L) }, S < 4",
          "M = max L : { level(L), not n(L) }, M > 2",
          "M = mean T : { temp(T) }, M < 18.0",
          "tag(T), STRING_LENGTH(T, 1)");

  private static final String PREAMBLE =
      """
      context {
        system dev(string), level(int), temp(float), tag(string).
        cold :- temp(T), T < 18.0.
        crowd :- tag(A), tag(B), A != B.
        reach(L) :- level(L), dev(y).
        climbs(1).
        climbs(Y) :- climbs(X), level(L), X <= L, X < 5, Y = X + 1.
        calm :- not a, dev(_).
        calm :- b, not high.
        high :- n(X), X > 1.
        pair :- n(X), n(Y), X < Y.
        reach(1).
        reach(Y) :- reach(X), e(X, Y).
        lonely :- n(X), not e(X, _), not reach(X).
        busy :- n(X), e(X, Y), n(Y), reach(Y), not e(Z, Z).
        next(Y) :- n(X), Y = X + 1.
        total(S) :- S = sum X : { n(X) }.
        %s
      }
      extern tick : unit -> unit
      type 'a box = Box of 'a | Thunk of (unit -> 'a)
      type job = Idle | Job of (unit -> unit) | Both of (job, job) | Set of (int -> unit)
      type 'a sink = Sink of ('a -> unit)
      let names = [fact a, fact b, fact n(0), fact e(0, 0)]
      let id x = x
      let twice f x = f (f x)
      let compose f g x = f (g x)
      let pick x y = if Random.bool () then x else y
      let open box = match box with { | Box x -> x | Thunk f -> f () }
      let feed sink x = match sink with { | Sink f -> f x }
      let rec perform j = match j with {
        | Idle -> () | Job f -> f () | Both (p, q) -> perform p; perform q | Set f -> f 2
      }
      let rec repeat f x = if Random.bool () then x else repeat f (f x)
      let field r = r.m
      let put r x = {r with m = x}
      let swap r = modify(modify(r, m, r.k), k, r.m)
      let drop r = {r without k}
      let send o = o.run o
      let rec stream x f = {now = x, later = fun () -> stream (f x) f}
      event Ping = {m : int, z : int}
      letev Wide m = {a = true, m = m, z = 0}
      let with_default v d = v ++ variation _ { | _ -> d () }
      """;

  /** The type of {@code nested} has a pointcut in it. */
  private static final String POINTCUTS =
      """
      let some = pointcut {id, open}
      let count (n : int) = n
      let watch (p : (int, any) pointcut) = Box p
      let nested : ((int, any) pointcut, any) pointcut = pointcut {watch}
      """;

  private sealed interface Type {}

  private enum Base implements Type {
    UNIT,
    BOOL,
    INT,
    FACT,
    VARIATION,
    JOB
  }

  private record Arrow(Type from, Type to) implements Type {}

  private record Variable(String name, Type type) {}

  private static final Type ACTION = new Arrow(Base.UNIT, Base.UNIT);
  private static final List<Type> TYPES =
      List.of(
          Base.UNIT,
          Base.INT,
          Base.INT,
          Base.FACT,
          Base.VARIATION,
          Base.VARIATION,
          Base.JOB,
          ACTION,
          ACTION,
          new Arrow(Base.INT, Base.UNIT),
          new Arrow(ACTION, Base.UNIT),
          new Arrow(ACTION, ACTION),
          new Arrow(Base.VARIATION, Base.VARIATION),
          new Arrow(Base.FACT, ACTION));
  private static final List<Type> PARAMETERS = List.of(Base.UNIT, Base.INT, ACTION);

  private final Random random;

  /** The names of the functions that advice can name. */
  private final Set<String> defined = new HashSet<>();

  private final List<Variable> scope = new ArrayList<>();
  private int names;

  /** The type of the innermost case, which a {@code proceed} has; or null. */
  private Type proceeding;

  /** Ends in the last step of {@code main}, so a test may add more. */
  final String text;

  final String host;

  private final List<String> goals = new ArrayList<>(GOALS);

  RandomApp(Random random) {
    this(random, false);
  }

  /**
   * An app for a host that changes asks more about it, and has handlers and perhaps an invariant.
   */
  RandomApp(Random random, boolean reacts) {
    goals.addAll(reacts ? HOST_GOALS : List.of());
    this.random = random;
    this.host = some("dev(x).", "dev(y).", "dev(z) :- dev(x).");
    StringBuilder app =
        new StringBuilder(
            PREAMBLE.formatted(some("a.", "b.", "n(1).", "n(2).", "e(1, 2).", "e(2, 3).")));
    app.append(
        "dlet ~p0 = ()\ndlet ~p1 = 1"
            + (chance(6) ? " when " + pick(GOALS) : "")
            + "\ndlet ~p2 = fun () -> ()\n");
    for (int i = random.nextInt(4); i > 0; i--) {
      app.append(definition(3)).append('\n');
    }
    for (int i = chance(3) ? 1 + random.nextInt(2) : 0; i > 0; i--) {
      app.append(advice(1)).append('\n');
    }
    for (int i = reacts ? 1 + random.nextInt(3) : 0; i > 0; i--) {
      app.append(handler(i)).append('\n');
      app.append(chance(4) ? "dlet ~p1 = 2 when " + pick(goals) + "\n" : "");
    }
    app.append(
        (reacts && chance(4))
            ? "context { :- "
                + pick(List.of("a, b, ", "n(3), ", "e(1, 1), "))
                + pick(goals)
                + ". }\n"
            : "");
    String whole =
        app
            + "let main () =\n"
            + (app.indexOf("advice") < 0 ? "" : "let _ = watch (pointcut {count}) in\n")
            + expr(Base.UNIT, reacts ? 1 : 3)
            + ";\n"
            + expr(Base.UNIT, reacts ? 1 : 3);
    // An app with no advice is compiled in another way, so most must have no pointcut either.
    this.text =
        whole.contains("advice")
            ? whole
                .replace("dlet ~p0 = ()\n", "dlet ~p0 = ()\n" + POINTCUTS)
                // Advice after main would run after whatever a test adds to it.
                .replace("let main () =", "let _ =")
            : whole;
  }

  /** Advice on a function of the app's by its name, on all of them, or on those of one type. */
  private String advice(int depth) {
    boolean after = chance(2);
    List<Variable> functions = scope.stream().filter(v -> defined.contains(v.name)).toList();
    Variable function = functions.isEmpty() || chance(3) ? null : pick(functions);
    Type type =
        function == null
            ? Base.INT
            : after ? ((Arrow) function.type).to : ((Arrow) function.type).from;
    Variable value = new Variable("v" + names++, type);
    String time = after ? "advice after " : "advice before ";
    String when = chance(3) ? " when " + pick(goals) : "";
    String others = pick(List.of("any", "{id, twice, field}", "any except {id}", "some", "nested"));
    if (function == null && chance(6)) {
      return "advice before {twice} ((f, x), _, _)" + when + " = ((fun y -> id (f y)), x)";
    }
    if (function == null && chance(8)) {
      return "advice before nested (p, _, _)"
          + when
          + " = tick (); "
          + expr(Base.UNIT, depth)
          + "; pick p (pointcut {count})";
    }
    if (function == null && chance(2)) {
      String look =
          pick(
              List.of(
                  "",
                  "typecase x with { | int -> tell n($x) | _ -> () }; ",
                  "stackcase s with { | _ :: any (y : int, _) :: _ -> retract n($y) | _ -> () }; "));
      return time
          + others
          + " (x, s, _)"
          + when
          + " = tick (); "
          + look
          + expr(Base.UNIT, depth)
          + "; x";
    }
    String head =
        function == null
            ? "case " + time + others + " (" + value.name + " : int"
            : time + "{" + function.name + "} (" + value.name + " : " + written(type);
    return head
        + ", _, _)"
        + when
        + " = tick (); "
        + within(value, () -> expr(Base.UNIT, depth) + "; " + expr(type, depth));
  }

  private static String written(Type type) {
    if (type instanceof Arrow arrow) {
      return "(" + written(arrow.from) + " -> " + written(arrow.to) + ")";
    }
    return type == Base.VARIATION
        ? "(int, unit) variation"
        : type.toString().toLowerCase(Locale.ROOT);
  }

  private String handler(int seconds) {
    Variable field = new Variable("v" + names++, Base.INT);
    Supplier<String> body = () -> "tick (); " + within(field, () -> expr(Base.UNIT, 2));
    return switch (random.nextInt(6)) {
      case 0, 1 -> "on " + guarded(" -> tick (); ", Base.UNIT, 2);
      case 2, 3 -> "every " + seconds + "s -> " + expr(Base.UNIT, 2);
      case 4 -> "on Ping {m = " + field.name + "} -> " + body.get();
      default ->
          "on Ping %s as es -> List.iter (fun {m = %s} -> %s) es"
              .formatted(pick(List.of("last 2", "within 1s")), field.name, body.get());
    };
  }

  /** Passes a value through a field, beside others whose effects it must not be mistaken for. */
  private String throughRecord(Type type, Type other, int depth) {
    String value = expr(type, depth);
    return switch (random.nextInt(8)) {
      case 0 -> "field {z = " + expr(other, depth) + ", m = " + value + "}";
      case 1 -> "(put {a = 0, m = " + expr(other, depth) + "} " + value + ").m";
      case 2 ->
          "(swap {k = " + value + ", m = " + expr(type, depth) + "})." + pick(List.of("k", "m"));
      case 3 -> "field (drop (put {k = " + expr(other, depth) + "} " + value + "))";
      case 4 -> "send {run = (fun self -> self.m), m = " + value + "}";
      case 5 ->
          "(((stream "
              + value
              + " "
              + expr(new Arrow(type, type), depth)
              + ").later ()).later ()).now";
      case 6 -> "(pick {m = " + value + ", k = 0} (put {k = 1} " + expr(type, depth) + ")).m";
      default ->
          "match {m = Some "
              + value
              + "} with { | {m = Some x} -> x | _ -> "
              + expr(type, 0)
              + " }";
    };
  }

  private String definition(int depth) {
    Type type = pick(TYPES);
    Variable defined = new Variable("v" + names++, type);
    if (type instanceof Arrow arrow && chance(2)) {
      Variable parameter = new Variable("v" + names++, arrow.from);
      String base = within(parameter, () -> expr(arrow.to, depth - 1));
      scope.add(defined);
      String step = within(parameter, () -> expr(arrow.to, depth));
      this.defined.add(defined.name);
      return "let rec %s (%s : %s) : %s = tick (); if Random.bool () then %s else %s"
          .formatted(
              defined.name, parameter.name, written(arrow.from), written(arrow.to), base, step);
    }
    String value = expr(type, depth);
    scope.add(defined);
    return "let " + defined.name + " = " + value;
  }

  private String expr(Type type, int depth) {
    if (type.equals(proceeding) && chance(6)) {
      return "proceed";
    }
    List<Variable> fitting =
        scope.stream().filter(v -> v.type.equals(type) && type != Base.UNIT).toList();
    if (!fitting.isEmpty() && (depth <= 0 || chance(2))) {
      return pick(fitting).name;
    }
    List<Variable> callable =
        scope.stream().filter(v -> v.type instanceof Arrow a && a.to.equals(type)).toList();
    if (!callable.isEmpty() && depth >= 0 && chance(2)) {
      Variable function = pick(callable);
      return "(" + function.name + " " + expr(((Arrow) function.type).from, depth - 1) + ")";
    }
    return "("
        + (depth <= 0 || chance(3) ? introduction(type, depth - 1) : anyType(type, depth - 1))
        + ")";
  }

  /** Forms that can have any type. */
  private String anyType(Type type, int depth) {
    Type other = pick(TYPES);
    Supplier<String> same = () -> expr(type, depth);
    Supplier<String> endo = () -> expr(new Arrow(type, type), depth);
    int parameter = random.nextInt(PARAMETERS.size());
    return switch (random.nextInt(25)) {
      case 21, 22 ->
          pick(List.of("with ", "without "))
              + (chance(4) ? "$(" + expr(Base.FACT, depth) + ")" : atom())
              + " do "
              + same.get()
              + " done";
      case 23 -> "id " + same.get();
      case 24 -> chance(3) ? advice(0) + " in " + same.get() : same.get();
      case 18, 19, 20 -> throughRecord(type, other, depth);
      case 0, 1 -> expr(Base.UNIT, depth) + ";\n" + same.get();
      case 2 -> "if " + expr(Base.BOOL, depth) + " then " + same.get() + " else " + same.get();
      case 3, 4 -> local(type, depth);
      case 5 -> expr(new Arrow(other, type), depth) + " " + expr(other, depth);
      case 6 -> expr(other, depth) + " |> compose id " + expr(new Arrow(other, type), depth);
      case 7 -> pick(List.of("twice ", "repeat ")) + endo.get() + " " + same.get();
      case 8 -> "pick " + same.get() + " " + same.get();
      case 9 ->
          "open ("
              + (chance(2)
                  ? "Box " + same.get()
                  : "Thunk " + expr(new Arrow(Base.UNIT, type), depth))
              + ")";
      case 10 ->
          "List.fold (fun x f -> f x) " + same.get() + " [" + endo.get() + ", " + endo.get() + "]";
      case 11 -> unpack(type, other, depth);
      case 12, 13 ->
          "dlet ~p"
              + parameter
              + " = tick (); "
              + expr(PARAMETERS.get(parameter), depth)
              + " when "
              + pick(goals)
              + " in "
              + same.get();
      case 14 ->
          PARAMETERS.contains(type) ? "~p" + PARAMETERS.indexOf(type) : "~p2 (); " + same.get();
      default -> "\nadapt " + cases(type, depth);
    };
  }

  private String local(Type type, int depth) {
    String local = "%s in %s".formatted(definition(depth), expr(type, depth));
    scope.remove(scope.size() - 1);
    return local;
  }

  private String unpack(Type type, Type inner, int depth) {
    Variable item = new Variable("v" + names++, inner);
    String subject = "(Some " + expr(inner, depth) + ", 0)";
    return "match %s with { | (Some %s, _) -> %s | _ -> %s }"
        .formatted(subject, item.name, within(item, () -> expr(type, depth)), expr(type, 0));
  }

  private String introduction(Type type, int depth) {
    if (type instanceof Arrow arrow) {
      Variable parameter = new Variable("v" + names++, arrow.from);
      return "fun "
          + parameter.name
          + " -> tick (); "
          + within(parameter, () -> expr(arrow.to, depth + 1));
    }
    return switch ((Base) type) {
      case UNIT -> statement(depth);
      case BOOL ->
          depth > 0 && chance(2)
              ? expr(type, depth) + pick(List.of(" && ", " || ")) + expr(type, depth)
              : "Random.bool ()";
      case INT -> random.nextInt(3) + (chance(3) ? " + 1" : "");
      case FACT -> "fact " + atom();
      case JOB -> job(depth);
      case VARIATION -> variation(depth);
    };
  }

  private String statement(int depth) {
    Type other = pick(TYPES);
    return switch (random.nextInt(depth < 0 ? 6 : 14)) {
      case 13 -> "emit Ping (Wide " + expr(Base.INT, depth) + ")";
      case 0, 1, 2 -> "tell " + atom();
      case 3, 4 -> "retract " + atom();
      case 5 -> "retract " + pick(List.of("n(_)", "e(_, " + column() + ")"));
      case 6, 7 -> pick(List.of("tell", "retract")) + " $(" + expr(Base.FACT, depth) + ")";
      case 8, 9 -> "\n#(" + expr(Base.VARIATION, depth) + ", " + expr(Base.INT, depth) + ")";
      case 10 -> "perform " + expr(Base.JOB, depth);
      case 11 ->
          "feed (Sink " + expr(new Arrow(other, Base.UNIT), depth) + ") " + expr(other, depth);
      default -> "for " + guarded(" do ", Base.UNIT, depth) + " done";
    };
  }

  private String job(int depth) {
    return switch (random.nextInt(depth < 0 ? 1 : 4)) {
      case 0 -> "Idle";
      case 1 -> "Job " + expr(ACTION, depth);
      case 2 -> "Set " + expr(new Arrow(Base.INT, Base.UNIT), depth);
      default -> "Both (" + expr(Base.JOB, depth) + ", " + expr(Base.JOB, depth) + ")";
    };
  }

  private String variation(int depth) {
    Variable parameter = new Variable("v" + names++, Base.INT);
    return switch (random.nextInt(depth < 0 ? 1 : 4)) {
      case 0, 1 ->
          "variation " + parameter.name + " " + within(parameter, () -> cases(Base.UNIT, depth));
      case 2 -> expr(Base.VARIATION, depth) + " ++ " + expr(Base.VARIATION, depth);
      default -> "with_default " + expr(Base.VARIATION, depth) + " " + expr(ACTION, depth);
    };
  }

  private String cases(Type type, int depth) {
    Type outer = proceeding;
    proceeding = chance(2) ? type : null;
    String cases = someCases(type, depth);
    proceeding = outer;
    return cases;
  }

  private String someCases(Type type, int depth) {
    if (goals.size() > GOALS.size() && chance(3)) {
      List<String> split =
          pick(
              List.of(
                  List.of("cold", "temp(T), T >= 18.0"),
                  List.of("level(L), L < 2", "level(L), L >= " + column()),
                  List.of("dev(x)", "dev(y)"),
                  List.of("crowd", "not crowd")));
      return split.stream()
          .map(goal -> "| " + goal + " -> " + expr(type, depth))
          .collect(joining(" ", "{ ", " }"));
    }
    if (chance(4)) {
      String goal = pick(List.of("high", "pair", "n(" + column() + ")", "e(_, " + column() + ")"));
      String complement = chance(5) ? "n(" + column() + ")" : goal;
      return "{ | "
          + goal
          + " -> "
          + expr(type, depth)
          + " | not "
          + complement
          + " -> "
          + expr(type, depth)
          + " }";
    }
    String second = chance(2) ? " | " + guarded(" -> ", type, depth) : "";
    return "{ | "
        + guarded(" -> ", type, depth)
        + second
        + (chance(3) ? "" : " | _ -> " + expr(type, depth))
        + " }";
  }

  private String guarded(String separator, Type type, int depth) {
    if (chance(5)) {
      Variable bound = new Variable("v" + names++, Base.INT);
      String goal =
          pick(
              List.of(
                  (goals.size() > GOALS.size() && chance(2) ? "level(?" : "n(?") + bound.name + ")",
                  "e(" + column() + ", ?" + bound.name + ")"));
      return goal + separator + within(bound, () -> expr(type, depth));
    }
    String goal =
        chance(4)
            ? pick(List.of("n(", "not n(", "not reach(", "n(X), X < 0 + (")) + column() + ")"
            : pick(goals);
    return goal + separator + expr(type, depth);
  }

  private String atom() {
    return pick(List.of("a", "b", "n(" + column() + ")", "e(" + column() + ", " + column() + ")"));
  }

  private String column() {
    List<Variable> ints = scope.stream().filter(v -> v.type == Base.INT).toList();
    if (!ints.isEmpty() && !chance(4)) {
      String name = pick(ints).name;
      return chance(6) ? "$(" + name + pick(List.of(" + 1)", " - 1)", " * 1)")) : "$" + name;
    }
    return chance(5) ? "$(1 + " + random.nextInt(2) + ")" : Integer.toString(1 + random.nextInt(3));
  }

  private String within(Variable variable, Supplier<String> body) {
    scope.add(variable);
    String text = body.get();
    scope.remove(variable);
    return text;
  }

  private String some(String... options) {
    return Arrays.stream(options).filter(option -> chance(2)).collect(joining(" "));
  }

  private boolean chance(int oneIn) {
    return random.nextInt(oneIn) == 0;
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
