package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import coda.context.Source;
import coda.context.Span;
import coda.vm.simulation.Simulation;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Literals over time, in the rules of an app or of a host and in questions, against a naive
 * evaluator. That keeps every rest, and reads each literal's definition off that list. The runs
 * have changes, waits, restarts and rollbacks.
 */
class TimeProperties {
  private static final List<String> KEYS = List.of("a", "b", "c");
  private static final int RULES = 5;

  /** The facts that held at some second. */
  private record Rest(int time, Set<String> facts) {}

  /** A literal on {@code p(X, _)}, {@code p(X, 1)} or an earlier rule's {@code rN(X)}. */
  private record Timed(String atom, boolean negated, boolean within, int seconds) {
    static Timed draw(Random random, String atom) {
      return new Timed(atom, random.nextBoolean(), random.nextBoolean(), 1 + random.nextInt(5));
    }

    boolean atomHolds(String key, Set<String> facts) {
      String ground = atom.replace("X", key);
      return facts.contains(ground.replace('_', '1')) || facts.contains(ground.replace('_', '2'));
    }

    boolean holds(String key, Rest now, List<Rest> past) {
      if (!negated) {
        return within ? wasWithin(key, now, past) : hasLasted(key, now, past);
      }
      boolean watched = !past.isEmpty() && now.time - past.get(0).time >= seconds;
      return !wasWithin(key, now, past) && (within || watched);
    }

    private boolean hasLasted(String key, Rest now, List<Rest> past) {
      for (int i = past.size() - 1; i >= 0 && atomHolds(key, past.get(i).facts); i--) {
        if (now.time - past.get(i).time >= seconds) {
          return atomHolds(key, now.facts);
        }
      }
      return false;
    }

    private boolean wasWithin(String key, Rest now, List<Rest> past) {
      for (int i = past.size() - 1; i >= 0; i--) {
        if (atomHolds(key, past.get(i).facts)) {
          return atomHolds(key, now.facts)
              || i == past.size() - 1
              || now.time - past.get(i + 1).time < seconds;
        }
      }
      return atomHolds(key, now.facts);
    }

    String answers(Rest now, List<Rest> past) {
      return KEYS.stream()
          .filter(key -> holds(key, now, past))
          .map(key -> key + "\n")
          .collect(Collectors.joining());
    }

    @Override
    public String toString() {
      return "key(X), "
          + (negated ? "not " : "")
          + atom
          + (within ? " within " : " for ")
          + seconds
          + "s";
    }
  }

  /** The naive evaluator. */
  private record Naive(List<Timed> rules, List<Rest> rests) {
    Rest last() {
      return rests.get(rests.size() - 1);
    }

    Set<String> stated() {
      return last().facts.stream()
          .filter(fact -> fact.startsWith("p"))
          .collect(Collectors.toCollection(HashSet::new));
    }

    void rest(int time, Set<String> stated) {
      Rest now = new Rest(time, stated);
      for (int i = 0; i < rules.size(); i++) {
        for (String key : KEYS) {
          if (rules.get(i).holds(key, now, rests)) {
            stated.add("r" + i + "(" + key + ")");
          }
        }
      }
      rests.add(now);
    }
  }

  @Property(seed = "16", tries = 40)
  void literalsHoldAsTheirDefinitionsSay(@ForAll Random random) {
    List<Timed> rules = new ArrayList<>();
    for (int i = 0; i < RULES; i++) {
      String atom =
          i > 0 && random.nextBoolean()
              ? "r" + random.nextInt(i) + "(X)"
              : random.nextBoolean() ? "p(X, _)" : "p(X, 1)";
      rules.add(Timed.draw(random, atom));
    }
    Simulation simulation = start(rules, random.nextInt(RULES + 1));
    Naive naive = new Naive(rules, new ArrayList<>());
    naive.rest(0, new HashSet<>());
    Deque<Runnable> undos = new ArrayDeque<>();
    for (int step = 0; step < 40; step++) {
      if (!undos.isEmpty() && random.nextInt(5) == 0) {
        undos.pop().run();
      } else {
        Runnable undo = simulation.checkpoint();
        int rests = naive.rests.size();
        undos.push(
            () -> {
              undo.run();
              naive.rests.subList(rests, naive.rests.size()).clear();
            });
        move(random, simulation, naive);
      }
      for (int i = 0; i < RULES; i++) {
        Timed asked = Timed.draw(random, rules.get(i).atom);
        assertThat(simulation.ofApp("app").answers(text("r" + i + "(X)")))
            .as("r%d of %s after %s", i, rules, naive.rests)
            .isEqualTo(rules.get(i).answers(naive.last(), naive.rests));
        assertThat(simulation.ofApp("app").answers(text(asked.toString())))
            .as("%s after %s", asked, naive.rests)
            .isEqualTo(asked.answers(naive.last(), naive.rests));
      }
    }
  }

  /** Starts an app that has the later rules, on a host that has the first few. */
  private static Simulation start(List<Timed> rules, int onHost) {
    StringBuilder host = new StringBuilder("key(a). key(b). key(c). volatile p(_, _).\n");
    StringBuilder app = new StringBuilder("context { system key(string), p(string, int).\n");
    for (int i = 0; i < RULES; i++) {
      String rule = "r" + i + "(X) :- " + rules.get(i) + ".\n";
      host.append(i < onHost ? rule : "");
      app.append(i < onHost ? "system r" + i + "(string).\n" : rule);
    }
    Simulation simulation =
        new Simulation(
            Host.builder().source(new Source("host.dl", host.toString())), false, place -> {});
    simulation.deploy(Map.of("app", Coda.compile(new Source("app.coda", app + "}")).orElseThrow()));
    simulation.start(error -> fail(error.render()));
    return simulation;
  }

  private static void move(Random random, Simulation simulation, Naive naive) {
    int time = naive.last().time;
    int seconds = random.nextInt(5);
    int kind = random.nextInt(8);
    if (kind == 0) {
      simulation.restart(
          Duration.ofSeconds(seconds),
          Optional.empty(),
          warning -> {},
          error -> fail(error.render()));
      naive.rest(time + seconds, naive.stated());
    } else if (kind < 4) {
      simulation.advance(Duration.ofSeconds(seconds), Optional.empty());
      // Times run out only at whole seconds, and a rest at which nothing changes does no harm.
      for (int second = 1; second <= seconds; second++) {
        naive.rest(time + second, naive.stated());
      }
    } else {
      String fact =
          "p(" + KEYS.get(random.nextInt(KEYS.size())) + ", " + (1 + random.nextInt(2)) + ")";
      Set<String> stated = naive.stated();
      simulation.changeHost(text(fact), stated.add(fact) || !stated.remove(fact));
      naive.rest(time, stated);
    }
  }

  private static Span text(String text) {
    return new Span(new Source("<typed>", text), 0, text.length());
  }
}
