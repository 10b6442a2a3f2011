package coda.vm;

import java.util.List;
import java.util.Random;

/**
 * Random apps that nest pointcuts in pointcuts and in data, and pass one off at a type with more or
 * fewer {@code any}. Unlike a {@link RandomApp}, such an app may be ill-typed. If the compiler
 * accepts one that it should not, advice for ints gets a string, and the run crashes.
 */
final class RandomPointcuts {
  private static final String PREAMBLE =
      """
      type 'a box = Box of 'a
      type 'a aim = Aim of ('a, any) pointcut
      type 'a sink = Sink of ('a -> unit)
      let greet (s : string) = s ^ "!"
      """;

  /** A type as a chain of these around {@code int}. In each text, {@code %s} is what is inside. */
  private enum Layer {
    LIST("%s list", "[%s]"),
    OPTION("%s option", "Some %s"),
    TUPLE("(bool, %s)", "(true, %s)"),
    RECORD("{m : %s}", "{m = %s}"),
    BOX("%s box", "Box %s"),
    THUNK("(unit -> %s)", "fun () -> %s"),
    POINTCUT("(%s, any) pointcut", "pointcut %s"),
    AIM("%s aim", "Aim (pointcut %s)");

    private final String type;
    private final String value;

    Layer(String type, String value) {
      this.type = type;
      this.value = value;
    }

    boolean advises() {
      return this == POINTCUT || this == AIM;
    }
  }

  final String text;

  /** Whether a pointcut lies in another's type. */
  final boolean nests;

  /** An app whose extern takes a stack or an int, in these layers and then in a data type. */
  final String extern;

  /** Whether the extern takes only plain data. */
  final boolean plain;

  private final List<Layer> layers;

  /** How many layers the claimed type keeps. Beneath them is {@code any}, unless this is -1. */
  private final int kept;

  RandomPointcuts(Random random) {
    Layer[] all = Layer.values();
    layers =
        random
            .ints(1 + random.nextInt(4), 0, all.length + 5)
            .mapToObj(i -> i < all.length ? all[i] : Layer.POINTCUT)
            .toList();
    // `any` can be written only inside a pointcut.
    int depthOfAny = random.nextInt(3) == 0 ? layers.size() : random.nextInt(layers.size() + 1);
    kept = layers.subList(0, depthOfAny).contains(Layer.POINTCUT) ? depthOfAny : -1;
    nests = layers.stream().filter(Layer::advises).count() > 1;
    String leaf = random.nextBoolean() ? "int" : "stack";
    String held = type(0, false).replaceAll("\\bint\\b", leaf);
    extern = PREAMBLE + "type held = Held of " + held + "\nextern take : held -> unit";
    plain =
        leaf.equals("int")
            && layers.stream().noneMatch(layer -> layer.advises() || layer == Layer.THUNK);

    // The function f2 takes a value of the type beneath two layers, and uses all of it.
    StringBuilder app = new StringBuilder(PREAMBLE);
    for (int depth = layers.size(); depth > 0; depth--) {
      app.append("let f%d (x : %s) = %s\n".formatted(depth, type(depth, false), use(depth, false)));
    }
    String passed =
        switch (random.nextInt(3)) {
          case 0 -> "claim actual";
          case 1 -> "List.iter claim [actual]";
          default -> "match Sink claim with { | Sink f -> f actual }";
        };
    text =
        app
            + "let claim (x : %s) = %s\n".formatted(type(0, true), use(0, true))
            + "let actual : %s = %s\n".formatted(type(0, false), value(0, false))
            + "let main () = "
            + passed
            + "; "
            + calls()
            + "let _ = greet \"hi\" in ()";
  }

  private String calls() {
    StringBuilder calls = new StringBuilder();
    for (int depth = 1; depth <= layers.size(); depth++) {
      calls.append("f%d %s; ".formatted(depth, value(depth, false)));
    }
    return calls.toString();
  }

  private boolean isHole(int depth, boolean claimed) {
    return claimed && depth == kept;
  }

  private String type(int depth, boolean claimed) {
    if (isHole(depth, claimed)) {
      return "any";
    }
    return depth == layers.size()
        ? "int"
        : layers.get(depth).type.formatted(type(depth + 1, claimed));
  }

  /** A claimed pointcut for {@code any} is one for all functions, {@code greet} among them. */
  private String value(int depth, boolean claimed) {
    if (depth == layers.size()) {
      return "1";
    }
    Layer layer = layers.get(depth);
    String functions = isHole(depth + 1, claimed) ? "{greet, f%d}" : "{f%d}";
    return "("
        + layer.value.formatted(
            layer.advises() ? functions.formatted(depth + 1) : value(depth + 1, claimed))
        + ")";
  }

  /** Takes {@code x} apart, and puts advice on each pointcut in it. */
  private String use(int depth, boolean claimed) {
    if (isHole(depth, claimed)) {
      return "()";
    }
    if (depth == layers.size()) {
      return "(let _ = x + 1 in ())";
    }
    String inner = use(depth + 1, claimed);
    boolean canReplace = claimed && depth + 1 < kept && layers.get(kept - 1).advises();
    String advice =
        "(advice before p (x, _, _) = %s in ())"
            .formatted(canReplace ? value(depth + 1, true) : inner + "; x");
    return switch (layers.get(depth)) {
      case LIST -> "List.iter (fun x -> %s) x".formatted(inner);
      case OPTION -> "Option.iter (fun x -> %s) x".formatted(inner);
      case TUPLE -> "(let (_, x) = x in %s)".formatted(inner);
      case RECORD -> "(let x = x.m in %s)".formatted(inner);
      case BOX -> "match x with { | Box x -> %s }".formatted(inner);
      case THUNK -> "(let x = x () in %s)".formatted(inner);
      case POINTCUT -> "(let p = x in %s)".formatted(advice);
      case AIM -> "match x with { | Aim p -> %s }".formatted(advice);
    };
  }
}
