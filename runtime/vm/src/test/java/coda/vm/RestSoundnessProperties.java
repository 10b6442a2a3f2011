package coda.vm;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.context.Source;
import coda.support.DeepStack;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.HostRuntime;
import coda.vm.runtime.NotViableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/**
 * Apps that are accepted break no promise and always come to rest, in the real runtime.
 *
 * <p>Random promises are seldom kept. So each app is offered with several, and is loaded with those
 * that the verifier lets stand. A replacement is treated alike, and so keeps some that hold only
 * from the state that it inherits.
 */
class RestSoundnessProperties {
  private static final int STEPS = 80;

  /** Each leaves the envelope, so that the apps are verified again and may be suspended. */
  private static final List<String> SURPRISES = List.of("room(c)", "motion(c)", "level(7)");

  private static final List<String> OWN_FACTS = List.of("p", "q", "seen(a)", "n(4)", "n(8)");

  @Property(seed = "17", tries = 5)
  void acceptedAppsKeepTheirPromisesAndComeToRest(@ForAll Random random) {
    for (int i = Integer.getInteger("coda.repeat", 1); i > 0; i--) {
      Trial trial = new Trial(random);
      try {
        DeepStack.call(trial::run);
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError(String.join("\n", trial.log), e);
      }
      Statistics.label("a never was watched")
          .collect(trial.hasWatched)
          .coverage(coverage -> coverage.check(true).percentage(p -> p >= 20));
    }
  }

  /** An app that is loaded, with its text and what it promises. */
  private record Deployed(App app, String text, List<String> nevers) {}

  private static final class Trial {
    final List<String> log = new ArrayList<>();
    boolean hasWatched;
    private final Random random;
    private final RandomReactiveApp writer;
    private final List<String> texts;
    private final List<String> policies = new ArrayList<>();
    private final List<String> errors = new ArrayList<>();
    private final Map<Integer, Deployed> apps = new TreeMap<>();
    private Host host;
    private HostRuntime runtime;

    Trial(Random random) {
      this.random = random;
      this.writer = new RandomReactiveApp(random);
      this.texts = IntStream.range(0, 1 + random.nextInt(2)).mapToObj(writer::app).toList();
    }

    boolean run() {
      policies.addAll(random.nextBoolean() ? writer.policies(3) : List.of());
      buildHost();
      if (!policies.isEmpty()) {
        log.addAll(texts);
        List<AppSnapshot> all =
            IntStream.range(0, texts.size())
                .mapToObj(i -> AppSnapshot.initial(compile(i, texts.get(i), List.of())))
                .toList();
        runtime.verifyTogether(all).forEach(verdict -> dropBroken(policies, verdict));
        buildHost();
      }
      IntStream.range(0, texts.size()).forEach(i -> deploy(i, texts.get(i)));
      for (int step = 0; step < STEPS && !apps.isEmpty(); step++) {
        step();
        check();
      }
      return true;
    }

    private void buildHost() {
      log.clear();
      log.add(RandomReactiveApp.HOST + clauses(policies));
      host =
          Host.builder()
              .source(new Source("host.dl", log.get(0)))
              .onError((app, error) -> errors.add(error.getMessage()))
              .onWarning((app, warning) -> {})
              .build();
      runtime = Internals.runtime(host);
    }

    private void step() {
      int number = random.nextInt(texts.size());
      Deployed deployed = apps.get(number);
      int choice = random.nextInt(100);
      if (choice < 2) {
        deploy(
            number, deployed == null || random.nextBoolean() ? writer.app(number) : deployed.text);
      } else if (choice < 4) {
        restart();
      } else if (choice < 5 && deployed != null) {
        log.add("unload app" + number);
        apps.remove(number).app.close();
      } else if (choice < 6 && deployed != null) {
        String fact = pick(OWN_FACTS);
        boolean holds = deployed.app.query(fact).holds();
        log.add((holds ? "retract app" : "tell app") + number + " " + fact);
        deployed.app.change(holds ? List.of(fact) : List.of(), holds ? List.of() : List.of(fact));
      } else if (choice < 7) {
        flip(List.of(pick(SURPRISES)));
      } else if (choice < 17) {
        String event = pick(List.of("Ping", "Pong"));
        String json = "{\"v\": " + random.nextInt(3) + "}";
        log.add("emit " + event + " " + json);
        host.emit(event, json);
      } else if (choice < 45) {
        Duration time = duration();
        log.add("advance " + time.toMillis() + "ms");
        host.advance(time);
      } else {
        String fact = writer.change();
        String other = writer.change();
        boolean both = random.nextBoolean() && !other.equals(fact) && !other.startsWith("level");
        flip(both ? List.of(fact, other) : List.of(fact));
      }
    }

