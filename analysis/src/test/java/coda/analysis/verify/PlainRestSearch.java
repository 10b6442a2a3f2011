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
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lists every rest of a host and its apps, by breadth-first search. It follows the manual's
 * definitions word for word, and shares nothing with the verifier. A set of atoms is an int.
 */
final class PlainRestSearch {
  /** No settling of such small apps is this long unless it goes round. */
  private static final int MAX_STEPS = 300;

  private static final int FOR_EVER = 9;

  /**
   * What is known of a watched atom.
   *
   * @param holds whether it held at the last rest
   * @param age the longest duration that has run out since that last changed
   * @param watched the longest that has run out since it was first watched
   */
  private record Spell(boolean holds, int age, int watched) {}

  /** What a goal is asked of: the atoms that hold, and the spell of each watched atom. */
  record View(int facts, List<Atom> watched, List<Spell> spells) {
    boolean hasAnswer(Goal goal) {
      return holds(goal, 0) || (goal.instances() > 1 && holds(goal, 1));
    }

    private boolean holds(Goal goal, int x) {
      for (Literal literal : goal.literals()) {
        if (!holds(literal, literal.atom().at(x))) {
          return false;
        }
      }
      return true;
    }

    private boolean holds(Literal literal, Atom atom) {
      boolean now = (facts & atom.mask) != 0;
      if (literal.timing() == Timing.NOW) {
        return now != literal.negated();
      }
      Spell spell = spells.get(watched.indexOf(atom));
      boolean within = now || spell.holds || spell.age < literal.seconds();
      if (literal.timing() == Timing.WITHIN) {
        return within != literal.negated();
      }
      return literal.negated()
          ? !within && spell.watched >= literal.seconds()
          : now && spell.holds && spell.age >= literal.seconds();
    }

    private View deriving(List<Rule> rules) {
      View view = this;
      for (Rule rule : rules) {
        view =
            view.hasAnswer(rule.body())
                ? new View(view.facts | rule.head().mask, watched, spells)
                : view;
      }
      return view;
    }

    private List<Spell> sampled() {
      List<Spell> next = new ArrayList<>();
      for (Spell spell : spells) {
        boolean holds = (facts & watched.get(next.size()).mask) != 0;
        next.add(holds == spell.holds ? spell : new Spell(holds, 0, spell.watched));
      }
      return next;
    }
  }

  /** The atoms that an app or the host watches, and the literals on them. */
  private record Watches(List<Atom> atoms, List<Literal> literals) {
    Watches(List<Literal> literals) {
      this(
          literals.stream()
              .flatMap(each -> Stream.of(each.atom().at(0), each.atom().at(1)))
              .distinct()
              .toList(),
          literals);
    }

    List<Spell> fresh() {
      return Collections.nCopies(atoms.size(), new Spell(false, FOR_EVER, 0));
    }

    /** Returns what some spells can become when any running times run out. */
    List<List<Spell>> later(List<Spell> spells) {
      return product(
          IntStream.range(0, spells.size())
              .mapToObj(i -> later(atoms.get(i), spells.get(i)))
              .toList());
    }

    private List<Spell> later(Atom atom, Spell spell) {
      Set<Integer> ages = new HashSet<>(Set.of(spell.age));
      Set<Integer> watches = new HashSet<>();
      for (Literal literal : literals) {
        if (literal.atom().at(0) == atom || literal.atom().at(1) == atom) {
          boolean lasts = literal.timing() == Timing.FOR;
          if (spell.holds == (lasts && !literal.negated()) && literal.seconds() > spell.age) {
            ages.add(literal.seconds());
          }
          if (lasts && literal.negated() && literal.seconds() > spell.watched) {
            watches.add(literal.seconds());
          }
        }
      }
      List<Spell> later = new ArrayList<>();
      for (int age : ages) {
        int least =
            watches.stream()
                .filter(time -> age != spell.age && time <= age)
                .reduce(spell.watched, Math::max);
        later.add(new Spell(spell.holds, age, least));
        watches.stream()
            .filter(time -> time > least)
            .forEach(time -> later.add(new Spell(spell.holds, age, time)));
      }
      return later;
    }
  }

