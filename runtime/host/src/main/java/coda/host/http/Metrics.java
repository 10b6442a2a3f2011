package coda.host.http;

import coda.host.engine.Counts;
import coda.host.engine.Engine;
import coda.host.engine.Status;
import coda.vm.json.Reports;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** What the host tells Prometheus. */
final class Metrics {
  static final String TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<String, Timer> timers = new HashMap<>();

  /** Takes gauges of other parts, by their names. */
  Metrics(Engine engine, Map<String, Supplier<Number>> more) {
    Counts counts = engine.counts;
    count("coda.changes", "Changes of the host's facts", counts.changes);
    count("coda.events.received", "Events from outside", counts.eventsReceived);
    count("coda.events.emitted", "Events that apps have emitted", counts.eventsEmitted);
    count(
        "coda.events.lost", "Emitted events that there was no room to pass on", counts.eventsLost);
    count("coda.app.errors", "Run-time errors in apps", counts.errors);
    count("coda.commits", "Writes to the disk", counts.commits);
    for (Status.State state : EnumSet.complementOf(EnumSet.of(Status.State.REMOVED))) {
      Gauge.builder("coda.apps", () -> counts.apps(state))
          .description("Deployed apps")
          .tag("state", Reports.word(state))
          .register(registry);
    }
    Gauge.builder("coda.requests.waiting", engine::waiting)
        .description("Requests in the engine's queue")
        .register(registry);
    Gauge.builder("coda.storage.ok", () -> engine.trouble().isEmpty() ? 1 : 0)
        .description("Whether changes can be stored")
        .register(registry);
    more.forEach((name, value) -> Gauge.builder(name, value).register(registry));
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
    return registry.scrape();
  }
}
