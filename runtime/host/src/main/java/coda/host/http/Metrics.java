package coda.host.http;

import coda.host.service.AppStatus;
import coda.host.service.DeviceLink;
import coda.host.service.DropLog;
import coda.host.service.HostCounters;
import coda.host.service.HostService;
import coda.host.service.LinkStatus;
import coda.vm.json.ResultJson;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** What the host tells Prometheus. */
final class Metrics {
  static final String TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private static final List<DropLog.Cause> LOST_EVENTS =
      List.of(
          DropLog.Cause.OUTBOX_FULL,
          DropLog.Cause.EXPIRED,
          DropLog.Cause.UNDELIVERABLE,
          DropLog.Cause.STREAM_FULL);

  /** Micrometer would add {@code _total} to this counter's name, which users' queries lack. */
  private static final String REFUSED =
      """
      # HELP coda_mqtt_refused Messages that could not be used whole
      # TYPE coda_mqtt_refused counter
      coda_mqtt_refused %d.0
      """;

  private final @Nullable LongSupplier refusedMessages;
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<String, Timer> timers = new HashMap<>();

  Metrics(HostService service, List<DeviceLink> links) {
    HostCounters counts = service.counts;
    count("coda.changes", "Changes of the host's facts", counts.changes);
    count("coda.events.received", "Events from outside", counts.eventsReceived);
    count("coda.events.emitted", "Events that apps have emitted", counts.eventsEmitted);
    DropLog drops = service.drops;
    FunctionCounter.builder(
            "coda.events.lost", drops, all -> LOST_EVENTS.stream().mapToLong(all::count).sum())
        .description("Emitted events that were not passed on")
        .register(registry);
    for (DropLog.Cause cause : DropLog.Cause.values()) {
      FunctionCounter.builder("coda.dropped", drops, all -> all.count(cause))
          .description("Messages and events that were dropped")
          .tag("cause", cause.name().toLowerCase(Locale.ROOT))
          .register(registry);
    }
    count("coda.app.errors", "Run-time errors in apps", counts.errors);
    count("coda.commits", "Writes to the disk", counts.commits);
    for (AppStatus.State state : EnumSet.complementOf(EnumSet.of(AppStatus.State.REMOVED))) {
      Gauge.builder("coda.apps", () -> counts.apps(state))
          .description("Deployed apps")
          .tag("state", ResultJson.word(state))
          .register(registry);
    }
    Gauge.builder("coda.requests.waiting", service::waiting)
        .description("Requests in the engine's queue")
        .register(registry);
    Gauge.builder("coda.storage.ok", () -> service.storageFailure().isEmpty() ? 1 : 0)
        .description("Whether changes can be stored")
        .register(registry);
    Gauge.builder("coda.outbox.waiting", service.outbox::waiting)
        .description("Emitted events that the broker has yet to confirm")
        .register(registry);
    for (DeviceLink link : links) {
      Gauge.builder(
              "coda." + link.status().name() + ".connected",
              () -> link.status().state() == LinkStatus.State.DOWN ? 0 : 1)
          .description("Whether the link is connected")
          .register(registry);
    }
    this.refusedMessages = links.isEmpty() ? null : () -> drops.count(DropLog.Cause.BAD_MESSAGE);
    new JvmMemoryMetrics().bindTo(registry);
  }

  private void count(String name, String description, AtomicLong value) {
    FunctionCounter.builder(name, value, AtomicLong::doubleValue)
        .description(description)
        .register(registry);
  }

  void served(String route, int status, long nanos) {
    timers
        .computeIfAbsent(
            route + status,
            key ->
                registry.timer(
                    "coda.http.requests", "route", route, "status", Integer.toString(status)))
        .record(nanos, TimeUnit.NANOSECONDS);
  }

  String scrape() {
    return registry.scrape()
        + (refusedMessages == null ? "" : REFUSED.formatted(refusedMessages.getAsLong()));
  }
}
