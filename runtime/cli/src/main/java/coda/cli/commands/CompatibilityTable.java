package coda.cli.commands;

import static java.util.stream.Collectors.joining;

import coda.support.Escapes;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The verdicts of many apps on many hosts at a glance, with a line for each way in which one fails.
 */
public final class CompatibilityTable {
  private static final int HOSTS_NAMED = 3;

  private CompatibilityTable() {}

  /** Takes the pairs by app, and for each by host. Whichever there are more of get the rows. */
  public static String render(List<ParallelVerifier.Pair> pairs, int hosts) {
    int apps = pairs.size() / hosts;
    boolean byHost = hosts >= apps;
    List<List<String>> rows =
        new ArrayList<>(List.of(new ArrayList<>(List.of(byHost ? "host" : "app"))));
    for (int row = 0; row < (byHost ? hosts : apps); row++) {
      List<String> cells = new ArrayList<>();
      for (int column = 0; column < (byHost ? apps : hosts); column++) {
        ParallelVerifier.Pair pair =
            pairs.get(byHost ? column * hosts + row : row * hosts + column);
        if (row == 0) {
          rows.get(0).add(byHost ? pair.app() : hostOf(pair));
        }
        if (column == 0) {
          cells.add(byHost ? hostOf(pair) : pair.app());
        }
        cells.add(pair.exit().verdict());
      }
      rows.add(cells);
    }
    return Prose.table(rows) + "\n" + totals(pairs) + failures(pairs);
  }

  private static String hostOf(ParallelVerifier.Pair pair) {
    return pair.host().orElse("the empty host");
  }

  private static String totals(List<ParallelVerifier.Pair> pairs) {
    Map<String, Long> counts =
        pairs.stream()
            .collect(Collectors.groupingBy(pair -> pair.exit().verdict(), Collectors.counting()));
    return Stream.of("viable", "rejected", "undecided", "error")
        .filter(counts::containsKey)
        .map(word -> counts.get(word) + " " + word)
        .collect(joining(", ", "", "\n"));
  }

  private static String failures(List<ParallelVerifier.Pair> pairs) {
    Map<String, Set<String>> hosts = new LinkedHashMap<>();
    for (ParallelVerifier.Pair pair : pairs) {
      pair.verdict().stream()
          .flatMap(verdict -> verdict.failures().stream())
          .forEach(
              failure ->
                  hosts
                      .computeIfAbsent(
                          failure.span() + ": " + failure.message(), key -> new LinkedHashSet<>())
                      .add(hostOf(pair)));
    }
    StringBuilder text = new StringBuilder(hosts.isEmpty() ? "" : "\n");
    hosts.forEach(
        (failure, where) ->
            text.append(Escapes.visible(failure))
                .append("\n  on ")
                .append(Escapes.visible(Prose.abridged(where, HOSTS_NAMED, "and")))
                .append('\n'));
    return text + (hosts.isEmpty() ? "" : "help: verify one app on one host to see how it fails\n");
  }
}
