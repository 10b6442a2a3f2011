package coda.bench;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * An app and a host with a great many states. Each is viable; a broken one fails in very few of
 * them.
 */
record VerificationWorkload(String name, String app, String host) {
  /** Settings of two values, each flipped by a timer: 2^n contexts. */
  static VerificationWorkload settings(int n, boolean broken) {
    return new VerificationWorkload(
        "settings " + n,
        "context {\n"
            + each(n, i -> "low(" + i + ").\n")
            + "set(I) :- low(I).\nset(I) :- high(I).\nready :- true"
            + each(n, i -> ", set(" + i + ")")
            + ".\n}\n"
            + each(
                n,
                i ->
                    "every 1s -> adapt { | low(#) -> retract low(#); tell high(#) | high(#) -> retract high(#); tell low(#) }\n"
                        .replace("#", "" + i))
            + "every 1s -> adapt { | ready"
            + (broken ? ", low(_)" : "")
            + " -> () }\n",
        "");
  }

  /** The viable {@link #settings} in Promela, for SPIN. */
  static String settingsForSpin(int n) {
    return each(n, i -> "bit low# = 1; bit high#;\n".replace("#", "" + i))
        + "active proctype app() {\n  do\n"
        + each(n, i -> "  :: d_step { low# = !low#; high# = !high# }\n".replace("#", "" + i))
        + "  :: d_step { assert(true"
        + each(n, i -> " && low" + i + " != high" + i)
        + ") }\n  od\n}\n";
  }

  /** n/2 jobs that move round n workers: n choose n/2 contexts. */
  static VerificationWorkload pool(int n, boolean broken) {
    return new VerificationWorkload(
        "pool " + n,
        "context {\n"
            + each(n, i -> "worker(" + i + ").\n")
            + each(n / 2, i -> "busy(" + i + ").\n")
            + "idle(W) :- worker(W), not busy(W).\n}\n"
            + each(
                n,
                i ->
                    "every 1s -> adapt { | busy(%1$d), idle(%2$d) -> retract busy(%1$d); tell busy(%2$d) | _ -> () }\n"
                        .formatted(i, (i + 1) % n))
            + "every 1s -> adapt { | busy(W), W < "
            + (n / 2 + (broken ? 0 : 1))
            + ", idle(_) -> () }\n",
        "");
  }

  /**
   * n stages of two links, at most one of them down: 3^n states of the host, under a recursive
   * rule.
   */
  static VerificationWorkload failover(int n, boolean broken) {
    return new VerificationWorkload(
        "failover " + n,
        "context { system link(int, string). reach(0). reach(J) :- reach(I), link(I, _), J = I + 1. }\nevery 1s -> adapt { | reach("
            + n
            + ") -> () }\n",
        each(n, i -> "link(#, a). volatile link(#, a).\n".replace("#", "" + i))
            + each(n, i -> "link(#, b). volatile link(#, b).\n".replace("#", "" + i))
            + each(
                n,
                i ->
                    (broken && i == n / 2)
                        ? ""
                        : ":- not link(#, a), not link(#, b).\n".replace("#", "" + i)));
  }

  /** Returns a phone for the museum guide, with some of its features, of which some may change. */
  static String phone(Random random) {
    StringBuilder text =
        new StringBuilder(
            "battery(%d). noise(%d). age(%d).\noneof battery(0..100).\noneof noise(_).\noneof orientation(portrait), orientation(landscape).\n"
                .formatted(random.nextInt(101), 30 + random.nextInt(60), 5 + random.nextInt(80)));
    for (String fact :
        "device(bluetooth) device(irda) camera(back) qr_decoder(zbar) screen(large) screen_quality(hd) codec(\"H.264\") image_format(png) headphones(plugged) speech_synthesizer(on) ticked(speech) ticked(qr_code)"
            .split(" ")) {
      text.append(
          List.of("", fact + ".\n", fact + ". volatile " + fact + ".\n").get(random.nextInt(3)));
    }
    return text.toString();
  }

  static String each(int count, IntFunction<String> text) {
    return IntStream.range(0, count).mapToObj(text).collect(joining());
  }
}
