package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.syntax.Goal;
import coda.support.DeepStack;
import coda.vm.RandomHost.Part;
import coda.vm.RandomValues.ValueType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/**
 * The verifier follows values soundly: it accepts no {@link RandomValueApp} that fails in the real
 * runtime.
 */
class ValueSoundnessProperties {
  private static final int FUEL = 20;
  private static final int STEPS = 16;

  /** A few apps are very hard to judge. They are given up on, and then count as not accepted. */
  private static final Duration EFFORT =
      Duration.ofMillis(Integer.getInteger("coda.verifyMillis", 100));

  private static final Part OUTSIDE =
      Part.any("", "room(a)", "room(b)", "room(z)", "tag(c)", "level(5)", "temp(7.5)");

  /** One app on one host, and the places where its runs have failed. */
  private static final class Trial {
    final long seed;
    final Random random;
    final RandomValueApp app;
    final RandomHost device;
    final Program program;
    final Host host;
    final Set<String> failed = new TreeSet<>();
    final List<String> outsideChanges = new ArrayList<>();
    int fuel;

    Trial(long seed) {
      this.seed = seed;
      this.random = new Random(seed);
      this.app = new RandomValueApp(random);
      this.device =
          new RandomHost(
              random,
              app.theme.all.stream()
                  .map(ValuePredicate::envelopes)
                  .filter(parts -> parts.size() > 1)
                  .toList(),
              OUTSIDE);
      this.program = Coda.compile(new Source("app.coda", app.text)).orElseThrow();
      this.host =
          Host.builder()
              .source(new Source("host.dl", device.text))
              .random(random)
              .timeout(EFFORT)
              .onError((running, error) -> note(error))
              .onWarning((running, warning) -> {})
              .extern("tick", "unit -> unit", arguments -> tick())
              .extern(
                  "any_string",
                  "unit -> string",
                  arguments -> input(ValueType.STRING).replace("\"", ""))
              .build();
    }

    private Object tick() {
      if (--fuel < 0) {
        throw new IllegalStateException("out of fuel");
      }
      return List.of();
    }

    private String input(ValueType type) {
      return type.inputs.get(random.nextInt(type.inputs.size()));
    }

    private void note(RunException error) {
      String code = error.diagnostic().code();
      assertThat(code)
          .as("%s", this)
          .isIn("no-case", "invariant", "extern", "arithmetic", "overflow", "abort");
      if (code.equals("no-case") || code.equals("invariant")) {
        failed.add(error.diagnostic().span().toString());
      }
    }

    /** Returns whether the app starts without an error. */
    boolean start(App running) {
      fuel = FUEL;
      try {
        running.start();
        return true;
      } catch (RunException e) {
        note(e);
        return false;
      }
    }

    /** Changes the host, moves the clock and sends events, until an invariant is broken. */
    void walk(App running, boolean mayLeave) {
      for (int step = 0; step < STEPS && keepsInvariants(running); step++) {
        fuel = FUEL;
        switch (random.nextInt(5)) {
          case 0, 1 -> {
            device.change(host, mayLeave && step % 4 == 0);
            device.change(host, false);
          }
          case 2 -> host.advance(Duration.ofSeconds(1));
          default -> host.emit("Input", event());
        }
      }
    }

    private boolean keepsInvariants(App running) {
      for (Goal invariant : program.definition.context().clauses().constraints()) {
        if (running.state() != App.State.SUSPENDED && running.query(invariant.toString()).holds()) {
          failed.add(invariant.span().toString());
          return false;
        }
      }
      return true;
    }

    private String event() {
      return "{\"s\": %s, \"u\": {\"t\": %s}, \"n\": %s, \"x\": %s, \"b\": %s, \"o\": %s}"
          .formatted(
              input(ValueType.STRING),
              input(ValueType.STRING),
              input(ValueType.INT),
              input(ValueType.FLOAT),
              random.nextBoolean(),
              random.nextBoolean() ? "null" : input(ValueType.STRING));
    }

    /** Changes the app's facts from outside, so that it is verified again from where it is. */
    void meddle(App running) {
      List<ValuePredicate> own = app.theme.own;
      List<String> facts = new ArrayList<>();
      if (random.nextInt(8) == 0) {
        for (int i = 0; i < 200; i++) {
          for (ValuePredicate predicate : own.subList(0, 1 + random.nextInt(own.size()))) {
            facts.add(numbered(predicate, i));
          }
        }
      }
      String fact = app.fact(own.get(random.nextInt(own.size())));
      List<String> retracted = random.nextInt(3) == 0 ? List.of(fact) : List.of();
      if (retracted.isEmpty()) {
        facts.add(fact);
      }
      outsideChanges.add("retract " + retracted + ", tell " + facts);
      fuel = FUEL;
      try {
        running.change(retracted, facts);
      } catch (DiagnosticException e) {
        assertThat(e.diagnostics().get(0).code()).isEqualTo("broken-constraint");
      }
    }

    private String numbered(ValuePredicate predicate, int number) {
      if (app.theme == RandomValueApp.Theme.EXCLUSIVE && predicate == ValuePredicate.Q) {
        return "q(other" + number + ")";
      }
      return predicate.atom(
          predicate.columns.stream()
              .map(type -> type == ValueType.STRING ? "key" + number : "-" + number)
              .toList());
    }

    @Override
    public String toString() {
      return "seed " + seed + "\n" + device.text + "\n" + app.text + outsideChanges;
    }
  }

  /**
   * Only an app that has failed can be wrongly accepted, so just a sample of the others is judged.
   */
  @Property(seed = "8")
  void noAppThatFailsInARealRunIsAccepted(@ForAll long seed) {
    // One switch to a deep stack for the whole trial is far cheaper than one for each call.
    Trial ran = DeepStack.call(() -> run(new Trial(seed)));
    boolean fails = !ran.failed.isEmpty();
    Statistics.label("a run fails")
        .collect(fails)
        .coverage(c -> c.check(true).percentage(p -> p > 20));
    if (fails || seed % 8 == 0) {
      boolean accepted = DeepStack.call(() -> ran.host.verify(ran.program).isViable());
      assertThat(accepted && fails).as("%s fails at %s", ran, ran.failed).isFalse();
      Statistics.label("accepted").collect(accepted).coverage(c -> c.check(true).count(n -> n > 0));
    }
  }

  private static Trial run(Trial trial) {
    for (int run = 0; run < 2 && trial.failed.isEmpty(); run++) {
      try (App running = trial.host.loadUnverified(trial.program)) {
        if (trial.start(running)) {
          trial.walk(running, false);
        }
      }
      trial.device.change(trial.host, false);
    }
    return trial;
  }

  @Property(seed = "9", tries = 100)
  void anAppThatIsVerifiedAgainAsItRunsNeverFails(@ForAll long seed) {
    Trial trial = DeepStack.call(() -> runWithMeddling(new Trial(seed)));

    assertThat(trial.failed).as("%s", trial).isEmpty();
  }

  private static Trial runWithMeddling(Trial trial) {
    trial.device.change(trial.host, false);
    try (App running = trial.host.load(trial.program)) {
      if (trial.start(running)) {
        trial.walk(running, false);
        trial.meddle(running);

        trial.walk(running, false);
        trial.walk(running, true);
      }
    } catch (RejectedException e) {
      // An app that is never loaded cannot fail.
    }
    return trial;
  }
}