    private void flip(List<String> facts) {
      List<String> gone =
          facts.stream().filter(fact -> !fact.startsWith("level") && holdsOnHost(fact)).toList();
      List<String> come = facts.stream().filter(fact -> !gone.contains(fact)).toList();
      log.add("retract " + gone + " tell " + come);
      host.change(gone, come);
    }

    private boolean holdsOnHost(String goal) {
      return host.query(goal).holds();
    }

    /** Deploys an app, or replaces it on its facts, with the promises that can be proved. */
    private void deploy(int number, String text) {
      List<String> nevers = new ArrayList<>(writer.nevers(number, 4));
      log.add("offer app" + number + "\n" + text.formatted(clauses(nevers)));
      dropBroken(nevers, runtime.verify(snapshot(number, compile(number, text, nevers))));
      log.add("it keeps " + nevers);
      load(number, text, nevers, snapshot(number, compile(number, text, nevers)));
    }

    private AppSnapshot snapshot(int number, AppDefinition definition) {
      if (!apps.containsKey(number)) {
        return AppSnapshot.initial(definition);
      }
      AppInstance old = Internals.instance(apps.get(number).app);
      return old.successor(definition, old.facts());
    }

    private boolean load(int number, String text, List<String> nevers, AppSnapshot snapshot) {
      try {
        App app = Internals.facade(host, runtime.load(snapshot, true));
        Deployed old = apps.put(number, new Deployed(app, text, nevers));
        app.start();
        if (old != null) {
          old.app.close();
        }
        return true;
      } catch (NotViableException refused) {
        log.add("app" + number + " is refused");
        return false;
      }
    }

    private void restart() {
      Duration down = duration();
      log.add("restart after " + down.toMillis() + "ms");
      runtime.asOneChange(
          () -> {
            runtime.clock().jumpTo(runtime.clock().now() + down.toMillis());
            runtime.resumeMemory(runtime.memory().stored());
            new TreeMap<>(apps)
                .forEach(
                    (number, old) -> {
                      AppDefinition same = Internals.instance(old.app).definition();
                      if (!load(number, old.text, old.nevers, snapshot(number, same))) {
                        apps.remove(number).app.close();
                      }
                    });
          });
    }

    /** The runtime's own monitors see each rest. The queries do not rely on those. */
    private void check() {
      assertThat(errors).isEmpty();
      assertThat(policies).noneMatch(this::holdsOnHost);
      for (Deployed deployed : apps.values()) {
        if (deployed.app.state() == App.State.RUNNING) {
          assertThat(deployed.nevers).noneMatch(never -> deployed.app.query(never).holds());
          hasWatched |= !deployed.nevers.isEmpty();
        }
      }
    }

    private static void dropBroken(List<String> promises, Verdict verdict) {
      for (Failure failure : verdict.failures()) {
        String line =
            failure.span().source().text().lines().toList().get(failure.span().line() - 1);
        promises.removeIf(promise -> line.equals("never " + promise + "."));
      }
    }

    private static AppDefinition compile(int number, String text, List<String> nevers) {
      Source source = new Source("app" + number + ".coda", text.formatted(clauses(nevers)));
      return Internals.definition(Coda.compile(source).orElseThrow());
    }

    private static String clauses(List<String> promises) {
      return promises.stream().map(promise -> "never " + promise + ".\n").collect(joining());
    }

    private Duration duration() {
      return Duration.ofMillis(500L * (1 + random.nextInt(9)));
    }

    private String pick(List<String> options) {
      return options.get(random.nextInt(options.size()));
    }
  }
}
