package coda.analysis.evolution;

import coda.analysis.logic.Formula;
import coda.analysis.model.Model;
import coda.analysis.program.Activation;
import coda.analysis.program.Edge;
import coda.analysis.program.FiniteDomainVariable;
import coda.analysis.program.Monitor;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The part of a model that can move when some topics do: a forward slice. The rest stays as it is
 * now, so that the other rooms of a house add no states.
 */
final class MovingPart {
  /**
   * A graph with no trace opens on one thing of the host, and on more while they have no more
   * states than this.
   */
  private static final int FIRST_STATES = 6;

  final List<FiniteDomainVariable> picked;
  final List<Activation> handlers = new ArrayList<>();
  final List<Monitor> monitors = new ArrayList<>();
  final BitSet variables = new BitSet();

  /** What is assigned by the handlers that wait for something in the part, and not for an event. */
  private final BitSet reacting = new BitSet();

  MovingPart(Model model, Topics topics, Set<String> names) {
    this.picked =
        topics.ofHost.stream()
            .filter(slot -> !slot.topic().equals(Topics.TIME) && names.contains(slot.topic()))
            .map(Topics.HostSlot::variable)
            .distinct()
            .toList();
    picked.forEach(variable -> variables.or(variable.variables));
    Optional.ofNullable(model.program().start)
        .filter(start -> start.kind() == Activation.Kind.START)
        .ifPresent(start -> variables.or(start.procedure().assigned));
    Map<Activation, BitSet> guards = new LinkedHashMap<>();
    model.program().handlers.forEach(handler -> guards.put(handler, guardOf(model, handler)));
    Map<Monitor, BitSet> atoms = new LinkedHashMap<>();
    model.context().monitors().forEach(monitor -> atoms.put(monitor, atomOf(monitor)));
    for (boolean grows = true; grows; ) {
      grows = guards.entrySet().removeIf(each -> join(each.getKey(), each.getValue()));
      grows |= atoms.entrySet().removeIf(each -> join(each.getKey(), each.getValue()));
    }
  }

  private boolean join(Activation handler, BitSet guard) {
    boolean joins = guard.isEmpty() || guard.intersects(variables);
    if (joins) {
      handlers.add(handler);
      variables.or(handler.procedure().assigned);
      if (!guard.isEmpty()) {
        reacting.or(handler.procedure().assigned);
      }
    }
    return joins;
  }

  private boolean join(Monitor monitor, BitSet atom) {
    boolean joins = atom.intersects(variables);
    if (joins) {
      monitors.add(monitor);
      variables.or(Formula.support(monitor.memory()));
      monitor.watchedFor().forEach(times -> variables.or(Formula.support(times.values())));
    }
    return joins;
  }

  /** Returns the variables of the facts that a handler waits for. */
  private static BitSet guardOf(Model model, Activation handler) {
    BitSet guard =
        Formula.support(handler.procedure().entry.edges.stream().map(Edge::guard).toList());
    guard.andNot(model.program().variables.flags);
    return guard;
  }

  private static BitSet atomOf(Monitor monitor) {
    return Formula.support(List.of(monitor.atom().may()));
  }

  /**
   * Returns the topics to open on: a few things of the host that one output or one handler depends
   * on together, and the app's facts that follow them.
   */
  static Set<String> firstPicks(Model model, Topics topics) {
    Stream<Supplier<Stream<BitSet>>> candidates =
        Stream.of(
            () -> topics.ofApp.stream().map(slot -> Formula.support(List.of(slot.truth().may()))),
            () ->
                model.program().handlers.stream()
                    .sorted(Comparator.comparing(handler -> handler.procedure().assigned.isEmpty()))
                    .map(handler -> guardOf(model, handler)),
            () ->
                Stream.of(
                    Formula.support(model.program().conditions()),
                    model.program().variables.ofHost));
    Set<String> names =
        new LinkedHashSet<>(
            candidates
                .flatMap(Supplier::get)
                .filter(read -> read.intersects(model.program().variables.ofHost))
                .map(read -> hostTopicsOf(model, topics, read))
                .filter(few -> !few.isEmpty())
                .findFirst()
                .orElse(List.of()));
    BitSet reacting = new MovingPart(model, topics, names).reacting;
    topics.ofApp.stream()
        .filter(
            slot ->
                !slot.isStated()
                    || reacting.isEmpty()
                    || Formula.support(List.of(slot.truth().may())).intersects(reacting))
        .forEach(slot -> names.add(slot.topic()));
    return names;
  }

  private static List<String> hostTopicsOf(Model model, Topics topics, BitSet read) {
    BitSet beneath = (BitSet) read.clone();
    model.context().monitors().stream()
        .filter(monitor -> monitor.memory().stream().anyMatch(bit -> read.get(bit.variable)))
        .forEach(monitor -> beneath.or(atomOf(monitor)));
    List<String> names = new ArrayList<>();
    int states = 1;
    for (Topics.HostSlot slot : topics.ofHost) {
      int more = states * slot.variable().values.size();
      if (slot.variable().variables.intersects(beneath)
          && !slot.topic().equals(Topics.TIME)
          && !names.contains(slot.topic())
          && (names.isEmpty() || more <= FIRST_STATES)) {
        names.add(slot.topic());
        states = more;
      }
    }
    return names;
  }
}
