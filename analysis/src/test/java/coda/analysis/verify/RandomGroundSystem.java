package coda.analysis.verify;

import coda.analysis.verify.GroundSystem.App;
import coda.analysis.verify.GroundSystem.Atom;
import coda.analysis.verify.GroundSystem.Block;
import coda.analysis.verify.GroundSystem.Branch;
import coda.analysis.verify.GroundSystem.Goal;
import coda.analysis.verify.GroundSystem.Host;
import coda.analysis.verify.GroundSystem.Literal;
import coda.analysis.verify.GroundSystem.Reaction;
import coda.analysis.verify.GroundSystem.Rule;
import coda.analysis.verify.GroundSystem.Statement;
import coda.analysis.verify.GroundSystem.Timing;
import coda.analysis.verify.GroundSystem.Update;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A random host with one or two apps, and goals that might be promised of them. Each uses only a
 * few of the atoms, so that its parts meet often and its states are few.
 */
final class RandomGroundSystem {
  private static final int CANDIDATES = 24;

  final Host host;
  final List<App> apps = new ArrayList<>();

  /** Goals over the host's atoms if the apps are judged together, or else over the one app's. */
  final List<Goal> candidates;

  private final Random random;
  private final boolean isTogether;

  /** The atoms that the next goal can read, and the literals over time that it can have. */
  private final List<Atom> readable = new ArrayList<>();

  private final List<Literal> timed = new ArrayList<>();
  private final List<Atom> writable = new ArrayList<>();

  RandomGroundSystem(Random random, boolean isTogether) {
    this.random = random;
    this.isTogether = isTogether;
    List<Atom> sensors =
        new ArrayList<>(some(1 + random.nextInt(2), Atom.DOOR, Atom.DARK, Atom.WET));
    switch (random.nextInt(6)) {
      case 0 -> sensors.addAll(List.of(Atom.HOT_X, Atom.HOT_A, Atom.HOT_B, Atom.ANY_HOT));
      case 1 -> sensors.addAll(List.of(Atom.MOTION_1, Atom.ANY_MOTION, Atom.ANY_MOTION));
      default -> {}
    }
    readable.addAll(sensors);
    addTimed(oneIn(3) ? 1 : 0);
    List<Rule> rules = new ArrayList<>();
    rules.add(
        new Rule(
            Atom.DAMP,
            new Goal(List.of(timed.isEmpty() ? literal(false) : instanceOf(pick(timed))))));
    Atom output = isTogether && random.nextBoolean() ? Atom.FAN : Atom.PUMP;
    Literal condition = new Literal(oneIn(3), sensors.get(0));
    rules.add(new Rule(Atom.BUSY, new Goal(List.of(new Literal(oneIn(3), output), condition))));
    List<Literal> ofHost = new ArrayList<>(timed);
    List<Atom> shown = new ArrayList<>(sensors);
    shown.addAll(!timed.isEmpty() || oneIn(4) ? List.of(Atom.DAMP) : List.of());
    shown.addAll(oneIn(4) ? List.of(Atom.BUSY) : List.of());
    boolean hasLamps = oneIn(3);
    apps.add(app(shown, Atom.FAN, Atom.PUMP, hasLamps));
    if (isTogether) {
      if (!oneIn(5)) {
        apps.add(app(shown, Atom.PUMP, Atom.FAN, hasLamps));
      }
      List<Atom> outputs =
          hasLamps
              ? List.of(Atom.FAN, Atom.PUMP, Atom.LAMP_A, Atom.LAMP_B)
              : List.of(Atom.FAN, Atom.PUMP);
      readable.clear();
      timed.clear();
      readable.addAll(outputs);
      addTimed(oneIn(4) ? 1 : 0);
      readable.addAll(shown);
      timed.addAll(ofHost);
      ofHost = List.copyOf(timed);
      this.candidates =
          times(
              CANDIDATES,
              () ->
                  new Goal(
                      Stream.concat(
                              Stream.of(new Literal(false, pick(outputs))),
                              times(1 + random.nextInt(2), () -> literal(false)).stream())
                          .toList()));
    } else {
      this.candidates = times(CANDIDATES, () -> goal(2 + random.nextInt(2)));
    }
    this.host =
        new Host(
            sensors.stream().mapToInt(a -> a.isGeneral() ? 0 : a.mask).reduce(0, (a, b) -> a | b),
            rules,
            ofHost);
  }