  /**
   * An app at rest.
   *
   * @param fired two bits for each handler of a goal: the answers that it has run for
   */
  private record AppState(
      boolean isRunning, int facts, int fired, int published, List<Spell> spells) {}

  private record World(int sensors, List<Spell> spells, List<AppState> apps) {}

  /** The rests at which promises are due: the host's, or else those of the one app. */
  final Set<View> rests = new HashSet<>();

  boolean mayNotSettle;

  private final Host host;
  private final List<App> apps;
  private final boolean isTogether;
  private final Watches hostWatches;
  private final List<Watches> appWatches;
  private final Set<World> reached = new HashSet<>();
  private final Set<World> changed = new HashSet<>();
  private final Queue<World> frontier = new ArrayDeque<>();

  /** To an app that is alone, the outputs of others are as {@code volatile} facts. */
  PlainRestSearch(Host host, List<App> apps, boolean isTogether) {
    this.host = host;
    this.apps = apps;
    this.isTogether = isTogether;
    this.hostWatches = new Watches(host.timed());
    this.appWatches = apps.stream().map(app -> new Watches(app.timed())).toList();
    List<AppState> absent = IntStream.range(0, apps.size()).mapToObj(this::absent).toList();
    step(new World(0, hostWatches.fresh(), absent), settling -> {});
  }

  /** Returns false if there are more states than some number. */
  boolean explore(int maxStates) {
    while (!frontier.isEmpty() && changed.size() + reached.size() <= maxStates) {
      World world = frontier.remove();
      changeHost(world);
      for (int i = 0; i < apps.size(); i++) {
        stimulate(world, i);
      }
    }
    return frontier.isEmpty();
  }

  private AppState absent(int app) {
    return new AppState(false, 0, 0, 0, appWatches.get(app).fresh());
  }

  private void changeHost(World world) {
    List<List<AppState>> options = new ArrayList<>();
    for (AppState app : world.apps) {
      options.add(
          !app.isRunning
              ? List.of(app)
              : appWatches.get(options.size()).later(app.spells).stream()
                  .map(spells -> new AppState(true, app.facts, app.fired, app.published, spells))
                  .toList());
    }
    int free = host.sensors() | (isTogether ? 0 : Atom.PUMP.mask);
    for (List<Spell> spells : hostWatches.later(world.spells)) {
      for (List<AppState> states : product(options)) {
        boolean isNew = changed.add(new World(0, spells, states));
        for (int sensors = free; isNew; sensors = (sensors - 1) & free) {
          World next = new World(sensors, spells, states);
          step(next, settling -> {});
          step(next, settling -> settling.turns.forEach(Turn::restart));
          isNew = sensors != 0;
        }
      }
    }
  }

  private void stimulate(World world, int app) {
    if (!world.apps.get(app).isRunning) {
      step(world, settling -> settling.turns.get(app).deploy());
      return;
    }
    if (isTogether) {
      step(world, settling -> settling.turns.get(app).load(absent(app)));
    }
    Stream.concat(apps.get(app).timers().stream().map(List::of), apps.get(app).events().stream())
        .forEach(
            handlers -> step(world, settling -> settling.turns.get(app).waiting.addAll(handlers)));
  }

  private void step(World world, Consumer<Settling> stimulus) {
    Settling settling = new Settling(world);
    stimulus.accept(settling);
    World next = settling.finish();
    if (settling.steps > MAX_STEPS) {
      mayNotSettle = true;
    } else if (reached.add(next)) {
      frontier.add(next);
    }
  }

  /** The way of the host from one rest to the next. */
  private final class Settling {
    final List<Turn> turns = new ArrayList<>();
    final World from;
    int steps;

    Settling(World from) {
      this.from = from;
      from.apps.forEach(state -> turns.add(new Turn(this, turns.size(), state)));
    }

