package coda.vm;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import coda.context.DiagnosticException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** A random host with an envelope, for {@link RandomApp}s, and random changes to it. */
final class RandomHost {
  private static final List<String> TEMPERATURES =
      List.of("temp(-3)", "temp(11.5)", "temp(17.99)", "temp(18)", "temp(18.5)", "temp(40)");

  /** Some clauses, the facts that may be told within them, and those that may be retracted. */
  record Part(String text, List<String> told, List<String> retracted) {
    static Part fixed(String text) {
      return new Part(text, List.of(), List.of());
    }

    static Part oneOf(String text, List<String> members) {
      return new Part(text, members, List.of());
    }

    static Part any(String text, String... facts) {
      return new Part(text, List.of(facts), List.of(facts));
    }
  }

  private static final List<List<Part>> CHOICES =
      List.of(
          List.of(
              Part.fixed("dev(x)."),
              Part.any("dev(x). volatile dev(x), dev(y).", "dev(x)", "dev(y)"),
              Part.any(
                  "dev(y). volatile dev(x), dev(y). :- not dev(x), not dev(y).",
                  "dev(x)",
                  "dev(y)"),
              Part.oneOf("oneof dev(x), dev(y). dev(z) :- dev(x).", List.of("dev(x)", "dev(y)"))),
          List.of(
              Part.fixed("level(2)."),
              Part.oneOf("oneof level(0..4).", levels(0, 1, 2, 3, 4)),
              Part.oneOf("level(3). oneof level(_).", levels(-7, 1, 2, 3, 4, 6, 99)),
              Part.any("volatile level(1..3).", "level(1)", "level(2)", "level(3)"),
              Part.oneOf("oneof level(1..3). :- level(3), dev(y).", levels(1, 2, 3))),
          List.of(
              Part.fixed("temp(18)."),
              Part.oneOf("temp(20.5). oneof temp(_).", TEMPERATURES),
              Part.oneOf(
                  "oneof offline, temp(_).",
                  List.of("offline", "temp(18)", "temp(5.5)", "temp(30)")),
              Part.oneOf(
                  "oneof raw(10.0..20.0). temp(T) :- raw(T).",
                  List.of("raw(10)", "raw(17.5)", "raw(18)", "raw(19.25)"))),
          List.of(
              Part.fixed(""),
              Part.fixed("tag(k)."),
              Part.any("volatile tag(_).", "tag(k)", "tag(x)", "tag(zz)", "tag(a)")));

  private static final Part OUTSIDE =
      Part.any(
          "",
          "dev(x)",
          "dev(y)",
          "level(2)",
          "level(7)",
          "temp(18)",
          "temp(55)",
          "tag(k)",
          "offline");

  private final Random random;
  private final List<Part> parts;
  private final Part outside;
  final String text;

  RandomHost(Random random) {
    this(random, CHOICES, OUTSIDE);
  }

  /**
   * Takes one part from each list of choices. The changes of {@code outside} leave the envelope.
   */
  RandomHost(Random random, List<List<Part>> choices, Part outside) {
    this.random = random;
    this.outside = outside;
    this.parts = choices.stream().map(this::pick).toList();
    this.text = parts.stream().map(Part::text).collect(joining("\n"));
  }

  private static List<String> levels(int... values) {
    return Arrays.stream(values).mapToObj(value -> "level(" + value + ")").toList();
  }

  /**
   * Makes a change, which may leave the envelope only if that is allowed. One that breaks a
   * constraint is refused.
   */
  void change(Host host, boolean mayLeave) {
    Part part = (mayLeave && random.nextInt(3) == 0) ? outside : pick(parts);
    try {
      if (!part.retracted.isEmpty() && random.nextBoolean()) {
        host.retract(pick(part.retracted));
      } else if (!part.told.isEmpty()) {
        host.tell(pick(part.told));
      }
    } catch (DiagnosticException e) {
      assertThat(e.diagnostics().get(0).code()).isEqualTo("broken-constraint");
    }
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
