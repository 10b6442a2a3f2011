package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.support.DeepStack;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/**
 * A parameter has the value that a plain model of its cases gives, in each state of the host. An
 * app is viable exactly if it has a label for the value in every state.
 */
class HostParameterProperties {
  private static final List<String> WORDS = List.of("a", "b", "c");
  private static final String WORLD =
      "oneof mode(a), mode(b), mode(c). volatile wifi. next(a, c). next(a, b). next(b, a).\n";

  private record State(String mode, boolean wifi) {}

  /** A {@code dlet} without its full stop, and the value that it gives where it holds. */
  private record Case(String text, Function<State, Optional<String>> value) {}

  @Property(seed = "20", tries = 40)
  void theVerdictAndTheValuesAreThoseOfTheModel(@ForAll Random random) {
    boolean viable = DeepStack.call(() -> check(random));
    Statistics.collect(viable);
    Statistics.coverage(
        c -> {
          c.check(true).percentage(p -> p > 20);
          c.check(false).percentage(p -> p > 20);
        });
  }

  private static boolean check(Random random) {
    List<Case> ofHost =
        Stream.generate(() -> anyCase(random)).limit(1 + random.nextInt(4)).toList();
    List<Case> ofApp =
        Stream.generate(() -> constant(random, "wifi", State::wifi))
            .limit(random.nextInt(2))
            .toList();
    List<String> labelled = WORDS.stream().filter(word -> random.nextInt(6) > 0).toList();
    String hostText =
        WORLD + ofHost.stream().map(each -> each.text + ".\n").collect(Collectors.joining());
    String appText =
        "context { system wifi, ~p : string. label(z). "
            + labelled.stream().map(word -> "label(" + word + "). ").collect(Collectors.joining())
            + "}\n"
            + ofApp.stream().map(each -> each.text + "\n").collect(Collectors.joining())
            + "let main () = let p = ~p in adapt { | label($p) -> tell got($p) }";
    Program program = Coda.compile(new Source("app.coda", appText)).orElseThrow();
    Host host = Host.builder().source(new Source("host.dl", hostText)).build();
    boolean viable = host.verify(program).isViable();

    boolean safe = true;
    for (int i = 0; i < 2 * WORDS.size(); i++) {
      State state = new State(WORDS.get(i / 2), i % 2 == 1);
      Optional<String> expected =
          Stream.concat(ofHost.stream(), ofApp.stream())
              .flatMap(each -> each.value.apply(state).stream())
              .reduce((earlier, later) -> later)
              .filter(labelled::contains);
      assertThat(run(host, program, state))
          .as("%s%s%n%s", hostText, appText, state)
          .isEqualTo(expected);
      safe &= expected.isPresent();
    }
    assertThat(viable).as(hostText + appText).isEqualTo(safe);
    return viable;
  }

  /** Returns the value that the app got, unless it failed to adapt. */
  private static Optional<String> run(Host host, Program program, State state) {
    host.tell("mode(" + state.mode + ")");
    host.change(state.wifi ? List.of() : List.of("wifi"), state.wifi ? List.of("wifi") : List.of());
    try (App app = host.loadUnverified(program)) {
      app.start();
      return WORDS.stream().filter(word -> app.query("got(" + word + ")").holds()).findFirst();
    } catch (RunException e) {
      assertThat(e.diagnostic().code()).isEqualTo("no-case");
      return Optional.empty();
    }
  }

  private static Case anyCase(Random random) {
    String mode = WORDS.get(random.nextInt(WORDS.size()));
    return switch (random.nextInt(7)) {
      case 0 -> constant(random, "true", state -> true);
      case 1 -> constant(random, "wifi", State::wifi);
      case 2 -> constant(random, "not wifi", state -> !state.wifi);
      case 3 -> constant(random, "mode(" + mode + ")", state -> state.mode.equals(mode));
      case 4 -> constant(random, "not mode(" + mode + ")", state -> !state.mode.equals(mode));
      case 5 ->
          new Case(
              "dlet ~p = M when mode(M), not wifi",
              state -> Optional.of(state.mode).filter(any -> !state.wifi));
      default ->
          new Case(
              "dlet ~p = N when mode(M), next(M, N)",
              state -> Optional.ofNullable(Map.of("a", "b", "b", "a").get(state.mode)));
    };
  }

  private static Case constant(
      Random random, String goal, java.util.function.Predicate<State> holds) {
    String word = WORDS.get(random.nextInt(WORDS.size()));
    return new Case(
        "dlet ~p = \"" + word + "\" when " + goal,
        state -> Optional.of(word).filter(any -> holds.test(state)));
  }
}
