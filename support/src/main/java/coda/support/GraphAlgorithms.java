package coda.support;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Algorithms on directed graphs, each given by a function from a node to its successors. None
 * recurses, so a long path cannot overflow the stack.
 */
public final class GraphAlgorithms {
  private GraphAlgorithms() {}

  /** Returns the nodes that some roots reach, the roots included, in breadth-first order. */
  public static <T> Set<T> reachable(
      Collection<? extends T> roots, Function<T, ? extends Collection<? extends T>> successors) {
    Set<T> seen = new LinkedHashSet<>(roots);
    Deque<T> pending = new ArrayDeque<>(seen);
    while (!pending.isEmpty()) {
      for (T next : successors.apply(pending.remove())) {
        if (seen.add(next)) {
          pending.add(next);
        }
      }
    }
    return seen;
  }

  /**
   * Returns the strongly connected components that some roots reach, each after all that it
   * reaches. This is the algorithm of Tarjan's "Depth-First Search and Linear Graph Algorithms".
   */
  public static <T> List<List<T>> components(
      Collection<? extends T> roots, Function<T, ? extends Collection<? extends T>> successors) {
    Tarjan<T> search = new Tarjan<>(successors);
    roots.forEach(search::from);
    return search.components;
  }

  private static final class Visit<T> {
    final T node;
    final int index;
    final Iterator<? extends T> successors;
    int lowLink;
    boolean onStack = true;

    Visit(T node, int index, Iterator<? extends T> successors) {
      this.node = node;
      this.index = index;
      this.lowLink = index;
      this.successors = successors;
    }
  }

  private static final class Tarjan<T> {
    final Function<T, ? extends Collection<? extends T>> successors;
    final Map<T, Visit<T>> visits = new HashMap<>();
    final Deque<Visit<T>> path = new ArrayDeque<>();
    final Deque<Visit<T>> stack = new ArrayDeque<>();
    final List<List<T>> components = new ArrayList<>();

    Tarjan(Function<T, ? extends Collection<? extends T>> successors) {
      this.successors = successors;
    }

    void from(T root) {
      if (!visits.containsKey(root)) {
        enter(root);
      }
      while (!path.isEmpty()) {
        Visit<T> visit = path.element();
        if (!visit.successors.hasNext()) {
          leave();
          continue;
        }
        T next = visit.successors.next();
        Visit<T> earlier = visits.get(next);
        if (earlier == null) {
          enter(next);
        } else if (earlier.onStack) {
          visit.lowLink = Math.min(visit.lowLink, earlier.index);
        }
      }
    }

    void enter(T node) {
      Visit<T> visit = new Visit<>(node, visits.size(), successors.apply(node).iterator());
      visits.put(node, visit);
      path.push(visit);
      stack.push(visit);
    }

    void leave() {
      Visit<T> visit = path.pop();
      if (visit.lowLink < visit.index) {
        path.element().lowLink = Math.min(path.element().lowLink, visit.lowLink);
        return;
      }
      List<T> component = new ArrayList<>(1);
      while (visit.onStack) {
        Visit<T> member = stack.pop();
        member.onStack = false;
        component.add(member.node);
      }
      Collections.reverse(component);
      components.add(component);
    }
  }
}
