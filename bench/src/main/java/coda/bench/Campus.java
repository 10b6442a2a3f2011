package coda.bench;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * 10,000 facts about people, devices and places under 20 rules, and changes that each replace one
 * fact.
 */
final class Campus {
  static final String GOAL = "adapt(u7, Action)";

  private static final String RULES =
      """
      within(P,Q) :- inside(P,Q).
      within(P,R) :- inside(P,Q), within(Q,R).
      located(U,P) :- at(U,P).
      located(U,Q) :- at(U,P), within(P,Q).
      quiet(U) :- located(U,P), kind(P,library).
      quiet(U) :- activity(U,meet).
      working(U) :- located(U,P), kind(P,office).
      loud(U) :- at(U,P), noise(P,N), N > 70.
      low(D) :- battery(D,B), B < 20.
      online(D) :- net(D,wifi).
      online(D) :- net(D,cell), not low(D).
      connected(U) :- owns(U,D), online(D).
      busy(U) :- activity(U,drive).
      busy(U) :- working(U), quiet(U).
      adapt(U,mute) :- quiet(U).
      adapt(U,louder) :- loud(U), not quiet(U).
      adapt(U,save) :- owns(U,D), low(D).
      adapt(U,offline) :- at(U,_), not connected(U).
      adapt(U,sync) :- connected(U), not pref(U,nosync).
      adapt(U,notify) :- connected(U), not busy(U).
      """;

  /** A fact that goes, and the one that takes its place. */
  record Change(String old, String fresh) {}

  /** A fact for each of some keys, with a value that is drawn at random. */
  private record Table(String name, String prefix, int from, int to, IntFunction<Object> value) {
    String draw(int key) {
      return name + "(" + prefix + key + "," + value.apply(key) + ")";
    }
  }

  final DatalogWorkload workload;

  /** The second half undoes the first, so the list may be played again and again. */
  final List<Change> changes = new ArrayList<>();

  private final Random random = new Random(1);

  Campus() {
    List<Table> tables =
        List.of(
            new Table("at", "u", 0, 1000, i -> "p" + random.nextInt(1000)),
            new Table("battery", "d", 0, 1500, i -> random.nextInt(100)),
            new Table("net", "d", 0, 1500, oneOf("wifi", "cell", "none")),
            new Table("activity", "u", 0, 1000, oneOf("walk", "drive", "sit", "meet")),
            new Table(
                "inside",
                "p",
                1,
                1000,
                i -> "p" + (changes.isEmpty() ? (i - 1) / 4 : random.nextInt(i))),
            new Table("noise", "p", 0, 1000, i -> 30 + random.nextInt(70)),
            new Table("pref", "u", 0, 1000, oneOf("dark", "large", "nosync")),
            new Table("kind", "p", 1, 502, oneOf("office", "library", "home", "street")));
    Map<String, String> now = new LinkedHashMap<>();
    tables.forEach(
        table ->
            IntStream.range(table.from, table.to)
                .forEach(key -> now.put(table.name + key, table.draw(key))));
    IntStream.range(0, 1500)
        .forEach(i -> now.put("owns" + i, "owns(u" + i % 1000 + ",d" + i + ")"));
    this.workload =
        new DatalogWorkload("campus", String.join(".\n", now.values()) + ".\n", RULES, "adapt");

    while (changes.size() < 2500) {
      Table table = tables.get(random.nextInt(5));
      int key = table.from + random.nextInt(table.to - table.from);
      String fresh = table.draw(key);
      String old = requireNonNull(now.put(table.name + key, fresh));
      if (!old.equals(fresh)) {
        changes.add(new Change(old, fresh));
      }
    }
    for (int i = changes.size() - 1; i >= 0; i--) {
      changes.add(new Change(/* old= */ changes.get(i).fresh, /* fresh= */ changes.get(i).old));
    }
  }

  private IntFunction<Object> oneOf(String... words) {
    return key -> words[random.nextInt(words.length)];
  }

  /**
   * Returns a program that plays the changes with incremental tabling, and prints their median in
   * microseconds.
   */
  String prolog() {
    return ":- dynamic([at/2, battery/2, net/2, activity/2, inside/2], [incremental(true)]).\n"
        + workload.prolog(" as incremental")
        + changes.stream().map(c -> "change(" + c.old + "," + c.fresh + ").\n").collect(joining())
        + """
        ask :- findall(Action, %s, _).
        step(Micros) :- change(Old, New), get_time(A), retract(Old), assertz(New), ask, get_time(B), Micros is (B - A) * 1e6.
        main :- ask, findall(T, step(T), Ts), msort(Ts, Sorted), length(Ts, N), Mid is N // 2, nth0(Mid, Sorted, M), writeln(M).
        """
            .formatted(GOAL);
  }
}
