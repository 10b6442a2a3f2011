package coda.host.service;

import coda.context.syntax.Fact;
import coda.vm.Event;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** Something that has happened on the host. */
public sealed interface Notification {
  /** Facts have come (true) or gone: an app's or, with none, the host's. */
  record Changed(@Nullable String app, Map<Fact, Boolean> facts) implements Notification {}

  /** The apps that publish some outputs have changed. An output that has none is gone. */
  record Published(NavigableMap<Fact, List<String>> outputs) implements Notification {}

  /** An app has emitted an event. */
  record Emitted(String app, Event event) implements Notification {}

  /** An app's log has grown. */
  record Printed(String app, String text) implements Notification {}

  /** An app has come, gone or changed its state. */
  record StatusChanged(AppStatus status) implements Notification {}
}
