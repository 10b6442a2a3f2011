package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.support.DeepStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/**
 * An app with literals over time that is accepted never fails in the real runtime, with real
 * durations.
 */
class TimeSoundnessProperties {
  private static final String HOST =
      """
      volatile wet, motion(a), motion(b).
      oneof level(0..9), offline.
      room(a). room(b). door(front).
      damp :- wet within 3s.
      """;

  private static final List<String> ATOMS =
      List.of(
          "wet",
          "damp",
          "lit",
          "motion(a)",
          "motion(_)",
          "motion($r)",
          "level(_)",
          "level(3)",
          "door(front)",
          "door(_)",
          "seen($r)",
          "busy");
  private static final List<String> CHANGES =
      List.of("wet", "motion(a)", "motion(b)", "level(3)", "level(4)", "level(7)", "offline");

  /** These leave the envelope, so the app is verified again with what it remembers. */
  private static final List<String> SURPRISES = List.of("door(front)", "motion(c)", "room(c)");

  @Property(seed = "16", tries = 150)
  void anAcceptedAppNeverFails(@ForAll long seed) {
    Random random = new Random(seed);
    String text = app(random);
    List<String> errors = new ArrayList<>();
    Host host =
        Host.builder()
            .source(new Source("host.dl", HOST))
            .onError((app, error) -> errors.add(error.diagnostic().code()))
            .onWarning((app, warning) -> {})
            .build();
    Program program = Coda.compile(new Source("app.coda", text)).orElseThrow();
    boolean accepted = DeepStack.call(() -> run(host, program, random));
    assertThat(errors).as(text).doesNotContain("no-case", "invariant");
    Statistics.label("accepted")
        .collect(accepted)
        .coverage(c -> c.check(true).percentage(p -> p > 15));
  }

  private static boolean run(Host host, Program program, Random random) {
    try (App app = host.load(program)) {
      app.start();
      for (int step = 0; step < 40; step++) {
        String fact = pick(random, step > 20 && random.nextInt(8) == 0 ? SURPRISES : CHANGES);
        if (random.nextInt(3) == 0) {
          host.advance(Duration.ofMillis(500L * (1 + random.nextInt(10))));
        } else if (fact.startsWith("level") || fact.equals("offline") || random.nextBoolean()) {
          host.tell(fact);
        } else {
          host.retract(fact);
        }
      }
      return true;
    } catch (RejectedException e) {
      return false;
    }
  }

  /** The cases of a dispatch are about one atom, so that they often come near to covering it. */
  private static String app(Random random) {
    String atom = pick(random, ATOMS);
    StringBuilder cases = new StringBuilder();
    for (int i = 2 + random.nextInt(3); i > 0; i--) {
      cases
          .append("| ")
          .append(literal(random, atom))
          .append(" -> ")
          .append(
              pick(
                  random,
                  List.of("()", "tell lit", "retract lit", "tell seen($r)", "retract seen($r)")))
          .append(' ');
    }
    return """
        context {
          system wet, damp, motion(string), level(int), room(string), door(string).
          own lit, seen(string).
          busy :- level(L) %s 2s, L > 3.
        }
        let check r = adapt { %s}
        every 1s -> for room(?r) do check r done
        on motion(?r) %s -> adapt { | room($r) -> check r | %s -> () }
        on %s -> %s lit
        """
        .formatted(
            pick(random, List.of("for", "within")),
            cases,
            timing(random),
            pick(random, List.of("_", "_", "not room($r)")),
            literal(random, pick(random, List.of("wet", "motion(_)"))),
            pick(random, List.of("tell", "retract")));
  }

  private static String literal(Random random, String atom) {
    return pick(random, List.of("", "not "))
        + atom
        + (random.nextInt(3) == 0 ? "" : " " + timing(random));
  }

  private static String timing(Random random) {
    return pick(random, List.of("for", "within", "within"))
        + " "
        + pick(random, List.of("2s", "4s"));
  }

  private static String pick(Random random, List<String> options) {
    return options.get(random.nextInt(options.size()));
  }
}
