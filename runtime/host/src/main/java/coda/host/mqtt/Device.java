package coda.host.mqtt;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.formats.CellSyntax;
import coda.context.host.FactChange;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.GoalParser;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import coda.host.template.MappingFields;
import coda.support.Prose;
import coda.vm.json.JsonValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How the messages of one kind of device become facts and events.
 *
 * @param availability the topics that say whether it is online. It is offline while any says so.
 * @param whenOffline the facts that stand in for its readings while it is offline
 * @param whenOnline the facts that hold while it is online
 */
record Device(
    Topic topic,
    List<Reading> readings,
    Optional<DeviceEvent> event,
    List<Topic> availability,
    List<Atom> whenOffline,
    List<Atom> whenOnline,
    Optional<Diagnostic> warning) {
  static final String VALUE = "Value";

  /**
   * How one field of the payload becomes facts.
   *
   * @param path the names that lead to the field; empty for the whole payload
   * @param byValue the facts for each value of the field, as text; the empty key matches any value
   */
  record Reading(List<String> path, Map<Optional<String>, List<Atom>> byValue) {
    Stream<Atom> atoms() {
      return byValue.values().stream().flatMap(List::stream);
    }
  }

  static Device of(JsonValue json) {
    json.allowing("topic", "facts", "event", "when", "fields", "availability", "offline", "online");
    Topic topic = Topic.of(json.required("topic"));
    Set<String> variables = topic.variables();
    List<Reading> readings =
        json.members("facts").entrySet().stream()
            .map(field -> reading(field.getKey(), field.getValue(), variables))
            .toList();
    List<Topic> availability =
        json.field("availability").stream()
            .flatMap(written -> MappingFields.oneOrMany(written).stream())
            .map(written -> availabilityTopic(written, variables))
            .toList();
    boolean hasStateFacts = json.field("offline").or(() -> json.field("online")).isPresent();
    if (availability.isEmpty() && hasStateFacts) {
      throw json.refuse("`offline` and `online` need an `availability` topic", "add one");
    }
    return new Device(
        topic,
        readings,
        DeviceEvent.of(json),
        availability,
        json.field("offline").map(facts -> atoms(facts, variables)).orElse(List.of()),
        json.field("online").map(facts -> atoms(facts, variables)).orElse(List.of()),
        json.field("availability")
            .filter(written -> !readings.isEmpty() && !hasStateFacts)
            .map(Device::warnOfSilentOutage));
  }

  private static Topic availabilityTopic(JsonValue written, Set<String> variables) {
    Topic topic = Topic.of(written);
    if (!variables.containsAll(topic.variables())) {
      throw written.refuse(
          "this topic has a variable that the device's topic lacks", "use only those of `topic`");
    }
    return topic;
  }

  private static Diagnostic warnOfSilentOutage(JsonValue availability) {
    return Diagnostic.warning(
        "availability",
        availability.span(),
        "when this device goes offline its facts vanish, and no fact says why; a dead window sensor would read as shut",
        "add `offline` facts that apps can test, or \"offline\": \"\" if none is wanted");
  }

  private static Reading reading(String path, JsonValue facts, Set<String> variables) {
    Map<Optional<String>, List<Atom>> byValue = new LinkedHashMap<>();
    if (facts.content() instanceof String) {
      byValue.put(
          Optional.empty(),
          atoms(
              facts,
              Stream.concat(variables.stream(), Stream.of(VALUE)).collect(Collectors.toSet())));
    } else {
      facts
          .members()
          .forEach((value, each) -> byValue.put(Optional.of(value), atoms(each, variables)));
    }
    return new Reading(Payload.path(path), byValue);
  }

  private static List<Atom> atoms(JsonValue written, Set<String> variables) {
    if (written.string().isBlank()) {
      return List.of();
    }
    String help =
        "write facts such as `celsius(Value)`; the variables here are "
            + (variables.isEmpty()
                ? "none"
                : Prose.list(variables.stream().sorted().toList(), "and"));
    List<Literal> literals;
    try {
      literals = GoalParser.goal(new Source("", written.string())).literals();
    } catch (DiagnosticException e) {
      throw written.refuse(e.diagnostics().get(0).message(), help);
    }
    List<Atom> atoms = new ArrayList<>();
    for (Literal literal : literals) {
      if (!(literal instanceof Literal.Match match)
          || match.negated()
          || !literal.leaves().stream()
              .allMatch(
                  term ->
                      term instanceof Term.Value
                          || (term instanceof Term.Variable named
                              && variables.contains(named.name())))) {
        throw written.refuse("`" + literal + "` is not a fact", help);
      }
      atoms.add(new Atom(match.atom().predicate(), match.atom().arguments(), written.span()));
    }
    return atoms;
  }

  /**
   * Returns a change for each field, in which its new facts take the place of its old ones. A field
   * that is missing or null changes nothing. The first field also ends the device's time offline.
   *
   * @param problems takes the reason for each field that cannot be used
   */
  List<FactChange> read(
      Payload payload, Map<String, Constant> bindings, Consumer<DiagnosticException> problems) {
    List<FactChange> changes = new ArrayList<>();
    for (Reading reading : readings) {
      try {
        Optional<JsonValue> field = payload.at(reading.path);
        if (field.isEmpty()) {
          continue;
        }
        FactChange change = change(reading, field.get(), bindings);
        changes.add(
            reading.equals(readings.get(0))
                ? FactChange.join(List.of(change, online(bindings)))
                : change);
      } catch (DiagnosticException e) {
        problems.accept(e);
      }
    }
    return changes;
  }

  /** Tells whether this reports, or says its availability, on a topic. */
  boolean speaksOn(String received) {
    return topic.matchesReport(received)
        || availability.stream().anyMatch(state -> state.match(received).isPresent());
  }

  /** Tells whether a payload on a topic is of use only if it has fields. */
  boolean needsFieldsOn(String received) {
    return event.isEmpty()
        && !readings.isEmpty()
        && readings.stream().noneMatch(reading -> reading.path.isEmpty())
        && availability.stream().allMatch(state -> state.match(received).isEmpty());
  }

  private static FactChange change(
      Reading reading, JsonValue field, Map<String, Constant> bindings) {
    Constant value = constantOf(field);
    List<Atom> told =
        Stream.of(
                Optional.of(value.unquoted()),
                Optional.of(field.span().text().strip()),
                Optional.<String>empty())
            .flatMap(key -> Stream.ofNullable(reading.byValue.get(key)))
            .findFirst()
            .orElseThrow(
                () ->
                    field.refuse(
                        "the mapping has no facts for this value",
                        "add it; \"\" stands for no fact"));
    Map<String, Constant> values = new HashMap<>(bindings);
    values.put(VALUE, value);
    // An error in a fact is blamed on the field, since it shows the value.
    return new FactChange(
        substitute(reading.atoms(), bindings),
        substitute(
            told.stream().map(atom -> new Atom(atom.predicate(), atom.arguments(), field.span())),
            values));
  }

  static Constant constantOf(JsonValue value) {
    Object content = value.content();
    if (content instanceof Boolean || content instanceof String) {
      return Constant.of(content.toString());
    } else if (content instanceof Number number && Double.isFinite(number.doubleValue())) {
      return CellSyntax.number(value.span().text().strip(), value.span());
    }
    throw value.refuse(
        "a fact cannot hold this value",
        "map a field that holds a finite number, a string or a bool");
  }

  private FactChange online(Map<String, Constant> bindings) {
    return new FactChange(
        substitute(whenOffline.stream(), bindings), substitute(whenOnline.stream(), bindings));
  }

  /**
   * Returns the change for going online or offline. A device that has readings keeps its offline
   * facts until its first field is reported again. So {@code oneof celsius(_), thermometer_offline}
   * always has a member.
   */
  FactChange availabilityChange(boolean online, Map<String, Constant> bindings) {
    if (online) {
      return readings.isEmpty() || whenOffline.isEmpty()
          ? online(bindings)
          : new FactChange(List.of(), List.of());
    }
    return new FactChange(
        substitute(
            Stream.concat(readings.stream().flatMap(Reading::atoms), whenOnline.stream()),
            bindings),
        substitute(whenOffline.stream(), bindings));
  }

  /** Returns the facts that its fields may give, with {@code _} for each value. */
  List<Atom> readingsOf(Map<String, Constant> bindings) {
    return substitute(readings.stream().flatMap(Reading::atoms), bindings);
  }

  /** Replaces each variable by its value, or by {@code _} if it has none. */
  static List<Atom> substitute(Stream<Atom> atoms, Map<String, Constant> values) {
    return atoms
        .map(
            atom ->
                atom.map(
                    term -> {
                      if (!(term instanceof Term.Variable variable)) {
                        return term;
                      }
                      Constant value = values.get(variable.name());
                      return value == null
                          ? new Term.Wildcard(term.span())
                          : new Term.Value(value, term.span());
                    }))
        .toList();
  }
}