    View view() {
      int facts = from.sensors;
      for (Turn turn : turns) {
        facts |= turn.published;
      }
      return new View(facts, hostWatches.atoms, from.spells).deriving(host.rules());
    }

    World finish() {
      for (int i = 0; i < turns.size() && steps <= MAX_STEPS; ) {
        i = turns.get(i).take() ? 0 : i + 1;
      }
      View view = view();
      if (isTogether && steps <= MAX_STEPS) {
        rests.add(view);
      }
      List<AppState> states = new ArrayList<>();
      turns.forEach(turn -> states.add(turn.state()));
      return new World(from.sensors, view.sampled(), states);
    }
  }

  /** One app during a settling of the host. */
  private final class Turn {
    final Queue<Statement> waiting = new ArrayDeque<>(2);
    boolean isRunning;
    int published;
    private final Settling settling;
    private final App app;
    private final List<Atom> watched;
    private boolean mustStart;
    private int facts;
    private int fired;
    private List<Spell> spells;
    private int ofHost;

    Turn(Settling settling, int index, AppState state) {
      this.settling = settling;
      this.app = apps.get(index);
      this.watched = appWatches.get(index).atoms;
      load(state);
    }

    void load(AppState state) {
      isRunning = state.isRunning;
      facts = state.facts;
      fired = state.fired;
      published = state.published;
      spells = state.spells;
    }

    AppState state() {
      return new AppState(isRunning, facts, fired, published, spells);
    }

    void deploy() {
      isRunning = true;
      restart();
    }

    void restart() {
      mustStart = true;
      fired = 0;
    }

    private View view() {
      return new View(facts | ofHost, watched, spells).deriving(app.rules());
    }

    /** Settles and publishes. Tells whether that changes what it publishes. */
    boolean take() {
      if (!isRunning) {
        return false;
      }
      ofHost = settling.view().facts & ~app.outputs();
      if (mustStart) {
        run(app.main(), 0);
        mustStart = false;
      }
      while (++settling.steps <= MAX_STEPS) {
        View view = view();
        if (!react(view)) {
          if (!isTogether) {
            rests.add(view);
          }
          spells = view.sampled();
          if (waiting.isEmpty()) {
            int before = published;
            published = isTogether ? view.facts & app.outputs() : 0;
            return published != before;
          }
          run(waiting.remove(), 0);
        }
      }
      return false;
    }

    /** Runs the first handler that has a new answer, for its least, if there is one. */
    private boolean react(View view) {
      int answers = 0;
      for (int i = 0; i < app.reactions().size(); i++) {
        Goal goal = app.reactions().get(i).goal();
        for (int x = 0; x < goal.instances(); x++) {
          answers |= view.holds(goal, x) ? 1 << (2 * i + x) : 0;
        }
      }
      fired &= answers;
      if (fired == answers) {
        return false;
      }
      int first = Integer.numberOfTrailingZeros(answers & ~fired);
      fired |= 1 << first;
      Reaction reaction = app.reactions().get(first / 2);
      run(reaction.body(), first % 2);
      return true;
    }

    private void run(Statement statement, int x) {
      if (statement instanceof Update update) {
        int mask = update.atom().at(x).mask;
        facts = update.tell() ? facts | mask : facts & ~mask;
      } else if (statement instanceof Branch branch) {
        run(view().holds(branch.goal(), x) ? branch.ifTrue() : branch.ifFalse(), x);
      } else {
        ((Block) statement).statements().forEach(each -> run(each, x));
      }
    }
  }

  private static <T> List<List<T>> product(List<List<T>> options) {
    List<List<T>> rows = List.of(List.of());
    for (List<T> column : options) {
      List<List<T>> longer = new ArrayList<>();
      for (List<T> row : rows) {
        for (T value : column) {
          longer.add(new ArrayList<>(row));
          longer.get(longer.size() - 1).add(value);
        }
      }
      rows = longer;
    }
    return rows;
  }
}
