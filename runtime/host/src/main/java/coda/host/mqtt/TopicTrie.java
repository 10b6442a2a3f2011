package coda.host.mqtt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A trie of topic filters, with an edge for each level. It finds the values of all filters that
 * match a topic.
 */
final class TopicTrie<T> {
  private final Map<String, TopicTrie<T>> children = new HashMap<>();
  private final List<T> values = new ArrayList<>();

  void add(String filter, T value) {
    TopicTrie<T> node = this;
    for (String level : filter.split("/", -1)) {
      node = node.children.computeIfAbsent(level, key -> new TopicTrie<>());
    }
    node.values.add(value);
  }

  Stream<T> matching(String topic) {
    List<TopicTrie<T>> nodes = List.of(this);
    for (String level : topic.split("/", -1)) {
      nodes =
          nodes.stream()
              .flatMap(
                  node ->
                      Stream.of(level, "+")
                          .distinct()
                          .flatMap(key -> Stream.ofNullable(node.children.get(key))))
              .toList();
    }
    return nodes.stream().flatMap(node -> node.values.stream());
  }
}
