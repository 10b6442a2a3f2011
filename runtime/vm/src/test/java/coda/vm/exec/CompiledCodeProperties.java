package coda.vm.exec;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.vm.Coda;
import coda.vm.Host;
import coda.vm.Program;
import coda.vm.RunException;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Compiled code against the interpreter: random programs print the same, and fail at the same
 * place.
 */
class CompiledCodeProperties {
  private static final String PRELUDE =
      """
      context { lit(1). lit(2). }
      type 'a box = Empty | Full of 'a
      let say x = print "${show x} "; x
      let pick c a b = if c then a else b
      let adder a = print "!"; fun b -> a + b + 0
      let bump r = {r with x = r.x + 1}
      let size x = typecase x with { | int -> x | float -> if x > 0.5 then 1 else 0 | _ -> 7 }
      let rec repeat k f x = if k = 0 then x else repeat (k - 1) f (f x)
      let rec even k = if k = 0 then true else odd (k - 1) and odd k = if k = 0 then false else even (k - 1)
      """;

  private static final List<String> INTS =
      List.of(
          "(I + I)",
          "(I - I)",
          "(I * I)",
          "(I / I)",
          "(I mod 7)",
          "(-I)",
          "(say I)",
          "(size I)",
          "(size F)",
          "(size B)",
          "(pick B I I)",
          "(adder I (say I))",
          "((pick B I) I)",
          "(if B then I else I)",
          "(if B then I else if B then I else I)",
          "(let n = I in I)",
          "(let x = F in I)",
          "(let b = B in I)",
          "(let (m, n) = (I, I) in I)",
          "(match I with { | 0 -> I | 1 -> I | m -> I })",
          "(match [I, I] with { | [] -> I | [1, m] -> I | n :: _ -> I })",
          "(match pick B Empty (Full I) with { | Empty -> I | Full m -> I })",
          "(match (F, B) with { | (0.5, _) -> I | (x, true) -> I | _ -> I })",
          "(bump {x = I, a = F}).x",
          "(let {x = n} = bump {x = I} in I)",
          "{{a = I} with z = I}.a",
          "(repeat 3 (fun n -> I) I)",
          "(List.length (I :: [I]))",
          "(let rec go k n = if k = 0 then n else go (k - 1) I in go 3 I)",
          "(let rec go k = if k = 0 then I else k + go (k - 1) in go 3)",
          "(adapt { | lit(3) -> I | lit(?m), ?m > $n -> I | lit(1) -> I })",
          "(with lit(3) do I done)",
          "(dlet ~p = I in I + ~p)",
          "~p",
          "(G I I F B)",
          "(G I I F B)");

  private static final List<String> FLOATS =
      List.of(
          "(F + F)",
          "(F - F)",
          "(F * F)",
          "(F / F)",
          "(-F)",
          "(say F)",
          "(pick B F F)",
          "(if B then F else F)",
          "(repeat 2 (fun x -> F) F)",
          "(let n = I in F)");

  private static final List<String> BOOLS =
      List.of(
          "(I < I)",
          "(I <= I)",
          "(I = I)",
          "(I <> I)",
          "(F > F)",
          "(F >= F)",
          "(F = F)",
          "(B < B)",
          "((I, F) < (I, F))",
          "(B && B)",
          "(B || B)",
          "(even 5)",
          "(pick B B B)",
          "(say B)");

  /** An int, a float, a bool or an earlier function. */
  private static final Pattern HOLE = Pattern.compile("\\b[IFBG]\\b");

  private Random random;
  private int functions;

  @Property(seed = "21", tries = 25)
  void meansWhatTheTreeMeans(@ForAll long seed) {
    random = new Random(seed);
    StringBuilder app = new StringBuilder(PRELUDE);
    for (functions = 0; functions < 3; functions++) {
      app.append(
          "let g%d (n : int) (m : int) (x : float) (b : bool) = %s\n"
              .formatted(functions, expression('I', 3)));
    }
    app.append("let main () = dlet ~p = 5 in\n");
    for (int i = 0; i < 6; i++) {
      app.append("println (show (g%d %d 3 1.5 %b));\n".formatted(i % 3, random.nextInt(5), i < 3));
    }
    Program program = compile(app + "()");
    assertThat(run(program, true)).as("%s", app).isEqualTo(run(program, false));
  }

  /** Each is hot before its callee, or the type of its argument, changes. */
  @Example
  void guessesMayBeWrong() {
    String app =
        """
        let main () =
          println (show (repeat 50000 (fun n -> n + 1) 0));
          println (show (repeat 50000 (fun x -> x + 0.5) 0.0));
          println (show (repeat 50000 (pick true "a") "b"));
          println (show (even 1000001))
        """;
    assertThat(run(compile(PRELUDE + app), false)).isEqualTo("50000\n25000.0\n\"a\"\nfalse\n");
  }

  @Example
  void largeFunctionsStayInterpreted() {
    String app =
        "let large n = %s n\nlet small n = large n + 1\nlet main () = println (show (small 1))";
    assertThat(run(compile(app.formatted("ignore (n + 1); ".repeat(1000))), true)).isEqualTo("2\n");
  }

  private String expression(char type, int depth) {
    if (depth == 0 || random.nextInt(8) == 0) {
      return switch (type) {
        case 'I' ->
            random.nextInt(60) == 0
                ? "9223372036854775807"
                : any(List.of("n", "m", "n", "1", "2", "300"));
        case 'F' -> any(List.of("x", "x", "0.5", "2.0"));
        default -> any(List.of("b", "true", "false"));
      };
    }
    String template = any(type == 'I' ? INTS : type == 'F' ? FLOATS : BOOLS);
    if (functions == 0 && template.contains("G")) {
      return expression(type, depth);
    }
    return HOLE.matcher(template)
        .replaceAll(
            hole ->
                hole.group().equals("G")
                    ? "g" + random.nextInt(functions)
                    : Matcher.quoteReplacement(expression(hole.group().charAt(0), depth - 1)));
  }

  private String any(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static Program compile(String app) {
    return Coda.compile(new Source("app.coda", app)).orElseThrow();
  }

  private static String run(Program program, boolean bornHot) {
    StringBuilder printed = new StringBuilder();
    boolean before = Routine.bornHot;
    Routine.bornHot = bornHot;
    try {
      Host.builder().output(printed).build().load(program).start();
    } catch (RunException e) {
      assertThat(e.getMessage()).doesNotContain("internal");
      printed.append(e.getMessage());
    } finally {
      Routine.bornHot = before;
    }
    return printed.toString();
  }
}
