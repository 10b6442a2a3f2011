package coda.host.house;

import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import coda.host.drive.Control;
import coda.host.drive.Wish;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Translates between devices and the facts of a house. The resource {@code rules.dl} makes the
 * envelope from these facts, and the library's module {@code House} declares them to apps.
 */
final class HouseVocabulary {
  static final String PRESSED = "Pressed";
  static final Predicate DEFAULT = new Predicate("default", 3);
  static final Predicate ENFORCED = new Predicate("enforced", 1);
  static final Predicate UNLISTED = new Predicate("unlisted_device", 1);

  private static final String REPORTS = "reports";
  private static final String NUMBER = "number";
  private static final String TEXT = "text";

  private HouseVocabulary() {}

  /** Returns the properties of a device by name. */
  static Map<String, DeviceProperty> properties(DeviceDescription device) {
    Map<String, DeviceProperty> byName = new LinkedHashMap<>();
    device.properties().forEach(property -> byName.putIfAbsent(property.name(), property));
    return byName;
  }

  /** Returns the facts that say what a device is. */
  static Set<Fact> describe(DeviceDescription device) {
    String name = device.name();
    Set<Fact> facts = new LinkedHashSet<>();
    facts.add(fact("device", name));
    device.kinds().forEach(kind -> facts.add(fact("kind", name, kind)));
    for (DeviceProperty property : properties(device).values()) {
      property
          .trait()
          .filter(trait -> property.reported())
          .map(trait -> trait.kind)
          .ifPresent(kind -> facts.add(fact("kind", name, kind)));
    }
    if (device.room() != null) {
      facts.add(fact("located", name, device.room()));
    }
    properties(device).values().forEach(property -> facts.addAll(describe(name, property)));
    device.buttons().forEach(button -> facts.add(fact("button", name, button)));
    return facts;
  }

  private static List<Fact> describe(String device, DeviceProperty property) {
    List<Fact> facts = new ArrayList<>();

    if (property.reported()) {
      facts.add(reports(device, property));
    }
    if (property.settable()) {
      boolean hasOutput = property.trait().map(trait -> trait.output).isPresent();
      facts.add(
          fact("accepts" + (hasOutput ? "" : "_" + formOf(property)), device, property.name()));
      boolean hasFixedWords = hasOutput && !property.name().equals(Trait.MODE.property);
      if (!hasFixedWords && property.values() instanceof PropertyValues.Words words) {
        words.words().forEach(word -> facts.add(fact("option", device, property.name(), word)));
      }
    }
    return facts;
  }

  static Fact reports(String device, DeviceProperty property) {
    String form = property.trait().isPresent() ? "" : "_" + formOf(property);
    return fact(REPORTS + form, device, property.name());
  }

  private static String formOf(DeviceProperty property) {
    return property.values().isNumeric() ? NUMBER : TEXT;
  }

  /** Tells whether a value is possible both for the device and in the envelope. */
  static boolean admits(DeviceProperty property, Constant value) {
    return property.values().contains(value)
        && property.trait().map(trait -> trait.values.contains(value)).orElse(true);
  }

  static Fact reading(String device, DeviceProperty property, Optional<Constant> value) {
    if (value.isEmpty()) {
      return fact("unknown", device, property.name());
    }
    return property.trait().isPresent()
        ? fact(property.name(), device, value.get())
        : fact(formOf(property), device, property.name(), value.get());
  }

  static Fact offline(String device) {
    return fact("offline", device);
  }

  /** Returns the patterns of the changing facts that a fact of a description makes possible. */
  static List<Atom> statesUnder(Fact described, Span place) {
    String name = described.predicate().name();
    if (name.equals("device")) {
      return List.of(Atom.of(offline(described.values().get(0).unquoted()), place));
    }
    if (!name.startsWith(REPORTS)) {
      return List.of();
    }
    Fact unknown = new Fact(new Predicate("unknown", 2), described.values());
    List<Term> key = Atom.of(unknown, place).arguments();
    boolean isTrait = name.equals(REPORTS);
    List<Term> arguments = new ArrayList<>(isTrait ? key.subList(0, 1) : key);
    arguments.add(new Term.Wildcard(place));
    String reading =
        isTrait ? described.values().get(1).unquoted() : name.substring(REPORTS.length() + 1);
    return List.of(Atom.of(unknown, place), new Atom(reading, arguments, place));
  }

  /** Returns what an output asks of a device, unless it is no output of this vocabulary. */
  static Optional<Wish> wish(Fact output) {
    String name = output.predicate().name();
    List<Constant> values = output.values();
    if (values.size() == 3 && (name.equals("set_" + NUMBER) || name.equals("set_" + TEXT))) {
      return Optional.of(new Wish(control(values), values.get(2)));
    }
    return Arrays.stream(Trait.values())
        .filter(trait -> values.size() == 2 && name.equals(trait.output))
        .findFirst()
        .map(
            trait ->
                new Wish(new Control(values.get(0).unquoted(), trait.property), values.get(1)));
  }

  /** Reads a row that starts with a device and a property. */
  static Control control(List<Constant> row) {
    return new Control(row.get(0).unquoted(), row.get(1).unquoted());
  }

  private static Fact fact(String name, Object... values) {
    return new Fact(
        new Predicate(name, values.length),
        Arrays.stream(values)
            .map(value -> value instanceof Constant constant ? constant : Constant.of(value))
            .toList());
  }
}
