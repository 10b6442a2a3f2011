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

/** Walks over directed graphs, none of which uses the Java stack. */
public final class GraphAlgorithms {
  private GraphAlgorithms() {}

  /** Returns the nodes that can be reached from some roots, the roots too, nearest first. */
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
    Search<T> search = new Search<>(successors);
    roots.forEach(search::from);
    return search.components;
  }

  private static final class Visit<T> {
    final T node;
    final int number;
    final Iterator<? extends T> successors;
    int lowest;
    boolean open = true;

    Visit(T node, int number, Iterator<? extends T> successors) {
      this.node = node;
      this.number = number;
      this.lowest = number;
      this.successors = successors;
    }
  }

  private static final class Search<T> {
    final Function<T, ? extends Collection<? extends T>> successors;
    final Map<T, Visit<T>> visits = new HashMap<>();
    final Deque<Visit<T>> path = new ArrayDeque<>();
    final Deque<Visit<T>> unplaced = new ArrayDeque<>();
    final List<List<T>> components = new ArrayList<>();

    Search(Function<T, ? extends Collection<? extends T>> successors) {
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
        } else if (earlier.open) {
          visit.lowest = Math.min(visit.lowest, earlier.number);
        }
      }
    }

    void enter(T node) {
      Visit<T> visit = new Visit<>(node, visits.size(), successors.apply(node).iterator());
      visits.put(node, visit);
      path.push(visit);
      unplaced.push(visit);
    }

    void leave() {
      Visit<T> visit = path.pop();
      if (visit.lowest < visit.number) {
        path.element().lowest = Math.min(path.element().lowest, visit.lowest);
        return;
      }
      List<T> component = new ArrayList<>(1);
      while (visit.open) {
        Visit<T> member = unplaced.pop();
        member.open = false;
        component.add(member.node);
      }
      Collections.reverse(component);
      components.add(component);
    }
  }
}
