package coda.host.history;

import coda.context.Source;
import coda.context.engine.Database;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.GoalParser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The entries that are about some text. A fact, a device or a room means just that, and a room also
 * its devices. Any other text is words, each of which must be part of a name in the entry, or of
 * the room of a device there.
 *
 * @param hints as in {@link coda.host.store.HistoryTable.Selection}
 * @param tests an entry must have a fact that passes each
 */
record HistorySearch(List<List<String>> hints, List<FactTest> tests) {
  private static final int MAX_HINTS = 4;
  private static final Goal LOCATED = GoalParser.goal(new Source("<history>", "located(D, R)"));

  interface FactTest {
    boolean passes(Fact fact);
  }

  static HistorySearch of(@Nullable String text, Database host) {
    if (text == null) {
      return new HistorySearch(List.of(), List.of());
    }
    if (text.matches("[\\w.]+\\(.*")) {
      FactPattern pattern = FactPattern.parse(text);
      return new HistorySearch(
          pattern.phrases().stream().map(List::of).toList(), List.of(pattern::matches));
    }
    List<List<Constant>> places = host.prepare(LOCATED, List.of("D", "R")).answers(List.of());
    Set<String> names = devicesIn(places, text::equals);
    if (!names.isEmpty()
        || host.isStated(new Fact(HouseFacts.DEVICE, List.of(Constant.of(text))))) {
      names.add(text);
      return new HistorySearch(
          List.of(names.stream().map(EntryBody::phrase).toList()),
          List.of(fact -> namesIn(fact).anyMatch(names::contains)));
    }
    List<List<String>> hints = new ArrayList<>();
    List<FactTest> tests = new ArrayList<>();
    for (String word : Arrays.stream(lower(text).split("\\s+", -1)).distinct().toList()) {
      Set<String> devices = devicesIn(places, room -> lower(room).contains(word));
      tests.add(
          fact ->
              namesIn(fact).anyMatch(name -> lower(name).contains(word) || devices.contains(name)));
      if (hints.size() < MAX_HINTS && word.matches("[^\"\\\\]+")) {
        hints.add(
            Stream.concat(
                    Stream.of(word),
                    devices.stream()
                        .filter(device -> !lower(device).contains(word))
                        .map(EntryBody::phrase))
                .toList());
      }
    }
    return new HistorySearch(hints, tests);
  }

  boolean finds(HistoryEntry entry) {
    return tests.stream().allMatch(test -> entry.body.facts().anyMatch(test::passes));
  }

  private static Set<String> devicesIn(
      List<List<Constant>> places, java.util.function.Predicate<String> isRoom) {
    return places.stream()
        .filter(place -> isRoom.test(place.get(1).unquoted()))
        .map(place -> place.get(0).unquoted())
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static Stream<String> namesIn(Fact fact) {
    return Stream.concat(
        Stream.of(fact.predicate().name()),
        fact.values().stream().filter(Constant.Text.class::isInstance).map(Constant::unquoted));
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