  private App app(List<Atom> ofHost, Atom output, Atom othersOutput, boolean hasLamps) {
    readable.clear();
    timed.clear();
    writable.clear();
    writable.addAll(some(1 + random.nextInt(isTogether ? 2 : 3), Atom.P, Atom.Q, Atom.R));
    if (ofHost.contains(Atom.HOT_X)) {
      writable.addAll(List.of(Atom.SEEN_X, Atom.SEEN_X, Atom.SEEN_A));
      readable.addAll(List.of(Atom.SEEN_B, Atom.ANY_SEEN));
    } else if (oneIn(8)) {
      writable.addAll(List.of(Atom.MARK_1, Atom.ANY_MARK));
    }
    readable.addAll(writable);
    readable.addAll(random.nextBoolean() ? writable : List.of());
    readable.addAll(ofHost);
    readable.addAll(Collections.nCopies(random.nextInt(isTogether ? 7 : 2), othersOutput));
    addTimed(random.nextInt(isTogether ? 2 : 3));
    List<Rule> rules = new ArrayList<>();
    if (oneIn(3)) {
      rules.addAll(times(1 + random.nextInt(2), () -> new Rule(Atom.DERIVED, goal(2))));
      readable.add(Atom.DERIVED);
    }
    for (Atom each :
        hasLamps ? List.of(output, pick(List.of(Atom.LAMP_A, Atom.LAMP_B))) : List.of(output)) {
      if (each == output && random.nextBoolean()) {
        writable.addAll(isTogether ? List.of(each, each) : List.of(each));
      } else {
        rules.add(new Rule(each, goal(1 + random.nextInt(2))));
      }
    }
    readable.add(output);
    return new App(
        output.mask | Atom.LAMP_A.mask | Atom.LAMP_B.mask,
        rules,
        oneIn(3) ? statement(false) : new Block(List.of()),
        times(random.nextInt(isTogether ? 4 : 6) + (isTogether ? 0 : 1), this::reaction),
        times(oneIn(4) ? 1 : 0, () -> statement(false)),
        times(
            oneIn(3) ? 1 + random.nextInt(2) : 0,
            () -> times(1 + random.nextInt(2), () -> statement(false))),
        List.copyOf(timed));
  }

  /** A watch of {@code hot(X)} is shared by two atoms, so {@code not … for} is kept off it. */
  private void addTimed(int atoms) {
    for (Atom atom : times(atoms, () -> pick(readable))) {
      for (int i = 1 + random.nextInt(3); i > 0; i--) {
        Timing timing = random.nextBoolean() ? Timing.FOR : Timing.WITHIN;
        boolean negated = random.nextBoolean() && !(atom.isGeneral() && timing == Timing.FOR);
        timed.add(new Literal(negated, atom, timing, 1 + random.nextInt(2)));
      }
    }
  }

  private Reaction reaction() {
    Goal goal = goal(1 + random.nextInt(2));
    Statement body = statement(goal.instances() > 1);
    // A handler that undoes its own trigger leaves a passing state, and may close a cycle.
    Literal first = goal.literals().get(0);
    return writable.contains(first.atom()) && random.nextBoolean()
        ? new Reaction(goal, new Block(List.of(body, new Update(first.negated(), first.atom()))))
        : new Reaction(goal, body);
  }

  private Statement statement(boolean hasX) {
    return switch (random.nextInt(8)) {
      case 0, 1 -> new Block(List.of(update(hasX), statement(hasX)));
      case 2, 3 ->
          new Branch(
              new Goal(times(1 + random.nextInt(2), () -> literal(hasX))),
              update(hasX),
              random.nextBoolean() ? update(hasX) : new Block(List.of()));
      default -> update(hasX);
    };
  }

  private Update update(boolean hasX) {
    Atom atom = pick(writable);
    return new Update(random.nextInt(5) < 3, hasX ? atom : atom.at(random.nextInt(2)));
  }

  /** Only a positive first literal can bind {@code X}. */
  private Goal goal(int size) {
    Literal first = literal(true);
    if (first.negated()) {
      first = instanceOf(first);
    }
    boolean hasX = first.atom().isGeneral();
    return new Goal(
        Stream.concat(Stream.of(first), times(size - 1, () -> literal(hasX)).stream()).toList());
  }

  private Literal literal(boolean hasX) {
    Literal literal =
        !timed.isEmpty() && oneIn(3)
            ? pick(timed)
            : new Literal(random.nextInt(5) < 2, pick(readable));
    return hasX ? literal : instanceOf(literal);
  }

  private Literal instanceOf(Literal literal) {
    return new Literal(
        literal.negated(),
        literal.atom().at(random.nextInt(2)),
        literal.timing(),
        literal.seconds());
  }

  private List<Atom> some(int count, Atom... atoms) {
    return List.of(atoms).subList(0, count);
  }

  private boolean oneIn(int n) {
    return random.nextInt(n) == 0;
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  private static <T> List<T> times(int count, Supplier<T> make) {
    return Stream.generate(make).limit(count).toList();
  }
}
