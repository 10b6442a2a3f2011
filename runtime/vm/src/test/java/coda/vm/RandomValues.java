package coda.vm;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/** Random pure expressions for a {@link RandomValueApp}, and the slips that make it unsafe. */
final class RandomValues {
  /** The type of a column. Each has few constants, so that values often collide. */
  @SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
  enum ValueType {
    STRING(List.of("\"a\"", "\"b\""), List.of("\"a\"", "\"b\"", "\"y\"", "\"z\"")),
    INT(
        List.of("0", "1", "2", "3"),
        List.of("-1", "0", "1", "2", "3", "4", "9", "9223372036854775807", "-9223372036854775807")),
    FLOAT(
        List.of("0.1", "0.5", "1.0", "1.5"),
        List.of("-0.5", "0.0", "0.1", "0.5", "0.6", "1.0", "1.1", "1.5", "2.0", "1.0e17"));

    /** The values that an app names. */
    final List<String> constants;

    /** The values that come from outside, some of which no app names. */
    final List<String> inputs;

    ValueType(List<String> constants, List<String> inputs) {
      this.constants = constants;
      this.inputs = inputs;
    }
  }

  record Variable(String name, ValueType type) {}

  /**
   * The variables at a place in the code, and the checks that can be written there. A check is code
   * that was safe at some earlier place. What has run since may have made it unsafe.
   */
  record Scope(List<Variable> variables, List<Function<Scope, String>> checks) {
    Scope() {
      this(new ArrayList<>(), new ArrayList<>());
    }

    Scope copy() {
      return new Scope(new ArrayList<>(variables), new ArrayList<>(checks));
    }
  }

  /** What the expressions need at the top of an app. */
  static final String PRELUDE =
      """
      type 'a side = Left of 'a | Right of 'a
      let pass x = x
      let rec after n x y = if n <= 0 then x else after (n - 1) y x
      """;

  /** Each has the value of its first operand, whatever the second is. */
  private static final List<String> DETOURS =
      List.of(
          "pass %1$s",
          "(fun x -> fun _ -> x) %1$s %2$s",
          "let get = (let x = %1$s in fun () -> x) in let x = %2$s in get ()",
          "let make x = fun () -> x in let one = make %1$s in let two = make %2$s in ignore (two ()); one ()",
          "let (_, x) = (%2$s, %1$s) in x",
          "let r = {x = %1$s, y = %2$s} in r.x",
          "let r = {{x = %2$s, y = %2$s} with x = %1$s} in r.x",
          "let r = modify({x = %1$s, y = %1$s}, y, %2$s) in r.x",
          "match Right %1$s with { | Left _ -> %2$s | Right x -> x }",
          "match [%1$s, %2$s] with { | x :: _ -> x | [] -> %2$s }",
          "Option.default %2$s (List.head (List.reverse [%2$s, %1$s]))",
          "Option.default %2$s (List.nth 1 (List.map pass ([%2$s] @ [%1$s])))",
          "Option.default %2$s (List.find (fun x -> x = %1$s) [%2$s, %1$s])",
          "List.fold (fun _ x -> x) %2$s [%2$s, %1$s]",
          "if %1$s = %2$s then %2$s else %1$s",
          "Math.max %1$s (Math.min %1$s %2$s)",
          "if Left %1$s < Right %2$s then %1$s else %2$s",
          "if [%2$s] >= [%2$s, %1$s] then %2$s else %1$s",
          "let (_, x) = Math.min (1, %2$s) (0, %1$s) in x",
          "after 2 %1$s %2$s");

  /** Each has the value of one of its operands. */
  private static final List<String> CHOICES =
      List.of(
          "Math.min %s %s",
          "Math.max %s %s",
          "if Random.bool () then %s else %s",
          "after (Random.int 3) %s %s",
          "if (%1$s, %2$s) <= (%2$s, %1$s) then %1$s else %2$s",
          "Option.default %1$s (List.head (List.sort [%1$s, %2$s]))",
          "Option.default %1$s (List.last (List.filter (fun _ -> Random.bool ()) [%1$s, %2$s]))");

  private final Random random;
  private final boolean careless;
  private int names;

  RandomValues(Random random) {
    this.random = random;
    this.careless = random.nextBoolean();
  }

  /** Returns whether to make a mistake here. Half of all apps make none on purpose. */
  boolean slip() {
    return careless && oneIn(8);
  }

  boolean oneIn(int times) {
    return random.nextInt(times) == 0;
  }

  <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  String either(String... options) {
    return pick(List.of(options));
  }

  /** Picks an option, most often one of the last. */
  <T> T recent(List<T> options) {
    int index = options.size() - 1;
    while (index > 0 && random.nextInt(5) < 2) {
      index--;
    }
    return options.get(index);
  }

  String fresh() {
    return "v" + names++;
  }

  String declare(Scope scope, ValueType type) {
    String name = fresh();
    scope.variables().add(new Variable(name, type));
    return name;
  }

  /** Returns a variable or a constant. */
  String simple(Scope scope, ValueType type) {
    List<Variable> variables = scope.variables().stream().filter(v -> v.type() == type).toList();
    return variables.isEmpty() || oneIn(5) ? pick(type.constants) : recent(variables).name();
  }

  /** Returns an expression that has the value of another, unless it slips. */
  String same(Scope scope, ValueType type, String value) {
    String other = simple(scope, type);
    if (oneIn(4)) {
      String detour = pick(DETOURS);
      return "(" + (slip() ? detour.formatted(other, value) : detour.formatted(value, other)) + ")";
    }
    return slip() ? other : value;
  }

  /** Returns an expression that may have a new value, and another one each time that it runs. */
  String computed(Scope scope, ValueType type) {
    String left = simple(scope, type);
    String right = simple(scope, type);
    if (oneIn(3)) {
      return "(" + pick(CHOICES).formatted(left, right) + ")";
    }
    String form =
        switch (type) {
          case STRING ->
              either("%s ^ \"\"", "\"${%s}\"", "String.slice 0 1 (%s ^ %s)", "any_string ()");
          case INT ->
              either(
                  "%s + 1",
                  "%s - 1",
                  "%s + %s",
                  "%s - %s",
                  "3 - %s",
                  "-%s",
                  "%s * 2",
                  "%s / 2",
                  "%s * %s",
                  "6 / %s",
                  "%s mod 3",
                  "%s + 9223372036854775805",
                  "%s - 9223372036854775807 - 1",
                  "(%s + 1) mod 3",
                  "Math.abs %s",
                  "Math.clamp 0 3 (%s + %s)",
                  "Math.clamp %s 2 %s",
                  "Random.int 4");
          case FLOAT ->
              either(
                  "%s + 0.5",
                  "%s - 0.1",
                  "%s + %s",
                  "%s - %s",
                  "%s + 0.5 - 0.5",
                  "%s * 0.0",
                  "-%s",
                  "%s / 3.0",
                  "Math.clamp 0.5 1.5 %s",
                  "float (Random.int 3)");
        };
    return "(" + form.formatted(left, right) + ")";
  }
}
