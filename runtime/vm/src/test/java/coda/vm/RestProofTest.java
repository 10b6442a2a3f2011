package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.context.Source;
import coda.vm.runtime.AppInstance;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** A proof of an app's rests starts from what the app and its host may really remember. */
class RestProofTest {
  private static final String LIGHT =
      """
      context { system motion(string), room(string).  never lit, not motion(a) within 4s. }
      on motion(a) -> tell lit
      on %s for 4s -> retract lit
      """;

  private final Host host =
      Host.builder()
          .source(
              new Source(
                  "host.dl",
                  """
                  volatile wet, motion(a).  room(a).
                  damp :- wet within 3s.
                  output fan, pump.
                  never fan, pump.
                  """))
          .build();

  @Test
  void anAtomMayBeOlderThanThePatternThatAReplacementWidens() {
    String narrow = LIGHT.formatted("not motion(a)");
    String wide = LIGHT.formatted("room(?r), not motion(?r)");
    App app = start("light", narrow);
    host.tell("motion(a)");
    host.retract("motion(a)");
    host.advance(Duration.ofSeconds(2));

    assertThat(host.verify(compile("light", wide)).failures()).isEmpty();
    assertThat(replacement(app, narrow).failures()).isEmpty();
    assertThat(replacement(app, wide).failures())
        .extracting(Failure::kind)
        .containsExactly(Failure.Kind.NEVER);
  }

  @Test
  void anAppMayStartAfterItsHostHasSeenSomething() {
    Program program =
        compile("dry", "context { system wet, damp.  never damp, not seen. }\non wet -> tell seen");

    assertThat(host.verify(program).failures())
        .extracting(Failure::kind)
        .containsExactly(Failure.Kind.NEVER);
  }

  @Test
  void anAppThatIsStoppedIsNotTakenToComeBackWithItsFacts() {
    String polite = "context { system %s.  output %s. }\non not %1$s -> tell %2$s";
    start("first", polite.formatted("pump", "fan"));

    assertThat(host.verify(compile("second", polite.formatted("fan", "pump"))).failures())
        .isEmpty();
  }

  private App start(String name, String text) {
    App app = host.load(compile(name, text));
    app.start();
    return app;
  }

  private Verdict replacement(App app, String text) {
    AppInstance old = Internals.instance(app);
    return Internals.runtime(host)
        .verify(old.successor(Internals.definition(compile("light", text)), old.facts()));
  }

  private static Program compile(String name, String text) {
    return Coda.compile(new Source(name + ".coda", text)).orElseThrow();
  }
}
