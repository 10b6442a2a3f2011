package coda.lang.types;

import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the records that one is a specialisation of, without trying each in turn. It is a set-trie
 * (Savnik, "Index Data Structure for Fast Subset and Superset Queries").
 *
 * <p>Each field of a general record asks for a feature: its label, and its type too if that has no
 * variable. Only the records whose features are a subset of the special one's are compared with it.
 */
public final class SpecialisationIndex {
  private static final class Node {
    final Map<String, Node> children = new HashMap<>(2);

    /** The positions of the rows whose features are those on the path to here. */
    final List<Integer> rows = new ArrayList<>(0);
  }

  private final List<Row> rows;
  private final Node root = new Node();

  /** Indexes some rows. No variable may be solved while the index is in use. */
  public SpecialisationIndex(List<Row> rows) {
    this.rows = rows;
    for (int i = 0; i < rows.size(); i++) {
      Node at = root;
      for (Map.Entry<String, Type> field : rows.get(i).fields().entrySet()) {
        at =
            at.children.computeIfAbsent(
                feature(field.getKey(), field.getValue()), key -> new Node());
      }
      at.rows.add(i);
    }
  }

  /** Returns the positions, in order, of the rows that one is a specialisation of. */
  public List<Integer> generalisationsOf(Row special) {
    Map<String, Type> fields = special.fields();
    Set<String> features = new HashSet<>(fields.keySet());
    fields.forEach((label, type) -> features.add(feature(label, type)));
    return GraphAlgorithms.<Node>reachable(List.of(root), node -> childrenAmong(node, features))
        .stream()
        .flatMap(node -> node.rows.stream())
        .filter(position -> TypeComparison.specialises(special, rows.get(position)))
        .sorted()
        .toList();
  }

  private static List<Node> childrenAmong(Node node, Set<String> features) {
    Set<String> fewer = node.children.size() < features.size() ? node.children.keySet() : features;
    return fewer.stream()
        .filter(features::contains)
        .flatMap(feature -> Stream.ofNullable(node.children.get(feature)))
        .toList();
  }

  /** A type that has a variable or a cycle may match types that are written in other ways. */
  private static String feature(String label, Type type) {
    boolean isExact =
        !new RecursiveTypes().reachesCycle(type)
            && TypeParts.reachable(type, true).stream().noneMatch(Type.Variable.class::isInstance);
    return isExact ? label + " : " + TypePrinter.signature(type) : label;
  }
}
