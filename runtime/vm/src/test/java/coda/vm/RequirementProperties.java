package coda.vm;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** Reads the printed condition as a user would, and verifies hosts on both sides of it. */
class RequirementProperties {
  private static final List<String> FACTS =
      List.of(
          "device(radio)",
          "device(camera)",
          "device(pen)",
          "decoder(zbar)",
          "wired",
          "battery(5)",
          "battery(20)",
          "battery(35)",
          "battery(70)");
  private static final List<String> LITERALS =
      List.of(
          "device(radio)",
          "device(camera)",
          "not device(camera)",
          "device(_)",
          "decoder(_)",
          "wired",
          "not wired",
          "low",
          "not low",
          "battery(B), B > 50",
          "battery(20)",
          "a",
          "not a");

  @Property(seed = "8", tries = 200)
  void aHostIsViableExactlyIfItMeetsTheConditionAndTheRemedyIsSmallest(@ForAll Random random) {
    String text =
        "context { system device(string), decoder(string), wired, battery(int). low :- battery(L), L <= 20. }\n"
            + "let main () = adapt { | %s -> tell a | _ -> () }; %s\nevery 1s -> %s"
                .formatted(goal(random), dispatch(random), dispatch(random));
    Program program = Coda.compile(new Source("app.coda", text)).orElseThrow();
    String condition = Host.builder().build().requirement(program);
    assertThat(condition).doesNotContain("sufficient");
    for (int i = 0; i < 6; i++) {
      Set<String> facts =
          FACTS.stream().filter(fact -> random.nextInt(3) == 0).collect(Collectors.toSet());
      Host host = hostWith(facts);
      boolean viable = host.verify(program).isViable();
      assertThat(meets(host, condition)).as("%s\n%s%s", text, condition, facts).isEqualTo(viable);
      if (!viable
          && !condition.contains("no host")
          && !condition.contains("[")
          && !condition.contains(" a ")) {
        checkRemedy(program, facts, host.remedies(program), condition);
      }
      Statistics.collect(viable);
    }
    Statistics.coverage(
        c -> List.of(true, false).forEach(side -> c.check(side).percentage(p -> p > 20)));
  }

  /** Takes the first alternative of each line. No set of fewer facts may do. */
  private static void checkRemedy(
      Program program, Set<String> facts, String remedies, String condition) {
    List<String> changes =
        remedies
            .split("the smallest change")[1]
            .lines()
            .skip(1)
            .flatMap(line -> Stream.of(line.substring(4).split(", or ")[0].split(" and ")))
            .toList();
    Set<String> changed = new HashSet<>(facts);
    for (String change : changes) {
      changed.removeIf(fact -> fact.startsWith(change.replace("remove ", "")));
      changed.addAll(change.startsWith("add ") ? List.of(change.substring(4)) : List.of());
    }
    assertThat(hostWith(changed).verify(program).isViable()).as(remedies).isTrue();
    for (String fact : changes.size() > 1 ? FACTS : List.<String>of()) {
      Set<String> flipped = new HashSet<>(facts);
      if (!flipped.remove(fact)) {
        flipped.add(fact);
      }
      assertThat(meets(hostWith(flipped), condition)).as(remedies).isFalse();
    }
  }

  private static Host hostWith(Set<String> facts) {
    return Host.builder()
        .source(new Source("host.dl", facts.stream().map(fact -> fact + ".").collect(joining(" "))))
        .build();
  }

  private static boolean meets(Host host, String condition) {
    return !condition.contains("no host")
        && condition
            .lines()
            .filter(line -> line.startsWith("  - "))
            .allMatch(
                line ->
                    outsideBrackets(line.substring(4), ", or |, | or ")
                        .anyMatch(
                            option ->
                                outsideBrackets(option, " and ")
                                    .allMatch(demand -> has(host, demand))));
  }

  private static Stream<String> outsideBrackets(String text, String separator) {
    return Stream.of(text.split("(" + separator + ")(?![^\\[]*\\])"));
  }

  private static boolean has(Host host, String demand) {
    String[] parts = demand.replaceFirst("^(no|an?) ", "").split(" \\[|\\]");
    String atom =
        (parts[0].contains("(") || parts[0].equals("wired")) ? parts[0] : parts[0] + "(_)";
    boolean present =
        Stream.of(parts.length == 1 ? new String[] {"true"} : parts[1].split(" or "))
            .anyMatch(test -> host.query(atom + ", " + test).holds());
    return present != demand.startsWith("no ");
  }

  private static String dispatch(Random random) {
    return Stream.generate(
            () ->
                "| "
                    + goal(random)
                    + List.of(" -> ()", " -> tell a", " -> retract a").get(random.nextInt(3)))
        .limit(2 + random.nextInt(3))
        .collect(joining(" ", "adapt { ", " }"));
  }

  private static String goal(Random random) {
    return Stream.generate(() -> LITERALS.get(random.nextInt(LITERALS.size())))
        .limit(1 + random.nextInt(2))
        .distinct()
        .collect(joining(", "));
  }
}
