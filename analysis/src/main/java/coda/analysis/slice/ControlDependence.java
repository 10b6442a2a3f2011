package coda.analysis.slice;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import coda.support.GraphAlgorithms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The post-dominator tree of one procedure, and the branches that decide whether each location is
 * reached. It follows "A Simple, Fast Dominance Algorithm".
 *
 * <p>A location at which runs can stop for good is taken to have a further edge, to the exit.
 */
final class ControlDependence {
  private static final class Node {
    final Location location;
    final List<Node> successors = new ArrayList<>(2);
    final List<Node> predecessors = new ArrayList<>(2);
    final List<Node> children = new ArrayList<>(1);
    final List<Location> controllers = new ArrayList<>(1);
    boolean returns;

    /**
     * The position in an order from the exit backwards, in which each comes after its
     * post-dominators.
     */
    int order;

    @Nullable Node parent;

    /**
     * In the tree, a node's descendants have the numbers from its {@code first} to its {@code
     * last}.
     */
    int first;

    int last;

    Node(Location location) {
      this.location = location;
    }
  }

  /** The locations that only assume something, and stop the runs in which it is false. */
  final List<Location> assumptions = new ArrayList<>();

  private final Map<Location, Node> nodes = new LinkedHashMap<>();
  private final Node exit;
  private int numbered;

  ControlDependence(Procedure procedure) {
    procedure.locations.forEach(location -> nodes.put(location, new Node(location)));
    this.exit = node(procedure.exit);
    nodes
        .values()
        .forEach(node -> node.location.edges.forEach(edge -> link(node, node(edge.to()))));
    GraphAlgorithms.reachable(List.of(exit), (Node node) -> node.predecessors)
        .forEach(node -> node.returns = true);
    for (Node node : nodes.values()) {
      Location at = node.location;
      boolean assumes =
          at.edges.size() == 1
              && at.edges.get(0).guard() != Formula.TRUE
              && at.fails == Formula.FALSE;
      if (assumes) {
        assumptions.add(at);
      }
      if (assumes || !node.returns) {
        link(node, exit);
      }
    }
    findPostDominators();
    number(exit);
    nodes.values().forEach(ControlDependence::addAsController);
  }

  private Node node(Location location) {
    return requireNonNull(nodes.get(location));
  }

  private static void link(Node from, Node to) {
    from.successors.add(to);
    to.predecessors.add(from);
  }

  private void findPostDominators() {
    List<Node> order = new ArrayList<>();
    visit(exit, new HashSet<>(), order);
    Collections.reverse(order);
    for (int i = 0; i < order.size(); i++) {
      order.get(i).order = i;
    }
    for (boolean changed = true; changed; ) {
      changed = false;
      for (Node node : order.subList(1, order.size())) {
        Node common =
            node.successors.stream()
                .filter(next -> next == exit || next.parent != null)
                .reduce(ControlDependence::commonAncestor)
                .orElseThrow();
        changed |= common != node.parent;
        node.parent = common;
      }
    }
    order.subList(1, order.size()).forEach(node -> requireNonNull(node.parent).children.add(node));
  }

  private static void visit(Node node, Set<Node> seen, List<Node> postOrder) {
    if (seen.add(node)) {
      for (Node earlier : node.predecessors) {
        visit(earlier, seen, postOrder);
      }
      postOrder.add(node);
    }
  }

  private static Node commonAncestor(Node one, Node other) {
    Node a = one;
    Node b = other;
    while (a != b) {
      if (a.order > b.order) {
        a = requireNonNull(a.parent);
      } else {
        b = requireNonNull(b.parent);
      }
    }
    return a;
  }

  private void number(Node node) {
    node.first = numbered++;
    for (Node child : node.children) {
      number(child);
    }
    node.last = numbered - 1;
  }

  /** A branch controls all that must follow one of its edges, up to where its ways meet again. */
  private static void addAsController(Node branch) {
    for (Node next : branch.successors) {
      for (Node node = next; node != branch.parent; node = requireNonNull(node.parent)) {
        if (!node.controllers.isEmpty()
            && node.controllers.get(node.controllers.size() - 1) == branch.location) {
          break;
        }
        node.controllers.add(branch.location);
      }
    }
  }

  List<Location> controllersOf(Location location) {
    return node(location).controllers;
  }

  boolean canReturn(Location location) {
    return node(location).returns;
  }

  /**
   * Returns what maps each location to the first of some that every way from it comes to. They must
   * include the exit, and the controllers of each.
   */
  UnaryOperator<Location> nextAmong(Collection<Location> kept) {
    // A sweep over the numbers notes the innermost kept ancestor wherever that changes.
    NavigableMap<Integer, Location> innermost = new TreeMap<>();
    Deque<Node> open = new ArrayDeque<>();
    IntConsumer closeBefore =
        number -> {
          while (open.size() > 1 && open.element().last < number) {
            int end = open.pop().last;
            innermost.put(end + 1, open.element().location);
          }
        };
    for (Node node :
        kept.stream()
            .map(this::node)
            .sorted(Comparator.comparingInt(each -> each.first))
            .toList()) {
      closeBefore.accept(node.first);
      open.push(node);
      innermost.put(node.first, node.location);
    }
    closeBefore.accept(Integer.MAX_VALUE);
    return location -> requireNonNull(innermost.floorEntry(node(location).first)).getValue();
  }
}
