package coda.host.house;

import coda.context.Source;
import coda.context.Span;
import coda.context.host.FactChange;
import coda.context.syntax.Atom;
import coda.context.syntax.Fact;
import coda.host.service.DeviceReport;
import coda.host.store.Store;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Turns each list of a system's devices into a change of the host's facts. It stores which facts
 * came from the list, so that it never retracts one that the user stated, and so that it notices a
 * device that left while the host was down.
 */
final class DescribedFacts {
  static final Span PLACE = Span.startOf(new Source("<house>", ""));

  private final String prefix;
  private final Map<String, Set<Fact>> described = new HashMap<>();

  /** The stored facts may have been dropped, so the first list is told whole. */
  private boolean isFirst = true;

  DescribedFacts(String system, Store store) {
    prefix = "house:" + system + ":";
    store.settings(prefix).forEach((device, facts) -> described.put(device, parse(facts)));
  }

  private static Set<Fact> parse(String facts) {
    return FactChange.parse(List.of(), List.of(facts)).told().stream()
        .map(Atom::toFact)
        .collect(Collectors.toSet());
  }

  /** Takes the present devices by name, and returns the difference from the last list. */
  DeviceReport update(Map<String, DeviceDescription> devices) {
    FactChange change = new FactChange(new ArrayList<>(), new ArrayList<>());
    Map<String, Optional<String>> settings = new HashMap<>();
    Set<String> names = new HashSet<>(described.keySet());
    names.addAll(devices.keySet());
    for (String name : names) {
      DeviceDescription device = devices.get(name);
      Set<Fact> before = described.getOrDefault(name, Set.of());
      Set<Fact> after = device == null ? Set.of() : HouseVocabulary.describe(device);
      for (Fact fact : before) {
        if (!after.contains(fact)) {
          change.retracted().add(Atom.of(fact, PLACE));
          change.retracted().addAll(HouseVocabulary.statesUnder(fact, PLACE));
        }
      }
      after.stream()
          .filter(fact -> isFirst || !before.contains(fact))
          .forEach(fact -> change.told().add(Atom.of(fact, PLACE)));
      if (device == null) {
        described.remove(name);
        settings.put(prefix + name, Optional.empty());
      } else if (!after.equals(before)) {
        described.put(name, after);
        settings.put(prefix + name, Optional.of(join(after)));
        restartReadings(device, before, change);
      }
    }
    isFirst = false;
    return new DeviceReport(List.of(change), List.of(), settings);
  }

  /** A reading that changes its form loses its old value, and so must be told as unknown. */
  private static void restartReadings(
      DeviceDescription device, Set<Fact> before, FactChange change) {
    for (DeviceProperty property : HouseVocabulary.properties(device).values()) {
      if (property.reported()
          && !before.isEmpty()
          && !before.contains(HouseVocabulary.reports(device.name(), property))) {
        change
            .told()
            .add(
                Atom.of(HouseVocabulary.reading(device.name(), property, Optional.empty()), PLACE));
      }
    }
  }

  private static String join(Set<Fact> facts) {
    return facts.stream().map(Fact::toString).collect(Collectors.joining(", "));
  }
}
