package coda.vm;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.support.Prose;
import coda.context.support.Spelling;
import coda.vm.events.Instances;
import coda.vm.events.JsonValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Finds which apps an incoming object is an event for. Each app has its own declaration, and one
 * for which the object is no instance does not keep it from the others.
 */
final class Arrivals {
  private record Receiver(App app, Instances type) {}

  private final Host host;

  Arrivals(Host host) {
    this.host = host;
  }

  /** Delivers an object as the event that a place names. */
  void deliver(String name, Span place, JsonValue object) {
    List<Receiver> receivers = new ArrayList<>(1);
    for (App app : host.apps) {
      Instances type = app.events.get(name);
      if (type != null) {
        receivers.add(new Receiver(app, type));
      }
    }
    if (receivers.isEmpty()) {
      throw unknown(name, place);
    }
    offer(receivers, object)
        .forEach(refused -> host.warn(refused.getKey().app, refused.getValue().diagnostic()));
  }

  /**
   * Delivers an object that names no event: to each app as the one that it is most like, or as each
   * of several equals.
   */
  void deliver(JsonValue object) {
    List<Receiver> receivers = new ArrayList<>(1);
    for (App app : host.apps) {
      for (Instances type : app.inputs.size() < 2 ? app.inputs : mostLike(object, app.inputs)) {
        receivers.add(new Receiver(app, type));
      }
    }
    if (receivers.isEmpty()) {
      throw new DiagnosticException(
          Diagnostic.error(
              "unknown-event",
              object.span(),
              "the app handles no event",
              "give it a handler: `on Name e -> …`"));
    }
    offer(receivers, object);
  }

  private static List<Instances> mostLike(JsonValue object, List<Instances> types) {
    int best = types.stream().mapToInt(type -> type.likeness(object)).max().orElseThrow();
    return types.stream().filter(type -> type.likeness(object) == best).toList();
  }

  /**
   * Returns those that refuse. If all do, it throws the reason of the one that is most like the
   * object.
   */
  private static List<Map.Entry<Receiver, Instances.Misfit>> offer(
      List<Receiver> receivers, JsonValue object) {
    List<Map.Entry<Receiver, Instances.Misfit>> refusals = new ArrayList<>(0);
    for (Receiver receiver : receivers) {
      try {
        receiver.app.receive(receiver.type.read(object));
      } catch (Instances.Misfit misfit) {
        refusals.add(Map.entry(receiver, misfit));
      }
    }
    if (refusals.size() == receivers.size()) {
      throw new DiagnosticException(
          Collections.max(
                  refusals, Comparator.comparingInt(each -> each.getKey().type.likeness(object)))
              .getValue()
              .diagnostic());
    }
    return refusals;
  }

  boolean isDeclared(String name) {
    for (App app : host.apps) {
      if (app.events.containsKey(name)) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether some app's input has a field. */
  boolean isField(String label) {
    return host.apps.stream()
        .flatMap(app -> app.inputs.stream())
        .anyMatch(type -> type.event().type().labels().contains(label));
  }

  DiagnosticException unknown(String name, Span place) {
    List<String> known =
        host.apps.stream().flatMap(app -> app.events.keySet().stream()).distinct().toList();
    return new DiagnosticException(
        Diagnostic.error(
            "unknown-event",
            place,
            "no loaded app declares an event named " + Prose.shortened(name, 60),
            Spelling.suggest(
                name,
                known,
                known.isEmpty()
                    ? "load an app that declares it with `event`"
                    : "the events are " + Prose.abridged(known, 12, "and"))));
  }
}
