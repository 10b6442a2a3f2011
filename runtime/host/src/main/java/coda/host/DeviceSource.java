package coda.host;

import coda.context.syntax.Predicate;
import coda.host.service.DeviceLink;
import coda.host.service.DeviceReport;
import coda.host.service.HostService;
import coda.host.store.Store;
import coda.vm.Host;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;

/**
 * A source of facts and events from devices, such as the machine's sensors or an MQTT broker.
 *
 * <p>A source turns each reading into a {@link DeviceReport} and passes it to {@link
 * HostService#report}, which checks, applies and stores it. {@link SensorSource} is the shortest
 * example.
 *
 * <p>To add a source, put the code for its protocol in a package beside {@code mqtt} and {@code
 * sensors}, implement this interface, and list it in {@code Server.deviceSources}. Its options go
 * in {@link Settings}.
 */
interface DeviceSource {
  /**
   * Adds the source's own host files, if it has any. This is called first.
   *
   * @return the predicates that only this source may change; their facts are not stored
   */
  default Set<Predicate> declare(Host.Builder host) {
    return Set.of();
  }

  /** Joins a service that has yet to start. The store may be read only during this call. */
  Feed attach(HostService service, Store store);

  /** A source that is joined to a service. It starts after the service, and stops before it. */
  interface Feed {
    /** Starts reporting, and returns without waiting for any device. */
    void start();

    /** Stops reporting. It may wait briefly for the messages that are under way. */
    void stop() throws InterruptedException, ExecutionException;

    /** Returns the connections that {@code /health} and {@code coda status} show. */
    default List<DeviceLink> links() {
      return List.of();
    }
  }
}
