package coda.host.mqtt;

import coda.context.DiagnosticException;
import coda.context.support.Causes;
import coda.context.support.Escapes;
import coda.context.syntax.Constant;
import coda.context.text.SourceFiles;
import coda.host.engine.Engine;
import coda.host.engine.Notice;
import coda.vm.Event;
import coda.vm.json.JsonValue;
import io.vertx.core.buffer.Buffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Passes the messages of devices to the engine as a mapping says, and publishes the events that
 * apps emit.
 */
public final class Bridge implements Link.User {
  private static final int MAX_PAYLOAD = 1 << 20;
  private static final int MAX_OFFLINE = 100_000;
  private static final long NANOS_BETWEEN_COMPLAINTS = TimeUnit.SECONDS.toNanos(10);
  private static final Set<String> ONLINE = Set.of("online", "true", "1", "ready", "connected");
  private static final Set<String> OFFLINE =
      Set.of("offline", "false", "0", "lost", "disconnected");

  private final Engine engine;
  private final Mapping mapping;
  private final Consumer<String> console;

  /** A reading that the broker has retained is older than the news that its device is offline. */
  private final Set<List<Object>> offline = new HashSet<>();

  private final AtomicLong refused = new AtomicLong();
  private final Map<Device, Long> complained = new ConcurrentHashMap<>();

  public Bridge(Engine engine, Mapping mapping, Link link, Consumer<String> console) {
    this.engine = engine;
    this.mapping = mapping;
    this.console = console;
    engine.notices.listen(
        notice -> {
          if (notice instanceof Notice.Emitted emitted) {
            Event event = emitted.event();
            link.publish(
                new Link.Message(mapping.topicOf(event.name()), Buffer.buffer(event.json()), false),
                engine.counts.eventsLost::incrementAndGet);
          }
        });
  }

  /** Returns how many messages could not be used. */
  public long refused() {
    return refused.get();
  }

  @Override
  public List<String> topics() {
    return Stream.concat(
            mapping.devices.stream().flatMap(device -> device.availability().stream()),
            mapping.devices.stream().map(Device::topic))
        .map(Topic::filter)
        .distinct()
        .toList();
  }

  @Override
  public CompletableFuture<?> receive(Link.Message message) {
    List<CompletableFuture<?>> results = new ArrayList<>();
    // An empty message only clears what the broker has retained.
    for (Device device : message.payload().length() == 0 ? List.<Device>of() : mapping.devices) {
      try {
        results.add(pass(message, device).exceptionally(error -> complain(device, message, error)));
      } catch (DiagnosticException e) {
        complain(device, message, e);
      }
    }
    return CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new));
  }

  private CompletableFuture<Object> pass(Link.Message message, Device device) {
    Optional<Map<String, Constant>> available =
        device.availability().flatMap(topic -> topic.match(message.topic()));
    if (available.isPresent()) {
      boolean online = isOnline(payloadOf(message));
      List<Object> key = List.of(device, available.get());
      if (online) {
        offline.remove(key);
      } else if (offline.size() < MAX_OFFLINE) {
        offline.add(key);
      }
      return engine.feed(device.become(online, available.get())).thenApply(done -> done);
    }
    Optional<Map<String, Constant>> bound = device.topic().match(message.topic());
    if (bound.isEmpty() || (message.retained() && offline.contains(List.of(device, bound.get())))) {
      return CompletableFuture.completedFuture(message);
    }
    JsonValue payload = payloadOf(message);
    CompletableFuture<?> facts = engine.feed(device.read(payload, bound.get()));
    // A retained message is an old one, and an event is something that happens now.
    CompletableFuture<?> event =
        device
            .event()
            .filter(name -> !message.retained())
            .<CompletableFuture<?>>map(name -> engine.emit(name, payload, true))
            .orElse(facts);
    return facts.thenCombine(event, (told, emitted) -> message);
  }

  private static JsonValue payloadOf(Link.Message message) {
    return JsonValue.orText(
        SourceFiles.decode(message.topic(), message.payload().getBytes(), MAX_PAYLOAD >> 20));
  }

  private static boolean isOnline(JsonValue payload) {
    String word =
        String.valueOf(payload.field("state").orElse(payload).content()).toLowerCase(Locale.ROOT);
    if (!ONLINE.contains(word) && !OFFLINE.contains(word)) {
      throw payload.refuse(
          "this says neither online nor offline",
          "send one of those words, alone or as the field `state`");
    }
    return ONLINE.contains(word);
  }

  private Object complain(Device device, Link.Message message, Throwable error) {
    Throwable cause =
        error instanceof CompletionException
            ? Objects.requireNonNullElse(error.getCause(), error)
            : error;
    refused.incrementAndGet();
    long now = System.nanoTime();
    Long last = complained.get(device);
    if (last == null || now - last > NANOS_BETWEEN_COMPLAINTS) {
      complained.put(device, now);
      console.accept(
          Escapes.visible("a message on " + message.topic() + " is passed over:")
              + "\n"
              + Causes.describe(cause).stripTrailing()
              + "\n");
    }
    return message;
  }
}
