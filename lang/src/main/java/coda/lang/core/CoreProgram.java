package coda.lang.core;

import coda.lang.code.Symbol;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * An app, or a console expression in the scope of an app.
 *
 * @param declarations the top-level statements of all files, in the order that they run. For a
 *     console expression, only those of library modules that the app has not loaded.
 * @param entryPoints the call of {@code main} if there is one, and then the handlers in source
 *     order; or else one evaluation
 * @param externs the functions that the host must provide
 * @param events the events that the app declares
 * @param emitted the names of the events that some {@code emit} has
 */
public record CoreProgram(
    List<CoreStatement> declarations,
    List<EntryPoint> entryPoints,
    List<Symbol.Extern> externs,
    List<Symbol.Event> events,
    Set<String> emitted) {

  /** Returns the entry points of one kind, in order. */
  public <E extends EntryPoint> List<E> entryPoints(Class<E> kind) {
    return entryPoints.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** Returns the events that the app both emits and handles. */
  public Set<String> ownEvents() {
    return entryPoints(EntryPoint.OnEvent.class).stream()
        .map(EntryPoint.OnEvent::event)
        .filter(emitted::contains)
        .collect(Collectors.toSet());
  }
}
