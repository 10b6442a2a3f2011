package coda.analysis.bdd;

import coda.analysis.logic.Formula;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Edge;
import coda.analysis.program.FiniteDomainVariable;
import coda.analysis.program.Location;
import coda.support.GraphAlgorithms;
import coda.support.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A greedy static order of the BDD variables, in which those that are used together lie together.
 *
 * <p>A BDD is at most as wide as the circuit that it comes from, cut across the order ("Circuit
 * Width, Register Allocation, and Ordered Binary Decision Diagrams"). So the program is seen as a
 * hypergraph, whose edges are here called ties. The next item to be placed is the one that comes
 * nearest to closing the ties that are open.
 */
final class VariableOrder {
  /**
   * A larger tie says little of any two members, and a member of more ties says little of any one.
   */
  private static final int MAX_TIE = 12;

  private static final int MAX_DEGREE = 24;

  /** A gate, or variables that stay side by side. */
  private static final class Item {
    final BitSet variables = new BitSet(0);
    final List<Set<Item>> ties = new ArrayList<>();
    double pull;
    boolean placed;
  }

  private record Candidate(Item item, double pull, int time) {}

  private final Map<Formula, Item> items = new LinkedHashMap<>();
  private final Set<Set<Item>> ties = new LinkedHashSet<>();
  private final IntList order = new IntList();
  private final Queue<Candidate> candidates =
      new PriorityQueue<>(
          Comparator.comparingDouble(Candidate::pull).thenComparingInt(Candidate::time).reversed());
  private final BooleanProgram program;
  private int time;

  private VariableOrder(BooleanProgram program) {
    this.program = program;
  }

  /** Returns each variable of a model once. */
  static int[] of(BooleanProgram program) {
    VariableOrder layout = new VariableOrder(program);
    layout.tieCircuit();
    program.locations().forEach(layout::tieCode);
    IntStream.range(0, program.variables.count()).forEach(layout::itemOf);
    return layout.place();
  }

  private void tieCircuit() {
    Map<Integer, Item> hostVariables = new HashMap<>();
    for (FiniteDomainVariable hostVariable : program.host.hostVariables()) {
      Item item = new Item();
      item.variables.or(hostVariable.variables);
      hostVariable.variables.stream().forEach(variable -> hostVariables.put(variable, item));
    }
    List<Formula> roots =
        Stream.concat(program.conditions().stream(), program.host.constraints().stream()).toList();
    List<Formula> circuit =
        GraphAlgorithms.components(roots, (Formula formula) -> formula.parts).stream()
            .flatMap(List::stream)
            .toList();
    for (Formula formula : circuit) {
      // A gate over one item, such as a negation or a value of a host variable, is that item.
      Set<Item> inputs =
          formula.parts.stream().map(items::get).collect(Collectors.toCollection(HashSet::new));
      Item same =
          formula.variable >= 0
              ? hostVariables.get(formula.variable)
              : inputs.size() == 1 ? inputs.iterator().next() : null;
      Item item = same == null ? new Item() : same;
      if (formula.variable >= 0) {
        item.variables.set(formula.variable);
      }
      items.put(formula, item);
    }
    hostVariables.forEach(
        (variable, item) -> items.putIfAbsent(program.variables.formulaOf(variable), item));
    circuit.forEach(
        gate -> tie(Stream.concat(Stream.of(gate), gate.parts.stream()).map(items::get)));
  }

  /** Ties a guard to what is assigned under it, and an assignment to the next. */
  private void tieCode(Location location) {
    for (Edge edge : location.edges) {
      if (edge instanceof Edge.Update) {
        tie(
            Stream.concat(
                assignedBy(edge),
                edge.to().edges.stream()
                    .filter(Edge.Update.class::isInstance)
                    .limit(MAX_TIE)
                    .flatMap(this::assignedBy)));
      } else {
        tie(
            Stream.concat(
                Stream.of(edge.guard()).filter(guard -> !guard.isConstant()).map(items::get),
                assignedBy(edge)));
      }
    }
  }

  private Stream<Item> assignedBy(Edge edge) {
    BitSet assigned =
        edge instanceof Edge.Update update
            ? update.assignment().variables
            : edge instanceof Edge.Call call ? call.callee().assigned : new BitSet();
    return assigned.stream().limit(MAX_TIE + 1L).mapToObj(this::itemOf);
  }

  private Item itemOf(int variable) {
    Item item = items.computeIfAbsent(program.variables.formulaOf(variable), formula -> new Item());
    item.variables.set(variable);
    return item;
  }

  private void tie(Stream<Item> members) {
    Set<Item> tie = members.collect(Collectors.toCollection(LinkedHashSet::new));
    if (tie.size() > 1 && tie.size() <= MAX_TIE && ties.add(tie)) {
      tie.forEach(item -> item.ties.add(tie));
    }
  }

  private int[] place() {
    List<Item> hubs = hubs();
    // A few hubs go on top, where each at most doubles a BDD. Many are no exception, and are
    // laid out like the rest.
    if (hubs.size() <= MAX_DEGREE) {
      hubs.forEach(hub -> hub.ties.forEach(tie -> tie.remove(hub)));
      hubs.forEach(this::put);
    }
    for (Item seed : items.values()) {
      candidates.add(new Candidate(seed, 0, time++));
      while (!candidates.isEmpty()) {
        Item item = candidates.remove().item;
        if (!item.placed) {
          put(item);
          item.ties.forEach(this::pullRest);
        }
      }
    }
    return order.toArray();
  }

  /** Returns the items that many others are tied to, as a boiler is to each room. */
  private List<Item> hubs() {
    List<Item> all = items.values().stream().distinct().toList();
    int[] degrees =
        all.stream()
            .filter(item -> !item.variables.isEmpty())
            .mapToInt(item -> item.ties.size())
            .sorted()
            .toArray();
    int median = degrees.length == 0 ? 0 : degrees[degrees.length / 2];
    int usual = Math.min(MAX_DEGREE, Math.max(MAX_DEGREE / 3, 2 * median));
    return all.stream().filter(item -> item.ties.size() > usual).toList();
  }

  private void put(Item item) {
    item.placed = true;
    item.variables.stream().forEach(order::add);
  }

  /** A tie that has been opened pulls at each member that is left, by one over their number. */
  private void pullRest(Set<Item> tie) {
    List<Item> rest = tie.stream().filter(item -> !item.placed).toList();
    double before = rest.size() + 1 == tie.size() ? 0 : 1.0 / (rest.size() + 1);
    for (Item item : rest) {
      item.pull += 1.0 / rest.size() - before;
      candidates.add(new Candidate(item, item.pull, time++));
    }
  }
}
