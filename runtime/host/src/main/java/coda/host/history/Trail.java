package coda.host.history;

import coda.context.engine.Database;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The stated facts that have come or gone in the present step, in order, with their entries. */
final class Trail {
  /** A stated fact of the host or of an app. */
  record Toggle(Database database, Fact fact) {
    void flip() {
      if (!database.retract(fact)) {
        database.tell(fact);
      }
    }
  }

  /**
   * Some facts that changed as one entry says.
   *
   * @param order its place in the trail
   * @param batch is the same for links that happened at once
   * @param entry null where a memory has only caught up with the facts, which changes no answer
   */
  record Link(int order, int batch, List<Toggle> toggles, @Nullable Draft entry) {}

  private record Relation(Database database, Predicate predicate) {}

  /** The net changes that are in no link yet. */
  private final Set<Toggle> loose = new LinkedHashSet<>();

  private final List<Link> links = new ArrayList<>();

  /** It is built on demand, as most steps cause nothing. */
  private final Map<Relation, List<Link>> index = new HashMap<>();

  private int indexed;
  private int batch;

  /** Notes a change. One that undoes another, as a rollback does, cancels it. */
  void toggled(Database database, Fact fact) {
    Toggle toggle = new Toggle(database, fact);
    if (!loose.remove(toggle)) {
      loose.add(toggle);
    }
  }

  /** Begins a batch, and returns the changes that are to make its links. */
  List<Toggle> takeLoose() {
    if (loose.isEmpty()) {
      return List.of();
    }
    List<Toggle> taken = new ArrayList<>(loose);
    loose.clear();
    batch++;
    return taken;
  }

  void add(List<Toggle> toggles, @Nullable Draft entry) {
    links.add(new Link(links.size(), batch, toggles, entry));
  }

  boolean isEmpty() {
    return links.isEmpty();
  }

  /** Returns the entries of the first batch that has any, which set the step going. */
  List<Draft> origins() {
    List<Draft> origins = new ArrayList<>();
    for (Link link : links) {
      if (!origins.isEmpty() && link.batch != links.get(link.order - 1).batch) {
        break;
      }
      if (link.entry != null) {
        origins.add(link.entry);
      }
    }
    return origins;
  }

  /** Returns the links that change a predicate in a database, in order. */
  List<Link> changing(Database database, Predicate predicate) {
    for (; indexed < links.size(); indexed++) {
      Link link = links.get(indexed);
      link.toggles.stream()
          .map(toggle -> new Relation(toggle.database, toggle.fact.predicate()))
          .distinct()
          .forEach(relation -> index.computeIfAbsent(relation, key -> new ArrayList<>()).add(link));
    }
    return index.getOrDefault(new Relation(database, predicate), List.of());
  }

  void clear() {
    links.clear();
    index.clear();
    indexed = 0;
  }
}
