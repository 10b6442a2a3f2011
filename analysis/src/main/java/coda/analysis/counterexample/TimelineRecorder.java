package coda.analysis.counterexample;

import static java.util.Objects.requireNonNull;

import coda.analysis.Failure;
import coda.analysis.ground.AbstractFact;
import coda.analysis.model.ContextEncoding;
import coda.analysis.model.Model;
import coda.analysis.program.FactUpdate;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Temporal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Records which facts come and go at each step of a trace. It takes the same examples as the words
 * of the steps, so the two agree.
 *
 * <p>A fact may have several holders at once, such as the app that has told it and those that
 * publish it. It holds for as long as it has any.
 */
final class TimelineRecorder {
  /** The step of what holds before the trace begins. */
  static final int AT_FIRST = -1;

  private static final Object HOST = "the host";

  private record Hold(Object holder, String fact) {}

  private record Event(Hold hold, boolean holds) {}

  private final Map<Integer, List<Event>> events = new HashMap<>();
  private final Set<Hold> seen = new HashSet<>();

  /** The present facts of each app, for the predicates that the trace has updated. */
  private final Map<ContextEncoding, Map<Predicate, Set<Fact>>> stated = new HashMap<>();

  /** What goes before it has come must have held at first. */
  void set(int step, Object holder, Fact fact, boolean holds) {
    Temporal temporal = fact.predicate().temporal();
    Hold hold =
        new Hold(
            holder, temporal == null ? fact.toString() : temporal.describeMemory(fact.values()));
    if (seen.add(hold) && !holds) {
      eventsAt(AT_FIRST).add(new Event(hold, true));
    }
    eventsAt(step).add(new Event(hold, holds));
  }

  private List<Event> eventsAt(int step) {
    return events.computeIfAbsent(step, key -> new ArrayList<>());
  }

  void setOnHost(int step, Fact fact, boolean holds) {
    set(step, HOST, fact, holds);
  }

  void change(int step, HostTimeline.Change change) {
    change.gone().forEach(fact -> setOnHost(step, fact, false));
    change.come().forEach(fact -> setOnHost(step, fact, true));
  }

  /** Records a tell or a retract, given its example. */
  void update(int step, Model app, FactUpdate change, FactUpdate example) {
    Set<Fact> facts = statedOf(app, change.predicate());
    if (example.isGround()) {
      Fact fact =
          new Fact(
              example.predicate(), example.columns().stream().map(Constant.class::cast).toList());
      if (example.tell() || change.isGround() || facts.contains(fact)) {
        update(step, app, fact, example.tell());
        return;
      }
    }
    // A retract with a computed value is in the trace because it removes something.
    FactUpdate retract = example.isGround() ? change : example;
    facts.stream()
        .filter(fact -> retract.mayRemove(AbstractFact.of(fact)))
        .limit(example.isGround() ? 1 : Long.MAX_VALUE)
        .toList()
        .forEach(fact -> update(step, app, fact, false));
  }

  void update(int step, Model app, Fact fact, boolean tell) {
    Set<Fact> facts = statedOf(app, fact.predicate());
    if (tell ? facts.add(fact) : facts.remove(fact)) {
      set(step, app.context(), fact, tell);
    }
  }

  private Set<Fact> statedOf(Model app, Predicate predicate) {
    return stated
        .computeIfAbsent(app.context(), key -> new HashMap<>())
        .computeIfAbsent(
            predicate, key -> new TreeSet<>(app.context().linked.statedFacts(predicate)));
  }

  /** Adds the present facts that some variables stand for. */
  void include(Model app, BitSet variables) {
    app.program().host.hostVariables().stream()
        .filter(variable -> variable.variables.intersects(variables))
        .flatMap(variable -> variable.factsAt(variable.present).stream())
        .filter(fact -> !HostTimeline.isOfCall(fact))
        .forEach(fact -> setOnHost(AT_FIRST, fact, true));
    Set<Fact> present = Set.copyOf(app.input().facts());
    app.context()
        .appFacts
        .forEachTracked(
            (shape, truth) -> {
              int variable = truth.may().variable;
              if (variable >= 0
                  && variables.get(variable)
                  && shape.isGround()
                  && present.contains(shape.example(null))) {
                set(AT_FIRST, app.context(), shape.example(null), true);
              }
            });
  }

  Failure.Timeline finish(int steps) {
    Map<String, Set<Object>> holders = new HashMap<>();
    List<String> first = play(AT_FIRST, holders).come();
    return new Failure.Timeline(
        first, IntStream.range(0, steps).mapToObj(step -> play(step, holders)).toList());
  }

  /** Applies the events of a step to the holders of each fact, and returns what they come to. */
  private Failure.Change play(int step, Map<String, Set<Object>> holders) {
    Map<String, Boolean> heldBefore = new TreeMap<>();
    for (Event event : events.getOrDefault(step, List.of())) {
      Set<Object> ofFact = holders.computeIfAbsent(event.hold.fact, key -> new HashSet<>());
      heldBefore.putIfAbsent(event.hold.fact, !ofFact.isEmpty());
      if (event.holds) {
        ofFact.add(event.hold.holder);
      } else {
        ofFact.remove(event.hold.holder);
      }
    }
    List<String> gone = new ArrayList<>();
    List<String> come = new ArrayList<>();
    heldBefore.forEach(
        (fact, held) -> {
          if (held == requireNonNull(holders.get(fact)).isEmpty()) {
            (held ? gone : come).add(fact);
          }
        });
    return new Failure.Change(gone, come);
  }
}
