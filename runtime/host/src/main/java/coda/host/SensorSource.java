package coda.host;

import coda.context.syntax.Predicate;
import coda.host.sensors.Sensors;
import coda.host.service.DeviceReport;
import coda.host.service.HostService;
import coda.host.store.Store;
import coda.support.ExceptionMessages;
import coda.vm.Host;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Polls the machine's {@link Sensors} on a thread of its own. */
final class SensorSource implements DeviceSource {
  private final Sensors sensors;
  private final Consumer<String> console;

  /** A problem that lasts is logged only once. */
  private String lastProblem = "";

  SensorSource(Sensors sensors, Consumer<String> console) {
    this.sensors = sensors;
    this.console = console;
  }

  @Override
  public Set<Predicate> declare(Host.Builder host) {
    host.source(sensors.hostFile());
    return Sensors.PREDICATES;
  }

  @Override
  public Feed attach(HostService service, Store store) {
    ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
    long period = Sensors.PERIOD.toMillis();
    return new Feed() {
      @Override
      public void start() {
        var unused =
            thread.scheduleWithFixedDelay(
                () -> poll(service), period, period, TimeUnit.MILLISECONDS);
      }

      @Override
      public void stop() {
        thread.shutdownNow();
      }
    };
  }

  private void poll(HostService service) {
    try {
      service.report(DeviceReport.of(sensors.change()), false).join().stream()
          .findFirst()
          .ifPresent(this::log);
    } catch (RuntimeException e) {
      log(e);
    }
  }

  private void log(RuntimeException error) {
    String problem =
        "the sensors' readings are passed over:\n"
            + ExceptionMessages.describe(Objects.requireNonNullElse(error.getCause(), error))
                .stripTrailing()
            + "\n";
    if (!problem.equals(lastProblem)) {
      lastProblem = problem;
      console.accept(problem);
    }
  }
}
