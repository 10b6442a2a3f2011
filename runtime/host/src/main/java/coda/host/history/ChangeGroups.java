package coda.host.history;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.host.history.Trail.Toggle;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Splits a change into entries, so that an effect names only the facts that bear on it. A fact is
 * an entry of its own, except that a new reading shares one with the reading that it replaces. A
 * device that joins, leaves or goes offline has one entry for all its facts.
 */
final class ChangeGroups {
  /** A change of more facts is split by predicate instead, into entries of up to this many. */
  private static final int MANY = 500;

  private record ReadingKey(String name, List<Constant> subject) {}

  private ChangeGroups() {}

  static List<List<Toggle>> of(List<Toggle> change) {
    change.sort(Comparator.comparing(Toggle::fact));
    List<List<Toggle>> groups = new ArrayList<>();
    if (change.size() > MANY) {
      for (List<Toggle> alike : groupedBy(change, Fact::predicate)) {
        for (int i = 0; i < alike.size(); i += MANY) {
          groups.add(alike.subList(i, Math.min(alike.size(), i + MANY)));
        }
      }
      return groups;
    }
    Map<Constant, List<Toggle>> byDevice = new LinkedHashMap<>();
    List<Toggle> others = new ArrayList<>();
    for (Toggle toggle : change) {
      if (isOfWholeDevice(toggle)) {
        byDevice
            .computeIfAbsent(toggle.fact().values().get(0), any -> new ArrayList<>())
            .add(toggle);
      }
    }
    for (Toggle toggle : change) {
      List<Constant> values = toggle.fact().values();
      if (!isOfWholeDevice(toggle)) {
        (values.isEmpty() ? others : byDevice.getOrDefault(values.get(0), others)).add(toggle);
      }
    }
    groups.addAll(byDevice.values());
    for (List<Toggle> alike : groupedBy(others, ChangeGroups::keyOf)) {
      if (alike.size() == 2 && holds(alike.get(0)) != holds(alike.get(1))) {
        groups.add(alike);
      } else {
        alike.forEach(toggle -> groups.add(List.of(toggle)));
      }
    }
    return groups;
  }

  static boolean holds(Toggle toggle) {
    return toggle.database().isStated(toggle.fact());
  }

  private static boolean isOfWholeDevice(Toggle toggle) {
    Predicate predicate = toggle.fact().predicate();
    return predicate.equals(HouseFacts.DEVICE)
        || (predicate.equals(HouseFacts.OFFLINE) && holds(toggle));
  }

  /**
   * A reading's value is its last column. Some facts of a house name the reading in their second.
   */
  private static ReadingKey keyOf(Fact fact) {
    Predicate predicate = fact.predicate();
    List<Constant> values = fact.values();
    return predicate.equals(HouseFacts.UNKNOWN)
            || predicate.equals(HouseFacts.NUMBER)
            || predicate.equals(HouseFacts.TEXT)
        ? new ReadingKey(values.get(1).unquoted(), values.subList(0, 1))
        : new ReadingKey(predicate.name(), values.subList(0, Math.max(0, values.size() - 1)));
  }

  private static Collection<List<Toggle>> groupedBy(
      List<Toggle> change, Function<Fact, Object> key) {
    Map<Object, List<Toggle>> groups = new LinkedHashMap<>();
    change.forEach(
        toggle ->
            groups.computeIfAbsent(key.apply(toggle.fact()), any -> new ArrayList<>()).add(toggle));
    return groups.values();
  }
}
