package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Engine;
import coda.analysis.Verdict;
import coda.context.Source;
import coda.context.syntax.Goal;
import coda.support.DeepStack;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** Random apps with handlers, invariants and computed values, on random hosts that change. */
class EnvelopeProperties {
  private static final int FUEL = 100;

  /**
   * One app on one host, and the places where its runs have failed to adapt or broken an invariant.
   */
  private static final class World {
    final Random random;
    final RandomHost device;
    final String text;
    final Program program;
    final Set<String> failed = new TreeSet<>();
    int fuel;

    World(long seed) {
      this.random = new Random(seed);
      this.device = new RandomHost(random);
      this.text = new RandomApp(random, true).text;
      this.program = Coda.compile(new Source("app.coda", text)).orElseThrow();
    }

    Host host(Engine engine) {
      return Host.builder()
          .source(new Source("host.dl", device.text))
          .engine(engine)
          .random(random)
          .onError((app, error) -> note(error))
          .extern(
              "tick",
              "unit -> unit",
              arguments -> {
                if (--fuel < 0) {
                  throw new IllegalStateException("out of fuel");
                }
                return List.of();
              })
          .build();
    }

    void note(RunException error) {
      assertThat(error.diagnostic().code()).isIn("no-case", "invariant", "extern");
      if (!error.diagnostic().code().equals("extern")) {
        failed.add(error.diagnostic().span().toString());
      }
    }

    /**
     * Moves the host and the clock and sends events at random, and starts the app as soon as it can
     * be.
     */
    void walk(Host host, App app, int steps, boolean mayLeave) {
      // One switch to a deep stack for the whole walk is far cheaper than one for each call.
      DeepStack.call(
          () -> {
            takeSteps(host, app, steps, mayLeave);
            return this;
          });
    }

    private void takeSteps(Host host, App app, int steps, boolean mayLeave) {
      for (int step = 0; step < steps; step++) {
        fuel = FUEL;
        device.change(host, mayLeave);
        try {
          if (step > 1 && app.state() == App.State.LOADED) {
            app.start();
          }
        } catch (RunException e) {
          note(e);
        }
        host.advance(Duration.ofSeconds(random.nextInt(3)));
        host.emit("Ping", "{\"m\": " + random.nextInt(5) + ", \"z\": 0}");
        for (Goal invariant : program.definition.context().clauses().constraints()) {
          if (app.state() != App.State.SUSPENDED && app.query(invariant.toString()).holds()) {
            failed.add(invariant.span().toString());
          }
        }
      }
    }

    @Override
    public String toString() {
      return device.text + "\n" + text;
    }
  }

  private static List<String> places(Verdict verdict) {
    return verdict.failures().stream().map(failure -> failure.span().toString()).toList();
  }

  @Property(seed = "5", tries = 500)
  void everyFailureUnderChangesWithinTheEnvelopeIsForeseen(@ForAll long seed) {
    World world = new World(seed);
    Verdict verdict = world.host(Engine.SYMBOLIC).verify(world.program);
    for (int run = 0; run < 4; run++) {
      Host host = world.host(Engine.SYMBOLIC);
      world.walk(host, host.loadUnverified(world.program), 25, false);
    }
    assertThat(verdict.outcome()).as("%s", world).isNotEqualTo(Verdict.Outcome.UNDECIDED);
    assertThat(places(verdict)).as("%s", world).containsAll(world.failed);
    Statistics.label("accepted")
        .collect(verdict.isViable())
        .coverage(c -> c.check(true).percentage(p -> p > 30));
    Statistics.label("a run fails")
        .collect(!world.failed.isEmpty())
        .coverage(c -> c.check(true).percentage(p -> p > 15));
  }

  @Property(seed = "6", tries = 150)
  void aLoadedAppNeverFailsHoweverTheHostChanges(@ForAll long seed) {
    World world = new World(seed);
    Host host = world.host(Engine.SYMBOLIC);
    if (host.verify(world.program).isViable()) {
      world.walk(host, host.load(world.program), 25, true);
      assertThat(world.failed).as("%s", world).isEmpty();
    }
  }

  @Property(seed = "7", tries = 300)
  void theEnginesAgree(@ForAll long seed) {
    World world = new World(seed);
    Verdict symbolic = world.host(Engine.SYMBOLIC).verify(world.program);
    Verdict explicit = world.host(Engine.EXPLICIT).verify(world.program);
    assertThat(symbolic.outcome())
        .as("%s", world)
        .isEqualTo(explicit.outcome())
        .isNotEqualTo(Verdict.Outcome.UNDECIDED);
    assertThat(places(symbolic)).as("%s", world).isEqualTo(places(explicit));
  }
}
