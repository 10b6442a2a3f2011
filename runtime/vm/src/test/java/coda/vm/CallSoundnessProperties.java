package coda.vm;

import static org.assertj.core.api.Assertions.assertThatCode;

import coda.analysis.Engine;
import coda.context.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/**
 * No function that is accepted fails in any real call. Each random app is run through some changes
 * of its host, and at each rest every accepted function is called with all arguments and given
 * facts of a small world.
 */
class CallSoundnessProperties {
  private static final int FUNCTIONS = 3;
  private static final int STEPS = 4;

  /** The host has a {@code plan} and a {@code trial} too, which the app does not see. */
  private static final String HOST =
      """
      volatile busy. oneof mode(day), mode(night).
      plan(pro). trial. staffed :- plan(pro), mode(day).
      """;

  private static final List<String> CHANGES = List.of("busy", "mode(day)", "mode(night)");

  /** Each is a literal or two, and then their opposite in a call that has one plan and one age. */
  private static final List<List<String>> TESTS =
      List.of(
          List.of("plan(free)", "plan(pro)"),
          List.of("plan(pro)", "not plan(pro)"),
          List.of("trial", "not trial"),
          List.of("trial", "plan(pro)"),
          List.of("age(A), A < 18", "age(B), B >= 18"),
          List.of("age(C), C <= $n", "age(D), D > $n"),
          List.of("user(_)", "not user(_)"),
          List.of("user(U), vip(U)", "not paid"),
          List.of("paid", "plan(free)"),
          List.of("busy", "not seen"),
          List.of("staffed", "mode(night)"),
          List.of("seen", "not seen"),
          List.of("not mark", "$n > 20"),
          List.of("not mark", "mark"));

  private static final List<String> UPDATES =
      List.of("", "", "tell mark; ", "retract seen; ", "tell seen; ", "retract mark; ");

  /** A part of the calls' envelope, and which calls it allows. */
  private record Bound(String clause, java.util.function.Predicate<Request> allows) {}

  private record Request(
      List<String> plans, List<Integer> ages, List<String> users, boolean trial) {
    Facts facts() {
      Facts facts = trial ? Facts.of("trial") : Facts.none();
      for (String plan : plans) {
        facts = facts.and("plan", plan);
      }
      for (int age : ages) {
        facts = facts.and("age", age);
      }
      for (String user : users) {
        facts = facts.and("user", user);
      }
      return facts;
    }
  }

  private static final List<Bound> BOUNDS =
      List.of(
          new Bound(
              "oneof plan(free), plan(pro).",
              call -> call.plans.size() == 1 && !call.plans.contains("team")),
          new Bound("oneof age(0..120).", call -> call.ages.size() == 1),
          new Bound("oneof user(_).", call -> call.users.size() == 1),
          new Bound(":- trial, plan(pro).", call -> !(call.trial && call.plans.contains("pro"))),
          new Bound(
              ":- not trial, plan(free).", call -> call.trial || !call.plans.contains("free")),
          new Bound(":- age(A), A < 18.", call -> call.ages.stream().allMatch(age -> age >= 18)));

  @Property(seed = "20", tries = 12)
  void noAcceptedFunctionFailsInAnyCall(@ForAll long seed, @ForAll Engine engine) {
    Random random = new Random(seed);
    List<Bound> bounds = BOUNDS.stream().filter(bound -> random.nextInt(3) > 0).toList();
    String text = app(random, bounds);
    Host host = Host.builder().source(new Source("host.dl", HOST)).engine(engine).build();
    App app = host.load(Coda.compile(new Source("app.coda", text)).orElseThrow());
    app.start();
    List<Call<Long, Long>> accepted = new ArrayList<>();
    for (int i = 0; i < FUNCTIONS; i++) {
      boolean isAccepted = true;
      try {
        accepted.add(app.prepare("f" + i, Long.class, Long.class));
      } catch (RejectedException rejected) {
        isAccepted = false;
      }
      Statistics.label("accepted")
          .collect(isAccepted)
          .coverage(
              coverage -> {
                coverage.check(true).percentage(p -> p > 20);
                coverage.check(false).percentage(p -> p > 20);
              });
    }
    List<Facts> requests =
        requests()
            .filter(call -> bounds.stream().allMatch(bound -> bound.allows.test(call)))
            .map(Request::facts)
            .toList();
    for (int step = 0; step < STEPS; step++) {
      for (Call<Long, Long> function : accepted) {
        for (Facts given : requests) {
          for (long argument : List.of(0L, 18L, 30L)) {
            assertThatCode(() -> function.call(argument, given))
                .as("%s%n%s with %s", text, argument, given)
                .doesNotThrowAnyException();
          }
        }
      }
      if (random.nextInt(4) == 0) {
        host.retract("busy");
      } else {
        host.tell(pick(CHANGES, random));
      }
    }
  }

  private static Stream<Request> requests() {
    Stream.Builder<Request> all = Stream.builder();
    for (List<String> plans :
        List.of(
            List.<String>of(),
            List.of("free"),
            List.of("pro"),
            List.of("team"),
            List.of("free", "pro"))) {
      for (List<Integer> ages :
          List.of(List.<Integer>of(), List.of(17), List.of(18), List.of(3, 40))) {
        for (List<String> users : List.of(List.<String>of(), List.of("ada"), List.of("bob"))) {
          all.add(new Request(plans, ages, users, false))
              .add(new Request(plans, ages, users, true));
        }
      }
    }
    return all.build();
  }

  private static String app(Random random, List<Bound> bounds) {
    StringBuilder text =
        new StringBuilder(
            """
        context {
          system busy, mode(string), staffed.
          given plan(string), age(int), user(string), trial.
          own seen, mark.
          vip(ada).
          paid :- plan(pro).  paid :- user(U), vip(U).
        """);
    bounds.forEach(bound -> text.append("  ").append(bound.clause).append('\n'));
    text.append("}\n");
    for (String goal : List.of("busy", "mode(night)")) {
      text.append("on " + goal + " -> " + pick(UPDATES, random) + "()\n");
    }
    for (int i = 0; i < FUNCTIONS; i++) {
      text.append("let f" + i + " (n : int) = " + body(random, 2) + "\n");
    }
    return text.toString();
  }

  private static String body(Random random, int depth) {
    if (depth == 0 || (depth == 1 && random.nextInt(3) > 0)) {
      return "n";
    }
    String cases =
        pick(TESTS, random).stream()
            .filter(goal -> random.nextInt(8) > 0)
            .map(goal -> " | " + goal + " -> " + body(random, depth - 1))
            .collect(Collectors.joining());
    return "("
        + pick(UPDATES, random)
        + "adapt {"
        + (cases.isEmpty() ? " | trial -> n" : cases)
        + " })";
  }

  private static <T> T pick(List<T> options, Random random) {
    return options.get(random.nextInt(options.size()));
  }
}
