package coda.vm;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Writes random apps for one host, with time, regions, computed values, aggregates, outputs and
 * events that they send themselves. All that one instance writes share a few themes, so that their
 * parts meet often.
 */
final class RandomReactiveApp {
  static final String HOST =
      """
      volatile wet, dark, motion(a), motion(b), reading(_).
      oneof level(3..6).
      room(a). room(b). damp :- wet within 3s.
      output fan, pump, lamp(_), dial(_), shown(_).
      """;

  /**
   * Parts that belong together. In their text, {@code @G} is any goal, {@code @T} a duration or
   * none, {@code @S} any statement, and {@code @U} is {@code tell} or {@code retract}.
   *
   * @param atoms may have a duration and a {@code not}
   * @param tests are goals as they stand, for a rule or a promise
   * @param changes the host's facts that bear on it
   */
  private record Theme(
      List<String> atoms,
      List<String> tests,
      List<String> rules,
      List<String> statements,
      List<String> handlers,
      List<String> changes) {}

  private static final List<String> OUTPUTS = List.of("fan", "pump");

  private static final Theme FLAGS =
      new Theme(
          List.of("wet", "dark", "p", "q", "p", "damp"),
          List.of(),
          List.of(),
          List.of("@U p", "@U p", "@U q"),
          List.of("on @G -> @S", "on @G -> @S", "on @G -> @S", "every 2s -> @S"),
          List.of("wet", "dark"));

  private static final List<Theme> THEMES =
      List.of(
          new Theme(
              List.of("motion(a)", "motion(_)", "seen(a)", "seen(_)"),
              List.of(
                  "motion(R)@T, not seen(R)",
                  "seen(R), not motion(R)@T",
                  "room(R), not motion(R) for 2s",
                  "lamp(R), not motion(R)"),
              List.of("lamp(R) :- seen(R).", "lamp(R) :- room(R), motion(R)@T."),
              List.of("@U seen(a)", "(for motion(?m) do @U seen($m) done)"),
              List.of(
                  "on motion(?r)@T -> tell seen($r)",
                  "on seen(?r), not motion(?r)@T -> retract seen($r)",
                  "on room(?r), not motion(?r) for 2s -> @U seen($r); @S"),
              List.of("motion(a)", "motion(b)")),
          new Theme(
              List.of("level(3)", "n(_)", "n(4)"),
              List.of(
                  "level(L)@T, L > 3",
                  "level(L), not n(L)",
                  "n(N), not level(N)",
                  "n(N), N > 5",
                  "n(N), n(M), N < M",
                  "dial(D), D > 5"),
              List.of("dial(L) :- level(L), L > 3.", "dial(N) :- n(N)."),
              List.of("(for n(?m) do retract n($m) done)", "@U n(4)"),
              List.of(
                  "on level(?l)@T -> tell n($l)",
                  "on level(?l) -> @S",
                  "on level(?l), ?l > 3 -> tell n($(l + 1))",
                  "on n(?x), not level(?x) -> retract n($x)",
                  "on n(?x), @G -> if x > 5 then (retract n($x); tell n($(x - 1))) else @S"),
              List.of("level(3)", "level(4)", "level(5)", "level(6)")),
          new Theme(
              List.of("reading(_)", "kept(_)"),
              List.of(
                  "reading(V)@T, not kept(V)",
                  "kept(V), not reading(V)@T",
                  "reading(V)@T",
                  "shown(V), not reading(V)"),
              List.of("shown(V) :- reading(V)@T.", "shown(V) :- kept(V), not reading(V)."),
              List.of("@U q"),
              List.of(
                  "on reading(?v)@T -> tell kept($v)",
                  "on reading(?v)@T -> @S",
                  "every 3s -> for reading(?m) do @U kept($m) done",
                  "on kept(?v), not reading(?v)@T -> retract kept($v)",
                  "on kept(?v), @G -> retract kept($v); @S"),
              List.of("reading(1)", "reading(2)", "reading(3)", "reading(4)")),
          new Theme(
              List.of("seen(_)", "motion(a)"),
              List.of(
                  "C = count : { motion(_) }, C > 1",
                  "C = count : { seen(_) }, C = 1",
                  "C = count : { seen(_) }, D = count : { motion(_) }, C < D",
                  "dial(C), C > 1"),
              List.of("dial(C) :- C = count : { seen(_) }."),
              List.of("@U seen(a)", "@U seen(b)"),
              List.of(
                  "on motion(?r) -> tell seen($r)",
                  "on seen(?r), not motion(?r) -> retract seen($r)",
                  "on ?c = count : { motion(_) } -> @S",
                  "on ?c = count : { seen(_) } -> if c > 1 then @S else @S"),
              List.of("motion(a)", "motion(b)")),
          new Theme(
              List.of("q"),
              List.of(),
              List.of(),
              List.of(
                  "emit Ping {v = 1}",
                  "emit Pong {v = 0}",
                  "(emit Pong {v = 1}; emit Pong {v = 2})"),
              List.of(
                  "on Ping e -> @U p",
                  "on Ping e -> @S",
                  "on Pong e -> if e.v > 1 then @S else @U q",
                  "on Pong e -> adapt { | p -> retract p | _ -> tell p }"),
              List.of()));

