package coda.analysis.verify;

import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Failure;
import coda.analysis.verify.GroundSystem.Goal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/**
 * The verifier finds just the breaches and the endless settling that {@link PlainRestSearch} finds.
 */
class RestProperties {
  private static final int MAX_STATES = 1_500;

  @Property(seed = "17", tries = 50)
  void theVerdictIsThatOfThePlainExplorer(@ForAll Random random) {
    for (int i = Integer.getInteger("coda.repeat", 1); i > 0; i--) {
      compare(random, random.nextBoolean());
    }
  }

  private static void compare(Random random, boolean isTogether) {
    RandomGroundSystem system = new RandomGroundSystem(random, isTogether);
    PlainRestSearch explorer = new PlainRestSearch(system.host, system.apps, isTogether);
    if (!explorer.explore(MAX_STATES)) {
      compare(random, isTogether);
      return;
    }
    Map<Goal, Long> breaches = new HashMap<>();
    system.candidates.forEach(
        goal ->
            breaches.put(
                goal, explorer.rests.stream().filter(rest -> rest.hasAnswer(goal)).count()));
    List<Goal> promises = closeCalls(system.candidates, breaches);
    String host = system.host.text(isTogether ? promises : List.of());
    List<String> apps =
        system.apps.stream().map(app -> app.text(isTogether ? List.of() : promises)).toList();
    String source = host + String.join("\n", apps);

    List<Failure> failures;
    try {
      failures =
          isTogether
              ? Verdicts.together(apps, host)
              : Verdicts.strict(apps.get(0), host).failures();
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(source, e);
    }

    List<String> found = failures.stream().map(RestProperties::describe).toList();
    List<String> expected =
        Stream.concat(
                promises.stream()
                    .filter(goal -> breaches.get(goal) > 0)
                    .map(goal -> "never " + goal + "."),
                Stream.of("CYCLE").filter(cycle -> explorer.mayNotSettle))
            .toList();
    if (explorer.mayNotSettle) {
      // A slice that leaves out the cycle has rests that the whole never comes to.
      assertThat(found).as(source).containsAll(expected);
    } else {
      assertThat(found).as(source).containsExactlyInAnyOrderElementsOf(expected);
    }
    Statistics.label("may not settle")
        .collect(explorer.mayNotSettle)
        .coverage(coverage -> coverage.check(true).percentage(p -> p > 1));
  }

  /** Picks two goals that never hold, and the two that hold at the fewest rests. */
  private static List<Goal> closeCalls(List<Goal> goals, Map<Goal, Long> breaches) {
    return Stream.concat(
            goals.stream()
                .distinct()
                .filter(goal -> breaches.get(goal) == 0 && !repeatsAnAtom(goal))
                .limit(2),
            goals.stream()
                .distinct()
                .filter(goal -> breaches.get(goal) > 0)
                .sorted(Comparator.comparing(breaches::get))
                .limit(2))
        .toList();
  }

  private static boolean repeatsAnAtom(Goal goal) {
    return goal.literals().stream()
            .map(each -> List.of(each.atom(), each.timing()))
            .distinct()
            .count()
        < goal.literals().size();
  }

  /** A broken promise is known by its line. */
  private static String describe(Failure failure) {
    return switch (failure.kind()) {
      case NEVER, POLICY ->
          failure.span().source().text().lines().toList().get(failure.span().line() - 1).strip();
      case CYCLE -> "CYCLE";
      default -> failure.render();
    };
  }
}
