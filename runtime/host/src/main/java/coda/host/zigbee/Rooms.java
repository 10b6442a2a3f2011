package coda.host.zigbee;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.host.house.Trait;
import coda.support.Escapes;
import coda.support.Spelling;
import coda.vm.json.JsonValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Says where each device is and what it is used for, which Zigbee2MQTT does not know. Both come
 * from the user's file or, failing that, from the device's name.
 */
public final class Rooms {
  /** The room is what comes before the first slash. */
  public static final Rooms BY_FOLDER = ofRule(NamePattern.ROOM + "/*");

  /** The kind of a switch whose name, apart from its room, is one of these words. */
  private static final Map<String, String> SWITCHED_KINDS =
      Map.of("lamp", "light", "light", "light", "heater", "heater", "valve", "valve", "fan", "fan");

  private static final List<String> CONTACT_KINDS = List.of("window", "door");

  private static final List<String> REMOTE_WORDS = List.of("remote", "dimmer");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("\\P{L}+|(?<=\\p{Ll})(?=\\p{Lu})");

  /** What the file may call a part of a device: its own name, its device's, or the address. */
  record Names(String part, String device, String address) {
    List<String> all() {
      return Stream.of(part, device, address).distinct().toList();
    }
  }

  /** Gives a room or a kind to the devices that fit a pattern. */
  private record Assignment(NamePattern devices, String value) {
    boolean fits(Names names) {
      return names.all().stream().anyMatch(devices::matches);
    }
  }

  private final List<NamePattern> rules;
  private final List<Assignment> rooms;
  private final List<Assignment> kinds;

  private Rooms(List<NamePattern> rules, List<Assignment> rooms, List<Assignment> kinds) {
    this.rules = rules;
    this.rooms = rooms;
    this.kinds = kinds;
  }

  /** Tells a rule from the name of a file. */
  public static boolean isRule(String text) {
    return text.contains("{") || text.contains("*");
  }

  /** Reads a rule such as <code>{Room}_*</code>, or throws {@link DiagnosticException}. */
  public static Rooms ofRule(String rule) {
    Span span = new Span(new Source("--rooms", rule), 0, rule.length());
    return new Rooms(List.of(rule(rule, span)), List.of(), List.of());
  }

  /** Reads a file of rooms, or throws {@link DiagnosticException}. */
  public static Rooms of(Source file) {
    JsonValue json = JsonValue.object(file).allowing("names", "rooms", "kinds");
    List<Assignment> rooms = assignments(json.members("rooms"));
    Map<String, String> roomByPattern = new HashMap<>();
    for (Assignment each : rooms) {
      String earlier = roomByPattern.putIfAbsent(each.devices.text(), each.value);
      if (earlier != null && !earlier.equals(each.value)) {
        throw refuse(
            each.devices.span(),
            "this device is in the room " + Escapes.quoted(earlier) + " already",
            "keep one of the two");
      }
    }
    return new Rooms(
        json.field("names")
            .map(names -> oneOrMore(names).map(name -> rule(name.string(), name.span())).toList())
            .orElse(BY_FOLDER.rules),
        rooms,
        assignments(json.members("kinds")));
  }

  private static NamePattern rule(String text, Span span) {
    int at = text.indexOf(NamePattern.ROOM);
    if (at < 0 || at != text.lastIndexOf(NamePattern.ROOM) || text.equals(NamePattern.ROOM)) {
      throw refuse(
          span,
          "a rule on names needs {Room} once, and something beside it",
          "write {Room}_* for names such as hall_lamp");
    }
    return NamePattern.of(text, span);
  }

  private static List<Assignment> assignments(Map<String, JsonValue> devicesByValue) {
    List<Assignment> all = new ArrayList<>();
    devicesByValue.forEach(
        (value, devices) ->
            oneOrMore(devices)
                .map(device -> NamePattern.of(device.string(), device.span()))
                .forEach(pattern -> all.add(new Assignment(pattern, value))));
    return all;
  }

  private static Stream<JsonValue> oneOrMore(JsonValue json) {
    return json.content() instanceof String ? Stream.of(json) : json.items().stream();
  }

  private static DiagnosticException refuse(Span span, String message, String help) {
    return new DiagnosticException(Diagnostic.error("rooms", span, message, help));
  }

  /** An exact name wins over a pattern, and a pattern over a rule. */
  Optional<String> roomOf(Names names) {
    List<Assignment> fitting = rooms.stream().filter(each -> each.fits(names)).toList();
    return fitting.stream()
        .min(
            Comparator.comparing((Assignment each) -> !each.devices.isExact())
                .thenComparing(each -> !each.devices.matches(names.part)))
        .map(Assignment::value)
        .or(() -> rules.stream().flatMap(rule -> rule.roomIn(names.device).stream()).findFirst());
  }

  /**
   * Returns the kinds that the file gives or, with none, that the name says. A kind lets apps drive
   * a switch, so there the name must say nothing else: a {@code water heater} heats no room.
   */
  List<String> kindsOf(Names names, Set<String> properties, boolean hasButtons) {
    List<String> given =
        kinds.stream().filter(each -> each.fits(names)).map(Assignment::value).toList();
    if (!given.isEmpty()) {
      return given;
    }
    List<String> words = new ArrayList<>(wordsOf(names.part));
    roomOf(names).ifPresent(room -> wordsOf(room).forEach(words::remove));
    if (properties.contains(Trait.CONTACT.property)) {
      return CONTACT_KINDS.stream().filter(words::contains).toList();
    }
    if (hasButtons && REMOTE_WORDS.stream().anyMatch(words::contains)) {
      return List.of("remote");
    }
    return properties.contains(Trait.SWITCHED.property) && words.size() == 1
        ? Stream.ofNullable(SWITCHED_KINDS.get(words.get(0))).toList()
        : List.of();
  }

  private static List<String> wordsOf(String name) {
    return BETWEEN_WORDS
        .splitAsStream(name)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  /** Warns of each entry that fits none of some devices. */
  List<Diagnostic> unused(List<Names> devices) {
    List<String> known = devices.stream().map(Names::part).toList();
    Stream<Diagnostic> ofRules =
        rules.stream()
            .filter(rule -> !BY_FOLDER.rules.contains(rule))
            .filter(rule -> devices.stream().allMatch(names -> rule.roomIn(names.device).isEmpty()))
            .map(
                rule ->
                    Diagnostic.warning(
                        "rooms",
                        rule.span(),
                        "no device's name fits this rule",
                        "write {Room}_* for names such as hall_lamp"));
    Stream<Diagnostic> ofAssignments =
        Stream.concat(rooms.stream(), kinds.stream())
            .filter(each -> devices.stream().noneMatch(each::fits))
            .map(
                each ->
                    Diagnostic.warning(
                        "rooms",
                        each.devices.span(),
                        "no device has this name",
                        Spelling.suggest(
                            each.devices.text(), known, "write its friendly name or its address")));
    return Stream.concat(ofRules, ofAssignments).toList();
  }
}