  private final Random random;
  private final List<Theme> themes = new ArrayList<>(List.of(FLAGS));
  private final List<String> atoms;

  /** What the app that is being written can read of the other. */
  private String othersOutput;

  RandomReactiveApp(Random random) {
    this.random = random;
    themes.addAll(times(1 + random.nextInt(2), () -> pick(THEMES)));
    this.atoms = times(4, () -> pick(pick(themes).atoms));
  }

  /** Returns a fact of the host's envelope. */
  String change() {
    return pick(themes.stream().flatMap(theme -> theme.changes.stream()).toList());
  }

  /** Returns the first or the second app, with {@code %s} in the place of its promises. */
  String app(int number) {
    String output = OUTPUTS.get(number);
    othersOutput = OUTPUTS.get(1 - number);
    List<String> rules = new ArrayList<>(List.of(output + " :- " + condition() + "."));
    themes.stream()
        .filter(theme -> !theme.rules.isEmpty() && random.nextInt(3) == 0)
        .forEach(theme -> rules.add(expand(pick(theme.rules))));
    return """
        context {
          system wet, dark, damp, motion(string), room(string), reading(int), level(int), %s.
          output %s, lamp(string), dial(int), shown(int), kept(int).
          own p, q, seen(string), n(int), kept(int).
          %s
        %%s}
        event Ping = {v : int}
        event Pong = {v : int}
        let main () = %s
        %s
        """
        .formatted(
            othersOutput,
            output,
            String.join("\n  ", rules),
            random.nextInt(4) == 0 ? statement() : "()",
            String.join(
                "\n", times(2 + random.nextInt(4), () -> expand(pick(pick(themes).handlers)))));
  }

  /** Returns goals that might be promised of the first or the second app. */
  List<String> nevers(int number, int count) {
    othersOutput = OUTPUTS.get(1 - number);
    return times(count, () -> condition() + ", " + literal());
  }

  List<String> policies(int count) {
    List<String> outputs =
        List.of("fan", "pump", "fan, pump", "dial(D), D > 3", "lamp(a)", "fan for 2s");
    List<String> others =
        List.of(
            "wet",
            "not wet",
            "dark",
            "not dark",
            "not damp",
            "not fan",
            "not motion(a)",
            "motion(_)",
            "level(3)",
            "not reading(_)");
    return times(count, () -> pick(outputs) + ", " + pick(others));
  }

  private String condition() {
    List<String> tests = pick(themes).tests;
    return tests.isEmpty() || random.nextBoolean() ? goal() : expand(pick(tests));
  }

  private String goal() {
    return String.join(", ", times(1 + random.nextInt(2), this::literal));
  }

  private String literal() {
    return (random.nextInt(5) < 2 ? "not " : "")
        + (random.nextInt(8) == 0 ? othersOutput : pick(atoms) + timing());
  }

  private String timing() {
    return random.nextInt(3) > 0
        ? ""
        : pick(List.of(" for 2s", " for 4s", " within 2s", " within 4s"));
  }

  private String statement() {
    String first = expand(pick(pick(themes).statements));
    return switch (random.nextInt(6)) {
      case 0 -> "(" + first + "; " + statement() + ")";
      case 1 -> "adapt { | " + goal() + " -> " + first + " | _ -> " + statement() + " }";
      default -> "(" + first + ")";
    };
  }

  private String expand(String template) {
    List<String> pieces = List.of(template.split("@", -1));
    return pieces.get(0)
        + pieces.stream()
            .skip(1)
            .map(piece -> fill(piece.charAt(0)) + piece.substring(1))
            .collect(joining());
  }

  private String fill(char hole) {
    return switch (hole) {
      case 'G' -> goal();
      case 'T' -> timing();
      case 'S' -> statement();
      default -> random.nextInt(5) < 3 ? "tell" : "retract";
    };
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  private static <T> List<T> times(int count, Supplier<T> make) {
    return Stream.generate(make).limit(count).toList();
  }
}
