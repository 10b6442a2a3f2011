package coda.vm.runtime;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.Prose;
import coda.support.Spelling;
import coda.vm.events.EventDecoder;
import coda.vm.events.ValueDecoder;
import coda.vm.json.JsonValue;
import coda.vm.values.EventValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/**
 * Finds which apps an incoming object is an event for. Each app has its own declaration of an
 * event, and one that the object does not fit does not keep it from the others.
 *
 * <p>Routing only decodes, and returns the delivery for the caller to run. So a bad object is
 * refused before any app has seen it.
 */
public final class EventRouter {
  private record Receiver(AppInstance app, EventDecoder type) {}

  private final AppRegistry apps;

  EventRouter(AppRegistry apps) {
    this.apps = apps;
  }

  /**
   * Returns the delivery of an object as the event of some name.
   *
   * @param deliverNow is asked, during the delivery, about each app that would handle the event
   * @throws DiagnosticException if no app declares the event, or the object fits none
   */
  Runnable routeNamed(
      String name, Span place, JsonValue object, Predicate<AppInstance> deliverNow) {
    return offer(declaring(name, place), object, deliverNow);
  }

  /** Does as {@link #routeNamed}, with a Java record or map. */
  Runnable routeData(String name, Object data) {
    Span place = new Span(new Source("<event>", name), 0, name.length());
    return offer(declaring(name, place), type -> type.readData(data), type -> 0, app -> true);
  }

  private List<Receiver> declaring(String name, Span place) {
    List<Receiver> receivers = new ArrayList<>(1);
    apps.declaring(name)
        .forEach(app -> receivers.add(new Receiver(app, requireNonNull(app.events().get(name)))));
    if (receivers.isEmpty()) {
      throw unknownEvent(name, place);
    }
    return receivers;
  }

  /**
   * Returns the delivery of an object that names no event. Each app gets it as the input event that
   * it is most like or, in a tie, as each of those.
   */
  Runnable routeUnnamed(JsonValue object, Predicate<EventDecoder> possible) {
    List<Receiver> receivers = new ArrayList<>(1);
    for (AppInstance app : apps.all()) {
      List<EventDecoder> types = new ArrayList<>(app.inputs.size());
      for (EventDecoder type : app.inputs) {
        if (possible.test(type)) {
          types.add(type);
        }
      }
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
    int best = types.stream().mapToInt(type -> type.matchScore(object)).max().orElseThrow();
    return types.stream().filter(type -> type.matchScore(object) == best).toList();
  }

  private Runnable offer(
      List<Receiver> receivers, JsonValue object, Predicate<AppInstance> deliverNow) {
    return offer(receivers, type -> type.read(object), type -> type.matchScore(object), deliverNow);
  }

  /** If all refuse, it throws the reason of the one with the best score. */
  private Runnable offer(
      List<Receiver> receivers,
      Function<EventDecoder, EventValue> read,
      ToIntFunction<EventDecoder> score,
      Predicate<AppInstance> deliverNow) {
    List<Runnable> deliveries = new ArrayList<>(receivers.size());
    List<Map.Entry<Receiver, ValueDecoder.Misfit>> refusals = new ArrayList<>(0);
    for (Receiver receiver : receivers) {
      try {
        EventValue event = read.apply(receiver.type);
        deliveries.add(
            () -> {
              if (receiver.app.handles(event.event().name()) && deliverNow.test(receiver.app)) {
                receiver.app.receive(event);
              }
            });
      } catch (ValueDecoder.Misfit misfit) {
        refusals.add(Map.entry(receiver, misfit));
        deliveries.add(() -> receiver.app.warn(misfit.diagnostic()));
      }
    }
    if (refusals.size() == receivers.size()) {
      throw new DiagnosticException(
          Collections.max(
                  refusals, Comparator.comparingInt(each -> score.applyAsInt(each.getKey().type)))
              .getValue()
              .diagnostic());
    }
    return deliveries.size() == 1 ? deliveries.get(0) : () -> deliveries.forEach(Runnable::run);
  }

  /** Tells whether some loaded app declares an event. */
  public boolean isDeclared(String name) {
    return !apps.declaring(name).isEmpty();
  }

  /** Tells whether some app's input has a field. */
  boolean isField(String label) {
    return apps.all().stream()
        .flatMap(app -> app.inputs.stream())
        .anyMatch(type -> type.event().type().labels().contains(label));
  }

  /** Returns the error for a name that no loaded app declares. */
  public DiagnosticException unknownEvent(String name, Span place) {
    List<String> known = apps.declaredEvents();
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
