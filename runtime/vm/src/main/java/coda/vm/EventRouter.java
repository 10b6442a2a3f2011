package coda.vm;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.Prose;
import coda.support.Spelling;
import coda.vm.events.EventDecoder;
import coda.vm.json.JsonValue;
import coda.vm.values.EventValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Finds which apps an incoming object is an event for. Each app has its own declaration, and one
 * for which the object is no instance does not keep it from the others.
 */
final class EventRouter {
  private record Receiver(App app, EventDecoder type) {}

  private final Host host;

  EventRouter(Host host) {
    this.host = host;
  }

  /** Returns what delivers an object as the event that a place names. */
  Runnable named(String name, Span place, JsonValue object) {
    return named(name, place, object, app -> true);
  }

  /** Takes what is asked, for each app that would handle the event, whether it gets it now. */
  Runnable named(String name, Span place, JsonValue object, Predicate<App> getsIt) {
    List<Receiver> receivers = new ArrayList<>(1);
    host.roster
        .declaring(name)
        .forEach(app -> receivers.add(new Receiver(app, requireNonNull(app.events.get(name)))));
    if (receivers.isEmpty()) {
      throw unknown(name, place);
    }
    return offer(receivers, object, getsIt);
  }

  /**
   * Returns what delivers an object that names no event: to each app as the one that it is most
   * like, or as each of several equals.
   */
  Runnable unnamed(JsonValue object, Predicate<EventDecoder> possible) {
    List<Receiver> receivers = new ArrayList<>(1);
    for (App app : host.roster.all()) {
      List<EventDecoder> types = new ArrayList<>(app.inputs);
      types.removeIf(possible.negate());
      for (EventDecoder type : types.size() < 2 ? types : mostLike(object, types)) {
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
    return offer(receivers, object, app -> true);
  }

  private static List<EventDecoder> mostLike(JsonValue object, List<EventDecoder> types) {
    int best = types.stream().mapToInt(type -> type.likeness(object)).max().orElseThrow();
    return types.stream().filter(type -> type.likeness(object) == best).toList();
  }

  /** If all refuse, it throws the reason of the one that is most like the object. */
  private Runnable offer(List<Receiver> receivers, JsonValue object, Predicate<App> getsIt) {
    List<Runnable> deliveries = new ArrayList<>(1);
    List<Map.Entry<Receiver, EventDecoder.Misfit>> refusals = new ArrayList<>(0);
    for (Receiver receiver : receivers) {
      try {
        EventValue event = receiver.type.read(object);
        deliveries.add(
            () -> {
              if (receiver.app.handles(event.event().name()) && getsIt.test(receiver.app)) {
                receiver.app.receive(event);
              }
            });
      } catch (EventDecoder.Misfit misfit) {
        refusals.add(Map.entry(receiver, misfit));
        deliveries.add(() -> host.warn(receiver.app, misfit.diagnostic()));
      }
    }
    if (refusals.size() == receivers.size()) {
      throw new DiagnosticException(
          Collections.max(
                  refusals, Comparator.comparingInt(each -> each.getKey().type.likeness(object)))
              .getValue()
              .diagnostic());
    }
    return () -> deliveries.forEach(Runnable::run);
  }

  boolean isDeclared(String name) {
    return !host.roster.declaring(name).isEmpty();
  }

  /** Tells whether some app's input has a field. */
  boolean isField(String label) {
    return host.roster.all().stream()
        .flatMap(app -> app.inputs.stream())
        .anyMatch(type -> type.event().type().labels().contains(label));
  }

  DiagnosticException unknown(String name, Span place) {
    List<String> known = host.roster.events();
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
