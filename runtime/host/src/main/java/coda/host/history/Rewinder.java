package coda.host.history;

import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.host.history.Trail.Link;
import coda.host.history.Trail.Toggle;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the changes that have made goals hold, or cease to, by counterfactuals.
 *
 * <p>It undoes the links of the {@link Trail} in a goal's {@link GoalCone}, the newest first, and
 * asks the goal after each. The link that turns the answer is the cause. So is each other link of
 * its batch but for which the answer would not have turned. The engine answers each time by delta,
 * so negation, aggregates and recursion need nothing special. All facts are then put back.
 */
final class Rewinder {
  /**
   * How many links one step may examine. After that, what set the step going stands as the cause.
   */
  private static final int BUDGET = 500_000;

  private static final int MAX_JOINT_CAUSES = 8;
  private static final Comparator<Link> NEWEST_FIRST =
      Comparator.comparingInt(Link::order).reversed();

  /** A goal that has come to hold, or has ceased to. */
  static final class Turn {
    private final Goal goal;
    final boolean holds;
    private final NavigableSet<Link> suspects = new TreeSet<>(NEWEST_FIRST);
    private @Nullable PreparedGoal prepared;

    /** Empty if no link has turned the goal, as when an app has just started. */
    final List<Draft> causes = new ArrayList<>(1);

    Turn(Goal goal, boolean holds) {
      this.goal = goal;
      this.holds = holds;
    }

    private boolean isAsBefore(Database database) {
      if (prepared == null) {
        prepared = database.prepare(goal, List.of());
      }
      return prepared.holds() != holds;
    }

    private void blame(Link link) {
      if (link.entry() != null) {
        causes.add(link.entry());
      }
    }
  }

  private final Trail trail;
  private int budget = BUDGET;
  private boolean isRewinding;

  Rewinder(Trail trail) {
    this.trail = trail;
  }

  /** Tells whether the facts that change just now are only being tried. */
  boolean isRewinding() {
    return isRewinding;
  }

  void beginStep() {
    budget = BUDGET;
  }

  /**
   * Gives some turns of goals over one database their causes.
   *
   * @param areNew whether each goal has surely turned in this step, so that a lone suspect needs no
   *     trial
   */
  void explain(Database database, List<Turn> turns, boolean areNew) {
    if (trail.isEmpty()) {
      return;
    }
    NavigableMap<Link, List<Turn>> trials = new TreeMap<>(NEWEST_FIRST);
    List<Draft> origins = null;
    for (Turn turn : turns) {
      if (budget <= 0) {
        origins = origins == null ? trail.origins() : origins;
        turn.causes.addAll(origins.subList(0, Math.min(origins.size(), MAX_JOINT_CAUSES)));
        continue;
      }
      findSuspects(database, turn);
      if (areNew && turn.suspects.size() == 1) {
        turn.blame(turn.suspects.first());
      } else {
        turn.suspects.forEach(
            link -> trials.computeIfAbsent(link, key -> new ArrayList<>()).add(turn));
      }
    }
    if (!trials.isEmpty()) {
      Map<Predicate, Database> read = new HashMap<>();
      turns.forEach(turn -> turn.goal.predicates().forEach(each -> read.put(each, database)));
      try (Database scratch = database.layer(List.of(), read)) {
        rewind(scratch, trials);
      }
    }
  }

  private void findSuspects(Database database, Turn turn) {
    for (GoalCone.Influence influence : GoalCone.of(database, turn.goal)) {
      for (Link link : trail.changing(influence.owner(), influence.pattern().predicate())) {
        budget--;
        for (Toggle toggle : link.toggles()) {
          if (influence.pattern().matches(toggle.fact())) {
            turn.suspects.add(link);
          }
        }
      }
    }
  }

  private void rewind(Database database, NavigableMap<Link, List<Turn>> trials) {
    Deque<Link> undone = new ArrayDeque<>();
    isRewinding = true;
    try {
      for (Map.Entry<Link, List<Turn>> trial : trials.entrySet()) {
        Link link = trial.getKey();
        List<Turn> open =
            trial.getValue().stream().filter(turn -> !turn.suspects.isEmpty()).toList();
        if (open.isEmpty()) {
          continue;
        }
        flip(link);
        undone.push(link);
        for (Turn turn : open) {
          if (turn.isAsBefore(database)) {
            blameJointly(database, turn, link);
            turn.blame(link);
            turn.suspects.clear();
          }
        }
      }
    } catch (DiagnosticException ruleFails) {
      // Those facts have no answer to compare with, so the open turns get no cause.
    } finally {
      undone.forEach(Rewinder::flip);
      isRewinding = false;
    }
  }

  /** Blames each earlier link of a decisive link's batch, without which that would not decide. */
  private static void blameJointly(Database database, Turn turn, Link decisive) {
    List<Link> partners =
        turn.suspects.tailSet(decisive, false).stream()
            .takeWhile(link -> link.batch() == decisive.batch())
            .limit(MAX_JOINT_CAUSES)
            .toList();
    for (Link partner : partners) {
      flip(decisive);
      flip(partner);
      try {
        if (turn.isAsBefore(database)) {
          turn.blame(partner);
        }
      } finally {
        flip(partner);
        flip(decisive);
      }
    }
  }

  private static void flip(Link link) {
    link.toggles().forEach(Toggle::flip);
  }
}
